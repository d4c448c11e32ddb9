"""The search as a method: from a scenario to the best plan that its epochs find."""

from plrp_core.effort import Effort, Progress
from plrp_core.errors import NoPlanFoundError
from plrp_core.model.costs import build_plan
from plrp_core.model.plan import Plan, Run
from plrp_core.model.scenario import Scenario, with_only
from plrp_core.search.crew import Crew
from plrp_core.search.encoding import Encoding
from plrp_core.search.epochs import Search
from plrp_core.search.kernels.jit import compile_entries

COMPILING = Progress(stage="Compiling the search", fraction=0, seconds=0, best_cost=None)


def compile_search() -> None:
    compile_entries()


def find_plan(scenario: Scenario, effort: Effort, depot_count: int | None = None) -> Plan:
    """The cheapest plan found within the effort.

    With a `depot_count`, exactly so many depots are paid for, and the plan's scenario has them
    open and the others closed.
    """
    effort.on_progress(COMPILING)
    compile_search()
    with Crew(effort) as crew:
        encoding = Encoding(scenario, depot_count)
        Search(encoding, crew).run()
        crew.report(final=True)
    if crew.best is None:
        raise NoPlanFoundError(_why_none(effort))
    if depot_count:
        scenario = with_only(scenario, {encoding.depots[index].id for index in crew.best.depots})
    run = Run(
        method="vns",
        seed=effort.seed,
        seconds=crew.elapsed,
        iterations=crew.steps,
        threads=effort.threads,
        stopped=effort.cancel.is_set(),
        history=tuple(crew.history),
    )
    return build_plan(scenario, encoding.trips(crew.best.tours), run)


def _why_none(effort: Effort) -> str:
    if effort.cancel.is_set():
        return "No plan was found before the search was stopped."
    return (
        "No plan was found in the time given, though one may exist. Search for longer, or allow "
        "more depots, trucks, capacity or hours."
    )
