"""Planning the week as a background job."""

import threading
from collections.abc import Callable
from concurrent.futures import wait
from dataclasses import replace
from functools import partial

from dashboard import startup
from dashboard.state import road_state
from dashboard.state.jobs import POLL_SECONDS, QUEUE
from dashboard.state.workspace import SearchOptions, Workspace
from plrp_core.effort import Progress, available_cores
from plrp_core.errors import NoPlanFoundError
from plrp_core.language import english
from plrp_core.model.judging.settled import seconds_to_go_on
from plrp_core.model.plan import Plan
from plrp_core.model.scenario import Scenario
from plrp_core.replanning.steady import replanning_cost
from plrp_core.solve import solve
from plrp_core.studies.today.searches import Searches

COMPILING = Progress(
    stage=english("Compiling the search (slow only the first time)"),
    fraction=0,
    seconds=0,
    best_cost=None,
)


def start_planning(workspace: Workspace) -> None:
    if road_state.measure_before(workspace, start_planning):
        return
    _start(workspace, workspace.options, starting_plan(workspace))


def search_on(workspace: Workspace, plan: Plan) -> None:
    """A longer search from the plan, whichever method and start the advanced settings name."""
    if road_state.measure_before(workspace, partial(search_on, plan=plan)):
        return
    _start(
        workspace, replace(workspace.options, method="vns", seconds=seconds_to_go_on(plan)), plan
    )


def _start(workspace: Workspace, options: SearchOptions, start: Plan | None) -> None:
    work = partial(_plan, workspace.scenario, options, start)
    workspace.start(english("Planning"), work, partial(workspace.project.keep_plan, start=start))


def starting_plan(workspace: Workspace) -> Plan | None:
    """The last plan, if the method can build on it. Only the VNS mends one after an edit."""
    plan, options = workspace.plan, workspace.options
    if plan is None or not (options.warm_start or plan.locked):
        return None
    if options.method == "vns" or plan.locked:  # Another method then says that it knows no locks.
        return plan
    return plan if options.proves and not workspace.out_of_date else None


def await_compilation(on_progress: Callable[[Progress], object], cancel: threading.Event) -> None:
    """For a job to call before it searches, so that the wait has a name and can be stopped."""
    compilation = startup.compilation()
    while not wait([compilation], POLL_SECONDS).done:
        on_progress(COMPILING)
        if cancel.is_set():
            raise NoPlanFoundError("Stopped before the search began, so there is no new plan.")
    compilation.result()


def _plan(
    scenario: Scenario,
    options: SearchOptions,
    start: Plan | None,
    *,
    on_progress: Callable[[Progress], object],
    cancel: threading.Event,
) -> Plan:
    await_compilation(on_progress, cancel)
    return solve(
        scenario,
        method=options.method,
        start=start,
        change_cost=_change_cost(scenario, options, start),
        levels=options.free_levels,
        **searches(options, on_progress, cancel)._asdict(),
    )


def searches(
    options: SearchOptions, on_progress: Callable[[Progress], object], cancel: threading.Event
) -> Searches:
    seconds = options.seconds if options.iterations is None else None
    return Searches(
        seconds, options.iterations, options.seed, _threads(options), on_progress, cancel
    )


def _change_cost(scenario: Scenario, options: SearchOptions, start: Plan | None) -> float:
    if start is None or options.method != "vns":
        return 0.0
    return replanning_cost(start, scenario) if options.change_cost is None else options.change_cost


def _threads(options: SearchOptions) -> int:
    """A fair share of the cores, except where the result must not depend on who else is here."""
    return QUEUE.fair_share() if options.iterations is None else available_cores()
