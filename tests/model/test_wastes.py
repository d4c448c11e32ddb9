import pickle
from dataclasses import asdict, replace

import pytest

from plrp_core import Customer, InputError, Scenario, Settings, Waste, broken_rules, solve
from plrp_core.model.wastes import BUILT_IN, BuiltInColumns, waste_columns
from tests.model.small import DEPOTS, TEXTILES, plan_of, six_streams, triangle


def test_a_customer_has_a_field_for_each_built_in_column():
    assert tuple(asdict(BuiltInColumns())) == waste_columns(BUILT_IN)


def test_a_program_that_names_the_papers_wastes_still_works():
    customer = Customer("c", x=0, y=0, glass=900, organic=60, organic_visits=2)
    changed = replace(customer, glass=5)
    assert (customer.glass, changed.glass, changed.organic_visits, changed.metal) == (900, 5, 2, 0)
    assert asdict(customer)["glass"] == 900
    assert len({customer, Customer(**asdict(customer)), pickle.loads(pickle.dumps(customer))}) == 1
    with pytest.raises(TypeError, match="glas"):
        Customer("c", x=0, y=0, glas=900)
    plan = plan_of(triangle(organic_share=0.25))
    assert [route.stream for route in plan.routes[:2]] == ["organic", "non_organic"]
    assert plan.collection_days["a", "organic"] == (1, 3, 5)
    assert [plan.scenario.capacity(DEPOTS[0], s) for s in plan.scenario.streams] == [45e3, 135e3]


def test_rows_join_the_built_in_ones_or_replace_them():
    bottles = Waste("glass", stream="bottles", litres=1, visits=2, density=300)
    customer = Customer("c", x=0, y=0, glass=100, paper=60, extra={"textiles": 10})
    scenario = Scenario([customer], DEPOTS, wastes=[TEXTILES, bottles])
    assert scenario.wastes == (*BUILT_IN[:3], bottles, *BUILT_IN[4:], TEXTILES)
    assert replace(scenario, name="again").wastes == scenario.wastes
    assert [(p.stream, p.visits, p.load.litres, p.load.kg) for p in scenario.pickups.values()] == [
        ("non_organic", 2, 30, pytest.approx(0.030 * 145)),
        ("bottles", 2, 50, 15),
        ("textiles", 1, 10, 0.9),
    ]


def test_any_column_reaches_a_customer():
    columns = {"residual": 700, "residual_visits": 7, "textiles": 30, "textiles_visits": 3}
    customer = Customer.of("c", x=0, y=0, **columns)
    assert {name: customer.column(name) for name in columns} == columns
    pickups = Scenario([customer], DEPOTS, wastes=[TEXTILES]).pickups
    assert [pickup.load.litres for pickup in pickups.values()] == [100, 10]


def test_fixed_days_overrule_visits_and_spacing_but_not_the_allowed_days():
    customer = Customer("c", x=0, y=0, organic=600, organic_visits=3, fixed_days=[6, 5])
    (pickup,) = triangle([customer]).pickups.values()
    assert (pickup.patterns, pickup.load.litres) == (((5, 6),), 300)
    for scenario in (
        triangle([customer], working_days=(1, 2, 3, 4, 5)),
        triangle([replace(customer, days=(1, 6))]),
    ):
        assert scenario.pickups["c", "organic"].patterns == ()


def test_a_customers_own_minutes_replace_the_setting_even_when_none():
    first, second = triangle().customers
    plan = plan_of(triangle([replace(first, service_minutes=0), second], service_minutes=7))
    # At 25 km/h a km takes 2.4 minutes.
    assert [route.duration for route in plan.routes[:2]] == pytest.approx([14.4, 28.8 + 7])


def test_the_other_streams_divide_what_is_not_kept_for_organic():
    customer = Customer("c", x=0, y=0, organic=5, glass=100, residual=300)
    scenario = triangle([customer], organic_share=0.2)
    assert list(map(scenario.share, scenario.streams)) == pytest.approx([0.2, 0.2, 0.6])


def test_a_misstated_weight_is_caught():
    plan = plan_of(triangle())
    wrong = replace(plan, routes=(replace(plan.routes[0], weight=20), *plan.routes[1:]))
    assert broken_rules(wrong) == ["Route 1: weight is stated as 20, but recounts to 23.5."]


@pytest.mark.parametrize("share", [None, 0.3])
def test_every_method_plans_six_streams(share):
    scenario = six_streams(Settings(organic_share=share, depot_capacity=4000))
    best = solve(scenario, method="exact")
    assert len({route.stream for route in best.routes}) == 6
    assert solve(scenario, method="milp").cost.total == pytest.approx(best.cost.total, abs=1e-3)
    assert solve(scenario, iterations=2000).distance == pytest.approx(best.distance)
    assert solve(scenario, method="paper", iterations=50).distance >= best.distance - 1e-6


def row(name="oil", **changes):
    return Waste(name, **{"stream": "oil", "litres": 1, "visits": 1, "density": 1} | changes)


def one(wastes=(), **fields):
    return Scenario([Customer("c", x=0, y=0, glass=1, **fields)], DEPOTS, wastes=wastes)


REFUSALS = {
    "name must be text on one line": lambda: row(" oil"),
    "oil: stream must be text": lambda: row(stream=""),
    "oil: density must be more than 0": lambda: row(density=0),
    "oil: visits must be at most 7": lambda: row(visits=8),
    "two rows for 'oil'": lambda: one([row(), row()]),
    "must be a Waste": lambda: one(["oil"]),
    "cannot be called 'lat'": lambda: one([row("lat")]),
    "cannot be called 'oil_visits'": lambda: one([row("oil_visits")]),
    "Customer c has 'oil', which is no waste": lambda: one(extra={"oil": 1}),
    "'paper' cannot be an extra column": lambda: one(extra={"paper": 1}),
    "c: oil must be at least 0": lambda: one([row()], extra={"oil": -1}),
    "c: oil_visits must be at least 1": lambda: one([row()], extra={"oil_visits": 0}),
    "fixed_days: a day must be at most 7": lambda: one(fixed_days=(8,)),
    "service_minutes must be at least 0": lambda: one(service_minutes=-1),
    "address must be text": lambda: one(address=12),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_a_bad_row_or_column_is_named(message):
    with pytest.raises(InputError, match=message):
        REFUSALS[message]()
