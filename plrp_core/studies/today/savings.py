"""From today to a new plan in steps that a city can take one at a time."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from plrp_core.diagnosis.refusal import CurableError, require_possible
from plrp_core.effort import Level
from plrp_core.errors import NoPlanError
from plrp_core.language import english
from plrp_core.model.check import broken_by_trucks, broken_rules
from plrp_core.model.costs import Trip, build_plan, price, trip_of
from plrp_core.model.plan import Plan
from plrp_core.model.scenario import Scenario, with_only
from plrp_core.replanning.steady import ROUNDING
from plrp_core.replanning.trips import driven
from plrp_core.studies.compare.sharing import restated
from plrp_core.studies.today.pricing import Orderer, with_reserve
from plrp_core.studies.today.searches import Searches, Stage
from plrp_core.travel.roads.tracing import traced

REORDER = english("Reorder the stops")
LEVELS = {
    english("Redraw the routes"): (Level.ROUTES,),
    english("Change days"): (Level.ROUTES, Level.DAYS),
    english("Change depots"): tuple(Level),
}
STEPS = (REORDER, *LEVELS)


class Step(NamedTuple):
    name: str
    plan: Plan | None
    saving: float = 0.0
    """Against the last plan before it."""
    reason: str = ""
    """Why it has no plan."""


@dataclass(frozen=True)
class Savings:
    today: Plan
    steps: tuple[Step, ...]
    reserve: float = 0.0
    """What the new plans leave free of each truck."""

    @property
    def scenario(self) -> Scenario:
        """That of the new plans."""
        return with_reserve(self.today.scenario, self.reserve)

    @property
    def final(self) -> Plan:
        return [self.today, *(step.plan for step in self.steps if step.plan)][-1]


def savings(today: Plan, searches: Searches, reserve: float = 0.0) -> Savings:
    """Reorder the stops, redraw the routes, change days, and change depots.

    From the second step on, a plan keeps every rule and leaves the `reserve` free, which may cost
    more than today's routes do.
    """
    scenario, latest = with_reserve(today.scenario, reserve), _reordered(today, searches)
    steps = [Step(REORDER, latest, today.cost.total - latest.cost.total)]
    for done, (name, levels) in enumerate(LEVELS.items()):
        own = scenario if Level.DEPOTS in levels else with_only(scenario, today.open_depots)
        if searches.stopped:
            steps.append(Step(name, None, reason=english("Stopped before this step.")))
            continue
        try:
            require_possible(own)  # Cures would be of this step's scenario, and not the user's.
            found = searches.search(own, latest, Stage(name, done, len(LEVELS)), levels)
        except NoPlanError as error:
            # A whole refusal speaks of the scenario, which may be possible though the step is not.
            reason = error.reason if isinstance(error, CurableError) else error.message
            steps.append(Step(name, None, reason=reason))
            continue
        if Level.DAYS not in levels and _moves_days(today, found):
            reason = english("None was found that keeps every rule on today’s days.")
            steps.append(Step(name, None, reason=reason))
            continue
        before, latest = latest, restated(found, scenario)
        steps.append(Step(name, latest, before.cost.total - latest.cost.total))
    return Savings(today, tuple(steps), reserve)


def _moves_days(today: Plan, plan: Plan) -> bool:
    """A search moves days that it was told to keep, where it finds no room on them."""
    pickups = today.scenario.pickups
    return any(
        days in pickups[key].patterns and days != plan.collection_days[key]
        for key, days in today.collection_days.items()
    )


def _reordered(today: Plan, searches: Searches) -> Plan:
    """The same trips on the same trucks, each in its shortest order."""
    scenario, days = today.scenario, today.collection_days
    single = replace(scenario, settings=replace(scenario.settings, trips_per_truck=1))
    orderer = Orderer(single, searches.on_progress, searches.cancel)
    orders = iter(orderer.run([(trip_of(r), days) for shift in today.shifts for r in shift]))

    def rank(shift: list[Trip]) -> tuple[int, float]:
        routes = driven(scenario, shift, days)
        return len(broken_by_trucks(scenario, routes)), price(scenario, (), routes).total

    trips = []
    for shift in today.shifts:
        own = list(map(trip_of, shift))
        for index, trip in enumerate(own):
            tried = [*own[:index], trip._replace(stops=next(orders)), *own[index + 1 :]]
            (broke, before), (breaks, after) = rank(own), rank(tried)
            if breaks <= broke and after < before * (1 - ROUNDING):
                own[index] = tried[index]
        trips += own
    run = replace(today.run, method="manual")
    plan = build_plan(scenario, trips, run)
    if len(broken_rules(plan)) > len(broken_rules(today)):
        return replace(today, run=run)
    return traced(plan, orderer.on_progress, orderer.cancel)
