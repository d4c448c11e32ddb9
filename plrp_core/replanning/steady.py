"""Keeping of a starting plan all that the search's plan has no good reason to change."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain

from plrp_core.model.check import broken_by_trucks, broken_rules
from plrp_core.model.costs import build_plan, price, sites_used, trip_of, trips_of
from plrp_core.model.plan import Plan, Route, Run, TruckDay, truck_of
from plrp_core.model.scenario import Scenario
from plrp_core.replanning.changes import (
    FleetDay,
    diff,
    fleet_day,
    matched_trucks,
    on_other_trucks,
)
from plrp_core.replanning.trips import driven, keeping, with_stop

ROUNDING = 1e-9
"""A gain of less than this share of the running cost is none."""
MOST_NEWCOMERS = 12
"""With more new stops in a depot's day than this, its old routes are not worth mending."""
SUGGESTED_SHARE = 0.25
"""Of what an average customer costs to serve."""


def suggested_change_cost(plan: Plan) -> float:
    """A price at which a small edit disturbs hardly anyone, and a large gain is still taken."""
    return SUGGESTED_SHARE * plan.cost.running / len(plan.scenario.customers)


def replanning_cost(start: Plan, scenario: Scenario) -> float:
    """The suggested cost after an edit to customers or routes. Other edits ask "what if?"."""
    before = start.scenario
    edited = before.customers != scenario.customers or start.run.method == "manual"
    same_question = (before.settings, before.depots) == (scenario.settings, scenario.depots)
    return suggested_change_cost(start) if edited and same_question else 0.0


def steadied(found: Plan, start: Plan, change_cost: float) -> Plan:
    """The start, unless `found` gains more than its changes cost; and so too for each day."""
    if found.scenario.settings.compactness != start.scenario.settings.compactness:
        return _renumbered(found, found.routes, start)  # Then money is not all that is gained.
    plan = _renumbered(found, _with_old_routes(found, start, change_cost), start)
    if broken_rules(plan):
        plan = _renumbered(found, found.routes, start)
    same = as_plan_of(found.scenario, start, found.run)
    if same is None:
        return plan
    gain = same.cost.total - plan.cost.total - change_cost * diff(same, plan).disturbed
    return plan if gain > ROUNDING * same.cost.running else same


def as_plan_of(scenario: Scenario, plan: Plan, run: Run) -> Plan | None:
    """The same routes, if they keep the scenario's rules."""
    sites, pickups = scenario.depot_by_id.keys(), scenario.pickups.keys()
    if not sites >= sites_used(plan.routes) or plan.collection_days.keys() != pickups:
        return None
    same = build_plan(scenario, trips_of(plan), run)
    return None if broken_rules(same) else same


def _with_old_routes(found: Plan, start: Plan, change_cost: float) -> list[Route]:
    """Each depot's day on its old routes, mended for the stops that came and went, if that pays."""
    scenario, old, new = found.scenario, _by_fleet_day(start), _by_fleet_day(found)
    locked = {start.routes[index] for index in start.locked}
    for key, routes in new.items():
        if key not in old or (mended := _mended(found, old[key], routes, locked)) is None:
            continue
        week = [
            r for other, day in new.items() if other != key and other[1:] == key[1:] for r in day
        ]
        then, now = (price(scenario, (), week + each).total for each in (mended, routes))
        disturbance = change_cost * len(on_other_trucks(old[key], routes))
        if then - now - disturbance <= ROUNDING * now:
            new[key] = mended
    return list(chain.from_iterable(new.values()))


def _mended(
    found: Plan, old: list[Route], new: list[Route], locked: set[Route]
) -> list[Route] | None:
    scenario, days = found.scenario, found.collection_days
    stops = [stop for route in new for stop in route.stops]
    known = {stop for route in old for stop in route.stops}
    newcomers = [stop for stop in stops if stop not in known]
    most = MOST_NEWCOMERS if locked.isdisjoint(old) else 0  # One might join a locked route.
    if len(newcomers) > most or not sites_used(old) <= set(found.open_depots):
        return None
    trips = keeping(map(trip_of, old), set(stops))
    for stop in newcomers:
        if (longer := with_stop(scenario, trips, range(len(trips)), stop, days)) is None:
            return None
        trips = longer
    routes = driven(scenario, trips, days)
    return None if broken_by_trucks(scenario, routes) else routes


def _by_fleet_day(plan: Plan) -> dict[FleetDay, list[Route]]:
    days = defaultdict(list)
    for route in chain.from_iterable(plan.shifts):
        days[fleet_day(route)].append(route)
    return dict(days)


def _renumbered(found: Plan, routes: Iterable[Route], start: Plan) -> Plan:
    """Each truck has the number of the start's that it stands for, as far as 1 to n allows."""
    routes = list(routes)
    matched = matched_trucks(start.routes, routes)
    fleets: defaultdict[FleetDay, list[TruckDay]] = defaultdict(list)
    for truck in dict.fromkeys(map(truck_of, routes)):
        fleets[truck[:3]].append(truck)
    numbers: dict[TruckDay, int] = {}
    for trucks in fleets.values():
        kept = {t: matched[t][3] for t in trucks if t in matched and matched[t][3] <= len(trucks)}
        free = sorted(set(range(1, len(trucks) + 1)).difference(kept.values()))
        numbers |= kept | dict(zip((t for t in trucks if t not in kept), free, strict=True))
    routes.sort(key=lambda route: (numbers[truck_of(route)], route.start))
    return build_plan(found.scenario, map(trip_of, routes), found.run)
