"""Fetching a new plan's lines, so that drawing or saving it needs no server."""

from collections.abc import Callable
from dataclasses import replace

from plrp_core.effort import Progress
from plrp_core.errors import InputError
from plrp_core.model.plan import Plan
from plrp_core.travel.measured import MeasuredRoads


def traced(plan: Plan, on_progress: Callable[[Progress], object]) -> Plan:
    """If the server has gone since the roads were measured, the search is not lost with it."""
    roads = plan.scenario.roads
    if not isinstance(roads, MeasuredRoads):
        return plan
    for number, route in enumerate(plan.routes, 1):
        stage = f"Tracing route {number:,} of {len(plan.routes):,} along the streets"
        on_progress(
            Progress(stage=stage, fraction=1, seconds=plan.run.seconds, best_cost=plan.cost.total)
        )
        try:
            plan.line(route)
        except InputError:
            return replace(plan, scenario=replace(plan.scenario, roads=roads.without_router()))
    return plan
