import pytest

from plrp_core.model.costs import Trip
from plrp_core.model.plan import Cost
from tests.model.small import OTHER, plan_of, triangle, with_depot


def test_cost_is_opening_plus_weeks_of_running():
    # A week has 3 × 6 + 12 = 30 km and 4 routes, and needs one truck for each stream.
    plan = plan_of(triangle(opening_cost=900, weeks=2, cost_per_km=1, route_cost=5, truck_cost=7))
    assert plan.distance == 30
    assert plan.cost == Cost(opening=900, driving=60, routes=40, trucks=28, total=1028)
    assert plan.co2 == 30 * plan.scenario.settings.co2_per_km


def test_a_depot_marked_open_is_paid_for_even_if_unused():
    plan = plan_of(triangle(depots=with_depot(1, status="open")))
    assert plan.open_depots == ("d", "e")
    assert plan.cost.opening == 500_007


def test_a_trucks_second_trip_starts_when_it_has_unloaded():
    scenario = triangle(speed_kmh=60, service_minutes=2, unload_minutes=10, trips_per_truck=2)
    plan = plan_of(scenario, Trip(2, OTHER, "d", ("a",), "t"), Trip(2, OTHER, "d", ("b",), "t"))
    first, second = (route for route in plan.routes if route.day == 2)
    assert (first.truck, first.start, first.arrivals, first.duration) == (1, 0, (3,), 18)
    assert (second.truck, second.start, second.arrivals, second.duration) == (1, 18, (23,), 22)
    assert plan.trucks_owned["d", plan.scenario.kind(None, OTHER)] == 1


def test_the_detour_factor_stretches_every_leg():
    assert plan_of(triangle(detour_factor=1.5)).distance == pytest.approx(45)
