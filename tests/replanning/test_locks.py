"""Locked routes, which the search knows as pins."""

import random
from dataclasses import replace

import pytest

from plrp_core import Customer, Depot, ImpossibleError, NoPlanFoundError, broken_rules, solve
from plrp_core.model.costs import Trip, build_plan, trip_of, trips_of
from plrp_core.replanning.by_hand import BY_HAND
from tests.model.small import DEPOTS, OTHER, triangle
from tests.search.cases import any_scenario

QUICK = {"iterations": 1500, "threads": 1}


def locked(plan):
    return {trip_of(plan.routes[index])._replace(truck=None) for index in plan.locked}


def locking(scenario, trips, *routes):
    return replace(build_plan(scenario, trips, BY_HAND), locked=routes)


@pytest.mark.parametrize("seed", range(24))
def test_any_routes_may_be_locked_under_any_rules(seed):
    """The start is a rough plan, and has lost one of its other routes in every third case."""
    rng, scenario = random.Random(seed), any_scenario(seed)
    first = solve(scenario, iterations=20, threads=1)
    trips = trips_of(first)
    if seed % 3 == 0 and len(trips) > 1:
        trips.remove(rng.choice(trips))
    some = rng.sample(range(len(trips)), rng.randint(1, len(trips)))
    start = locking(scenario, trips, *sorted(some))
    plan = solve(scenario, start=start, iterations=3000, threads=1 + seed % 2, seed=seed)
    assert locked(plan) == locked(start)
    if len(trips) == len(first.routes):
        assert plan.cost.total <= start.cost.total * (1 + 1e-9)
        for route in map(start.routes.__getitem__, start.locked):
            for key in ((stop, route.stream) for stop in route.stops):
                assert plan.collection_days[key] == start.collection_days[key]


def test_a_locked_route_leaves_the_rest_of_a_small_depot_to_others():
    """The depot takes far less than a truckload, and just the 200 l of both customers."""
    customers = [Customer(id_, x=1, y=y, glass=100, days=(1,)) for y, id_ in enumerate("ab")]
    scenario = triangle(customers, [Depot("d", x=0, y=0, capacity=200)])
    plan = solve(scenario, start=locking(scenario, [Trip(1, OTHER, "d", ("a",))], 0), **QUICK)
    assert (len(plan.routes), len(plan.locked), broken_rules(plan)) == (2, 1, [])


@pytest.mark.parametrize("routes", [(0,), (0, 1)])
def test_locked_routes_share_a_truck_within_opening_hours(routes):
    """One truck does both, if it goes first to b, which closes early."""
    customers = [
        Customer("a", x=3, y=0, glass=100, days=(1,), opens="09:00"),
        Customer("b", x=0, y=3, glass=100, days=(1,), closes="07:00"),
    ]
    scenario = triangle(customers, DEPOTS[:1], trips_per_truck=2, truck_cost=50)
    start = locking(scenario, [Trip(1, OTHER, "d", (id_,)) for id_ in "ab"], *routes)
    plan = solve(scenario, start=start, **QUICK)
    assert [[route.stops for route in shift] for shift in plan.shifts] == [[("b",), ("a",)]]


def test_a_locked_route_keeps_a_depot_that_would_not_pay():
    customers = [Customer(id_, x=1, y=y, glass=100) for y, id_ in enumerate("ab")]
    scenario = triangle(customers, [DEPOTS[0], Depot("far", x=30, y=0)], opening_cost=1000)
    plan = solve(scenario, start=locking(scenario, [Trip(1, OTHER, "far", ("a",))], 0), **QUICK)
    assert plan.open_depots == ("far",)


def test_a_locked_route_that_takes_the_only_truck_leaves_no_plan():
    customers = [Customer(id_, x=1, y=y, glass=100, days=(1,)) for y, id_ in enumerate("ab")]
    customers.append(Customer("of another stream", x=2, y=2, organic=100))
    scenario = triangle(customers, DEPOTS[:1], trucks_per_depot=1, trips_per_truck=1)
    with pytest.raises(NoPlanFoundError, match="around the locked routes"):
        solve(scenario, start=locking(scenario, [Trip(1, OTHER, "d", ("a",))], 0), **QUICK)


def test_locked_routes_that_tie_a_customer_to_two_depots_are_refused():
    scenario = triangle([Customer("a", x=1, y=0, residual=100)], one_depot_per_customer=True)
    trips = [Trip(1, "residual", "d", ("a",)), Trip(4, "residual", "e", ("a",))]
    with pytest.raises(ImpossibleError, match="Customer a is on locked routes from two depots"):
        solve(scenario, start=locking(scenario, trips, 0, 1), **QUICK)
