"""What the search may and may not decide about today's routes."""

import math
import random
import threading
from collections import defaultdict
from dataclasses import replace
from itertools import accumulate, pairwise, starmap

import pytest

from plrp_core import Customer, Depot, NoPlanFoundError, Scenario, Settings, Truck, solve, today
from plrp_core.model.calls import Call
from plrp_core.model.check import admitted_rules
from tests.model.small import DEPOTS, triangle
from tests.search.cases import any_scenario, containers


def on_routes(scenario, calls):
    customers = [replace(one, today=tuple(calls[one.id])) for one in scenario.customers]
    return replace(scenario, customers=customers)


@pytest.mark.parametrize("seed", range(16))
def test_whatever_the_table_gives_is_kept_under_any_rules(seed):
    rng, plan = random.Random(seed), solve(any_scenario(seed), iterations=200, threads=1)
    ordered, sited = rng.random() < 0.5, rng.random() < 0.5
    calls = defaultdict(list)
    for number, route in enumerate(plan.routes):
        said = {"days": (route.day,), "streams": (route.stream,), "kind": route.truck_kind or ""}
        said |= {"depot": route.depot, "tip": route.unloads_at} if sited else {}
        for place, stop in enumerate(route.stops):
            calls[stop].append(Call(str(number), order=place if ordered else None, **said))

    def given(route):
        stops = route.stops if ordered else sorted(route.stops)
        sites = (route.depot, route.unloads_at) if sited else ()
        return route.day, route.stream, stops, sites, route.truck_kind

    scenario = on_routes(plan.scenario, calls)
    found = today(scenario)
    assert sorted(map(given, found.routes)) == sorted(map(given, plan.routes))
    assert today(scenario).routes == found.routes


def test_streams_that_one_kind_of_truck_carries_get_days_on_which_it_is_free():
    """Each route takes most of a shift, and their five visits fit one truck's week."""
    customers = [
        Customer("food", x=9, y=0, organic=300, organic_visits=3, today=(Call("A"),)),
        Customer("rest", x=0, y=9, residual=300, today=(Call("B"),)),
    ]
    scenario = Scenario(customers, DEPOTS[:1], Settings.city(), trucks=[Truck("lorry")])
    plan = today(scenario)
    assert (len(plan.routes), plan.trucks_owned.total(), admitted_rules(plan)) == (5, 1, [])


@pytest.mark.parametrize("seed", range(5))
def test_an_order_that_is_filled_in_keeps_the_hours(seed):
    """At 1 km a minute, each stop is open for a quarter of an hour about its time on a ramble."""
    rng = random.Random(seed)
    spots = [(rng.randint(-5, 5), rng.randint(-5, 5)) for _ in range(25)]
    times = accumulate(starmap(math.dist, pairwise([(0, 0), *spots])))
    customers = []
    for number, ((x, y), minutes) in enumerate(zip(spots, times, strict=True)):
        opens, closes = ("{:02}:{:02}".format(*divmod(360 + int(minutes) + m, 60)) for m in (0, 15))
        hours = {"opens": opens, "closes": closes} if number % 3 else {}
        customers.append(Customer(str(number), x=x, y=y, glass=9, today=(Call("R"),), **hours))
    settings = {"speed_kmh": 60, "shift_start": "06:00", "service_minutes": 0}
    plan = today(triangle(customers, DEPOTS[:1], **settings))
    assert (len(plan.routes), admitted_rules(plan)) == (1, [])


def test_a_truck_s_second_route_is_ordered_for_the_time_at_which_it_starts():
    """Alone, B would go from east to west and be at both in time. After A, west must come first."""
    first, second = ({"days": (1,), "truck": "T"} | {"order": order} for order in (1, None))
    customers = [
        Customer("a", x=0, y=15, glass=9, today=(Call("A", **first),)),
        Customer("east", x=10, y=0, glass=9, today=(Call("B", **second),)),
        Customer("middle", x=0, y=10, glass=9, today=(Call("B", **second),)),
        Customer("west", x=-10, y=0, glass=9, closes="06:45", today=(Call("B", **second),)),
    ]
    settings = {"speed_kmh": 60, "shift_start": "06:00", "service_minutes": 0}
    plan = today(triangle(customers, DEPOTS[:1], trips_per_truck=2, **settings))
    assert [route.stops for route in plan.routes] == [("a",), ("west", "middle", "east")]


def test_names_that_differ_in_capitals_or_spaces_are_one_route_and_one_truck():
    calls = [("Old Town", "T1"), ("OLD  town", "t1"), ("Harbour", "t1")]
    customers = [
        Customer(str(n), x=n, y=1, glass=9, today=(Call(route, truck=truck, days=(1,)),))
        for n, (route, truck) in enumerate(calls)
    ]
    plan = today(triangle(customers, DEPOTS[:1], trips_per_truck=2))
    assert [sorted(len(route.stops) for route in shift) for shift in plan.shifts] == [[1, 2]]
    assert 'taken for one route: "OLD town"' in " ".join(plan.run.filled_in)


def test_two_routes_that_share_a_customer_get_days_that_make_one_of_its_patterns():
    shared = Customer("both", x=1, y=1, residual=200, today=(Call("A"), Call("B")))
    assert admitted_rules(today(triangle([shared], DEPOTS[:1]))) == []


def test_a_route_that_is_too_long_anyway_opens_no_depot_to_be_less_so():
    customers = [
        Customer(id_, x=x, y=0, glass=9, service_minutes=90, today=(Call(id_),))
        for id_, x in (("west", -9), ("east", 9))
    ]
    depots = [Depot("w", x=-9, y=0), Depot("e", x=9, y=0)]
    plan = today(triangle(customers, depots, shift_hours=1, opening_cost=1e6))
    assert (len(plan.open_depots), len(admitted_rules(plan))) == (1, 2)


@pytest.mark.parametrize(("capacity", "depots"), [(100, 2), (90, 1)])
def test_a_second_depot_is_assumed_only_if_that_keeps_the_limits(capacity, depots):
    customers = [
        Customer(id_, x=1, y=y, glass=100, today=(Call(id_, days=(1,)),))
        for y, id_ in enumerate("ab")
    ]
    plan = today(triangle(customers, DEPOTS, depot_capacity=capacity, opening_cost=1000))
    assert len(plan.open_depots) == depots


def test_a_route_from_a_closed_tip_is_priced_and_told():
    sites = [*DEPOTS[:1], Depot("t", x=0, y=4, role="tip", status="closed")]
    customer = Customer("a", x=3, y=4, glass=9, today=(Call("R", depot="t", tip="d"),))
    plan = today(triangle([customer], sites))
    assert plan.distance == 3 + 5 + 4
    assert len(admitted_rules(plan)) > 1


def test_the_result_does_not_depend_on_the_cores(monkeypatch):
    monkeypatch.setattr("plrp_core.search.pinned.run.PART_VISITS", 30)
    town = containers(120)
    scenario = on_routes(town, {c.id: [Call(str(n % 4))] for n, c in enumerate(town.customers)})
    found = []
    for cores in (1, 3):
        monkeypatch.setattr("loky.cpu_count", lambda cores=cores: cores)
        found.append(today(scenario).routes)
    assert found[0] == found[1]


def test_a_stop_leaves_no_half_ordered_plan():
    (cancel := threading.Event()).set()
    customer = Customer("a", x=3, y=4, glass=9, today=(Call("R"),))
    with pytest.raises(NoPlanFoundError, match="Stopped before today's routes"):
        today(triangle([customer]), cancel=cancel)
