"""The search as a method: from a scenario to the best plan that a run finds."""

from collections.abc import Sequence

from plrp_core.effort import Effort, Progress
from plrp_core.errors import NoPlanFoundError
from plrp_core.language import english
from plrp_core.model.costs import build_plan
from plrp_core.model.pins import Pin
from plrp_core.model.plan import Plan, Run
from plrp_core.model.scenario import Counted, Scenario, with_only
from plrp_core.search.budget import Budget
from plrp_core.search.kernels.jit import compile_entries
from plrp_core.search.problem.encoding import Encoding
from plrp_core.search.run import run

COMPILING = Progress(stage=english("Compiling the search"), fraction=0, seconds=0, best_cost=None)


def compile_search() -> None:
    compile_entries()


def find_plan(
    scenario: Scenario,
    effort: Effort,
    depot_count: int | None = None,
    counted: Counted = "sites",
    pins: Sequence[Pin] = (),
) -> Plan:
    """The cheapest plan found within the effort, of those that have the pinned routes.

    With a `depot_count`, exactly so many of the `counted` sites are paid for, and the plan's
    scenario has its sites open and the others closed.
    """
    effort.on_progress(COMPILING)
    compile_search()
    with Budget(effort) as budget:
        encoding = Encoding(scenario, depot_count, counted, pins)
        found = run(encoding, budget)
        budget.report(final=True)
    if found is None or budget.best is None:
        raise NoPlanFoundError(_why_none(effort, bool(pins)))
    if depot_count is not None:
        scenario = with_only(
            scenario, {encoding.depots[index].id for index in found.solution.depots}
        )
    how = Run(
        method="vns",
        seed=effort.seed,
        seconds=budget.elapsed,
        iterations=budget.steps,
        threads=effort.threads,
        stopped=effort.cancel.is_set(),
        history=tuple(budget.history),
        compactness_cost=max(0.0, found.cost - budget.best.cost),
    )
    return build_plan(scenario, encoding.trips(found.solution.tours), how)


def _why_none(effort: Effort, pinned: bool) -> str:
    if effort.cancel.is_set():
        return english("No plan was found before the search was stopped.")
    if pinned:
        return english(
            "No plan was found around the locked routes. Search for longer, or change or unlock "
            "some of them."
        )
    return english(
        "No plan was found in the time given, though one may exist. Search for longer, or allow "
        "more depots, trucks, capacity or hours."
    )
