"""The cheapest way to drive one round on one day: in which order, and where to unload."""

import math
import threading
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from plrp_core.effort import Effort
from plrp_core.errors import NoPlanError
from plrp_core.model.costs import Days, Trip, collected, loads_of
from plrp_core.model.load import SLACK, Load
from plrp_core.model.places import DepotStatus, Role
from plrp_core.model.scenario import Scenario
from plrp_core.model.settings import MOST_TRIPS
from plrp_core.model.trucks import Kind
from plrp_core.model.validate import LARGEST_AMOUNT
from plrp_core.replanning.visits import one_visit
from plrp_core.travel.held_karp import BestOrders
from plrp_core.travel.interface import Point

ITERATIONS_A_STOP = 60
MOST_STOPS_PROVEN = 11
"""Up to so many, trying every order takes less time than starting the search."""


def fill_of(scenario: Scenario, trip: Trip, days: Days) -> float:
    """As a share of what a truck holds, by volume or by weight."""
    return collected(scenario, trip, days).fill(scenario.kind(trip.kind, trip.stream).capacity)


def must_unload_between(scenario: Scenario, trip: Trip, days: Days) -> bool:
    """Where trucks make one trip a day, an overfull one is a broken rule and not a second trip."""
    capacity = scenario.kind(trip.kind, trip.stream).capacity
    overfull = not collected(scenario, trip, days).fits(capacity)
    return overfull and scenario.settings.most_trips > 1


def with_unloading(scenario: Scenario, trip: Trip, days: Days) -> list[Trip]:
    """The stops in their order, cut into truckloads where that costs least (Beasley's split)."""
    if not must_unload_between(scenario, trip, days):
        return [trip]
    settings, kind = scenario.settings, scenario.kind(trip.kind, trip.stream)
    tip = scenario.depot_by_id[trip.tip or trip.depot]
    points = [scenario.customer_by_id[stop].point for stop in trip.stops]
    per_trip = settings.route_cost + kind.cost_per_hour * scenario.unload_minutes(tip) / 60
    cost = partial(_drive_cost, scenario, kind)

    cuts = [0.0] + [
        per_trip + cost(before, tip.point) + cost(tip.point, after) - cost(before, after)
        for before, after in pairwise(points)
    ]
    loads = list(loads_of(scenario, trip, days))
    best = [(0.0, 0)] + [(math.inf, 0)] * len(points)
    for first in range(len(points)):
        load = Load()
        for last in range(first, len(points)):
            load += loads[last]
            if last > first and not load.fits(kind.capacity):
                break
            best[last + 1] = min(best[last + 1], (best[first][0] + cuts[first], first))
    trips, end = [], len(points)
    while end:
        trips.append(trip._replace(stops=trip.stops[best[end][1] : end]))
        end = best[end][1]
    return trips[::-1]


def _drive_cost(scenario: Scenario, kind: Kind, origin: Point, destination: Point) -> float:
    """Where driving is free, the shorter way still wins."""
    km, minutes = scenario.travel.leg(origin, destination)
    return (kind.km_cost + SLACK) * km + kind.cost_per_hour * minutes / 60


def turned(scenario: Scenario, trip: Trip) -> Trip:
    """The same ring of stops, entered where that is shortest from the trip's own sites."""
    sites, leg = scenario.depot_by_id, scenario.travel.leg
    depot, tip = sites[trip.depot].point, sites[trip.tip or trip.depot].point
    points = [scenario.customer_by_id[stop].point for stop in trip.stops]

    def added(first: int) -> float:
        start, end = points[first], points[first - 1]
        return leg(depot, start).km + leg(end, tip).km - leg(end, start).km

    first = min(range(len(points)), key=added)
    return trip._replace(stops=trip.stops[first:] + trip.stops[:first])


def shortest_order(
    scenario: Scenario, trip: Trip, days: Days, cancel: threading.Event
) -> tuple[str, ...]:
    """Proven, or by the search that makes new plans, so that none gains by ordering better."""
    from plrp_core.search.driver import find_plan  # Numba is slow to import.

    if len(trip.stops) < 2:
        return trip.stops
    plain = not (scenario.has_hours or must_unload_between(scenario, trip, days))
    if plain and len(trip.stops) <= MOST_STOPS_PROVEN:
        return _proven_order(scenario, trip)
    effort = Effort(iterations=ITERATIONS_A_STOP * len(trip.stops), threads=1, cancel=cancel)
    alone = _alone(scenario, trip, days)
    for attempt in (alone, _at_any_hour(alone)) if alone.has_hours else (alone,):
        with suppress(NoPlanError):
            shifts = find_plan(attempt, effort).shifts
            return tuple(stop for shift in shifts for route in shift for stop in route.stops)
    return trip.stops


def _proven_order(scenario: Scenario, trip: Trip) -> tuple[str, ...]:
    sites, cost = (
        scenario.depot_by_id,
        partial(_drive_cost, scenario, scenario.kind(trip.kind, trip.stream)),
    )
    points = [scenario.customer_by_id[stop].point for stop in trip.stops]
    depot, tip = sites[trip.depot].point, sites[trip.tip or trip.depot].point
    legs = np.array([[cost(one, other) for other in (*points, tip)] for one in (*points, depot)])
    return tuple(trip.stops[index] for index in BestOrders(legs).stops(2 ** len(points) - 1))


def _at_any_hour(scenario: Scenario) -> Scenario:
    return replace(
        scenario,
        customers=tuple(replace(c, opens=None, closes=None) for c in scenario.customers),
        depots=tuple(replace(site, opens=None, closes=None) for site in scenario.depots),
    )


def _alone(scenario: Scenario, trip: Trip, days: Days) -> Scenario:
    """A scenario of just this trip's stops and sites, with no limit but the truck's room."""
    whole, kind = (
        not must_unload_between(scenario, trip, days),
        scenario.kind(trip.kind, trip.stream),
    )
    settings = replace(
        scenario.settings,
        truck_capacity=LARGEST_AMOUNT if whole else kind.capacity.litres,
        payload=None if whole or math.isinf(kind.capacity.kg) else kind.capacity.kg,
        compaction=1.0,
        cost_per_km=kind.cost_per_km,
        cost_per_hour=kind.cost_per_hour,
        depot_capacity=None,
        trucks_per_depot=1 if whole else None,
        trips_per_truck=1 if whole else MOST_TRIPS,
        organic_share=None,
        working_days=tuple(scenario.calendar.days),
        shift_hours=None,
        break_minutes=0.0,
        truck_cost=0.0,
        compactness=0.0,
    )
    customers = []
    for stop in trip.stops:
        pickup, own = scenario.pickups[stop, trip.stream], trip._replace(stops=(stop,))
        load = collected(scenario, own, days).litres / (
            1 if whole else max(1, fill_of(scenario, own, days))
        )
        customers.append(
            replace(one_visit(scenario, pickup, trip.day, load), days=None, truck_kinds=())
        )
    roles = {trip.depot: Role.GARAGE, trip.tip: Role.TIP} if trip.tip else {trip.depot: Role.BOTH}
    sites = tuple(
        replace(
            site,
            role=roles[site.id],
            status=DepotStatus.OPEN,
            capacity=None,
            trucks=None,
            accepts=(),
        )
        for site in scenario.depots
        if site.id in roles
    )
    return replace(scenario, customers=tuple(customers), depots=sites, settings=settings, trucks=())
