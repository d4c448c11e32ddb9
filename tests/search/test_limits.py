"""A limit is one entry in one table, and a scenario has only the limits that it uses."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from plrp_core import Customer, Depot, Scenario, Settings, Truck, generate, solve
from plrp_core.search import tuning
from plrp_core.search.kernels.problem import (
    KM,
    LOAD,
    MINUTES,
    PER_ROUTE,
    PER_SITE_DAY,
    PER_TRUCK_DAY,
    STOPS,
)
from plrp_core.search.problem import encoding, kinds, limits
from plrp_core.search.problem.encoding import Encoding
from plrp_core.search.problem.limits import Limit
from plrp_core.search.problem.loads import KG

TOWN = generate(60, seed=1, depots=3, settings=Settings.city())


def heaviest_intake(plan):
    kg = Counter()
    for route in plan.routes:
        kg[route.unloads_at, route.day] += route.weight
    return max(kg.values())


def heaviest_shift(plan):
    return max(sum(route.weight for route in shift) for shift in plan.shifts)


NEW_LIMITS = {
    "stops a route": (STOPS, PER_ROUTE, lambda plan: max(len(r.stops) for r in plan.routes)),
    "km a route": (KM, PER_ROUTE, lambda plan: max(r.distance for r in plan.routes)),
    "minutes a route": (MINUTES, PER_ROUTE, lambda plan: max(r.worked for r in plan.routes)),
    "kg a truck's day": (LOAD, PER_TRUCK_DAY, heaviest_shift),
    "kg a site's day": (LOAD, PER_SITE_DAY, heaviest_intake),
}


@pytest.fixture(params=[1, 2], ids=["whole", "in regions"])
def planned(request, monkeypatch):
    monkeypatch.setattr(tuning, "REGION_VISITS", 1)
    monkeypatch.setattr(tuning, "BREEDING_STEPS", math.inf)
    return lambda scenario: solve(scenario, iterations=10_000, threads=request.param)


@pytest.mark.parametrize("name", NEW_LIMITS)
def test_one_more_entry_in_the_table_is_a_limit_that_plans_keep(name, planned, monkeypatch):
    measure, scope, most_in = NEW_LIMITS[name]
    bound, table = 0.8 * most_in(planned(TOWN)), limits.table
    entry = {name: Limit(measure, scope, bound, dimension=KG)}
    monkeypatch.setattr(limits, "table", lambda *given: table(*given) | entry)
    assert 0.5 * bound < most_in(planned(TOWN)) <= bound + 1e-6


def test_one_more_dimension_of_the_loads_is_a_compartment_that_plans_keep(planned, monkeypatch):
    """Six customers on a road fit one truck, but its third compartment has room for two."""
    customers = [Customer(str(km), x=km, y=0, glass=1, days=(1,)) for km in range(1, 7)]
    road = Scenario(customers, [Depot("home", x=0, y=0)], Settings())
    assert planned(road).distance == pytest.approx(2 * 6)

    def with_a_third(vectors, amount):
        return lambda rows: np.column_stack([vectors(rows), np.full(len(rows), amount)])

    monkeypatch.setattr(encoding, "average_loads", with_a_third(encoding.average_loads, 1))
    monkeypatch.setattr(kinds, "capacities", with_a_third(kinds.capacities, 2))
    assert planned(road).distance == pytest.approx(2 * (2 + 4 + 6))


@pytest.mark.parametrize(
    ("changes", "more"),
    [
        ({}, []),
        ({"settings": Settings(depot_capacity=900, payload=50)}, ["capacity 1", "intake"]),
        ({"settings": Settings(depot_capacity=None, shift_hours=8)}, ["shift"]),
        ({"trucks": (Truck("electric", range_km=80, count=2),)}, ["range", "count"]),
    ],
)
def test_the_kernels_get_only_the_limits_that_a_scenario_uses(changes, more):
    places = [Customer("1", x=1, y=0, glass=1)], [Depot("home", x=0, y=0)]
    encoded = Encoding(replace(Scenario(*places, Settings(depot_capacity=None)), **changes))
    assert list(limits.in_use(encoded.limits)) == ["capacity 0", *more]
    assert len(encoded.problem.limits) == 1 + len(more)
