"""Signs that a longer search would find a much cheaper plan."""

import math

from plrp_core.language import tr
from plrp_core.model.bounds import fewest_trucks
from plrp_core.model.plan import Plan
from plrp_core.model.wastes import Stream

LAST_PART = 0.2
"""Of a run's time."""
NOTABLE_GAIN = 0.005
"""Of the running cost."""
SHORTEST_RUN = 0.5
"""Seconds. The history of a shorter run is too coarse to judge by."""
FAR_ABOVE_THE_FLOOR = 1.25
FAR_ABOVE_THE_WORK = 1.1


def doubts(plan: Plan) -> list[str]:
    """A sentence for each reason to search on from the plan."""
    if plan.run.may_break_rules:
        return []
    scenario, reasons = plan.scenario, []
    if still_gaining(plan):
        stopped = tr("The search was still gaining when it was stopped.")
        reasons.append(
            stopped if plan.run.stopped else tr("The search was still gaining when it ended.")
        )
    if too_many_trucks(plan):
        floor = sum(fewest_trucks(scenario, stream) for stream in scenario.streams)
        trucks = plan.trucks_owned.total()
        reasons.append(
            tr(
                "A fleet of {trucks:,} trucks is far above the lower bound of {floor:,}.",
                trucks=trucks,
                floor=floor,
            )
        )
    return reasons


def still_gaining(plan: Plan) -> bool:
    """Whether the cost fell notably in the last part of the run, or at all if it was stopped."""
    run = plan.run
    # The other methods end at a local optimum, or state their gap.
    if run.method != "vns" or not run.history or (run.seconds < SHORTEST_RUN and not run.stopped):
        return False
    earlier = (cost for seconds, cost in run.history if seconds <= (1 - LAST_PART) * run.seconds)
    gain = min(earlier, default=math.inf) - run.history[-1][1]
    return gain > (0 if run.stopped else NOTABLE_GAIN * plan.cost.running)


def too_many_trucks(plan: Plan) -> bool:
    """Whether the plan pays for far more trucks than `bounds.fewest_trucks`.

    That floor knows no driving, so the plan's own routes must also leave whole trucks to spare.
    Each depot needs a truck for each of its streams, and loses about half of one to rounding.
    """
    scenario, fleets = plan.scenario, plan.trucks_owned
    if scenario.trucks or scenario.has_hours:
        return False  # The floor knows neither, and both call for more trucks.
    if not scenario.settings.truck_cost or plan.run.status == "optimal":
        return False
    trucks = fleets.total() - len(fleets) / 2
    filled = (FAR_ABOVE_THE_WORK * _trucks_filled(plan, stream) for stream in scenario.streams)
    if trucks <= sum(map(math.ceil, filled)):
        return False
    floor = sum(
        max(fewest_trucks(scenario, stream), sum(each.kind.carries(stream) for each in fleets))
        for stream in scenario.streams
    )
    return trucks > FAR_ABOVE_THE_FLOOR * floor


def _trucks_filled(plan: Plan, stream: Stream) -> float:
    """By the stream's routes, were they spread perfectly over its days."""
    settings = plan.scenario.settings
    routes = [route for route in plan.routes if route.stream == stream]
    shifts = sum(route.worked for route in routes) / plan.scenario.work_minutes
    return max(shifts, len(routes) / settings.most_trips) / len({r.day for r in routes})


def seconds_to_go_on(plan: Plan) -> int:
    """How long to search on from a plan that is not settled: a round three times its own run."""
    return 30 * max(1, round(plan.run.seconds / 10))
