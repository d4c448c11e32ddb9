"""On the triangle at 60 km/h, where a km takes a minute: d to a is 3, a to b 4, and b to d 5."""

from dataclasses import replace
from math import inf

import pytest

from plrp_core import InputError, Settings, Truck, broken_rules
from plrp_core.io.stored.plan_file import decode_plan, encode_plan
from plrp_core.model.costs import Trip, build_plan
from plrp_core.model.hours import window_in_shift
from plrp_core.model.rota import dealt
from plrp_core.model.timing import Pause
from tests.model.small import CUSTOMERS, GLASS_TRIP, ORGANIC_TRIPS, OTHER, RUN, triangle

SMALL = Truck("small", capacity=700, truck_cost=10, cost_per_km=1, co2_per_km=0)
LARGE = Truck("large", truck_cost=30, cost_per_km=2, co2_per_km=1)


def fleet_plan(small=SMALL, large=LARGE, market=(), glass_day=2):
    customers = CUSTOMERS[0], replace(CUSTOMERS[1], truck_kinds=market)
    scenario = replace(triangle(customers), trucks=(small, large))
    trips = [trip._replace(kind="small") for trip in ORGANIC_TRIPS]
    glass = Trip(glass_day, OTHER, "d", ("a",), kind="small")
    return build_plan(scenario, [*trips, glass, Trip(2, OTHER, "d", ("b",), kind="large")], RUN)


def hours_plan(a=(None, None), b=(None, None), **settings):
    customers = [
        replace(customer, organic=0, opens=opens, closes=closes)
        for customer, (opens, closes) in zip(CUSTOMERS, (a, b), strict=True)
    ]
    scenario = triangle(customers, speed_kmh=60, service_minutes=10, **settings)
    return build_plan(scenario, [GLASS_TRIP], RUN)


def test_each_kind_has_its_own_prices_and_serves_any_stream_on_another_day():
    plan = fleet_plan()
    assert broken_rules(plan) == []
    assert plan.trucks_owned == {("d", kind): 1 for kind in plan.scenario.kinds}
    assert (plan.cost.trucks, plan.cost.driving, plan.co2) == (40, 4 * 6 + 2 * 10, 10)
    assert fleet_plan(glass_day=1).trucks_by_kind == {"small": 2, "large": 1}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"large": replace(LARGE, capacity=500)}, "a truck holds 500"),
        ({"large": replace(LARGE, payload=100)}, "payload is 100"),
        ({"large": replace(LARGE, range_km=9)}, "drives 10.0 km, and its range is 9.0"),
        ({"large": replace(LARGE, litres_a_day=599)}, "may collect 599.0 in a day"),
        ({"large": replace(LARGE, streams=["organic"])}, "carries no non-organic waste"),
        ({"small": replace(SMALL, count=1), "glass_day": 1}, "needs 2 of the truck small"),
        ({"market": ["small"]}, "cannot reach Customer b (Market)"),
    ],
)
def test_the_rule_check_knows_each_limit_of_a_kind(changes, words):
    (broken,) = broken_rules(fleet_plan(**changes))
    assert words in broken


@pytest.mark.parametrize(
    ("opens", "closes", "start", "window"),
    [
        ("08:00", "10:00", "06:00", (120, 240)),
        ("22:00", "07:00", "06:00", (0, 60)),
        ("22:00", "07:00", "21:00", (60, 600)),
        ("01:00", "03:00", "21:00", (240, 360)),
        ("00:00", "24:00", "06:00", (0, inf)),
        (None, "02:00", "21:00", (0, 300)),
        (None, "02:00", "06:00", (0, -240)),
        ("05:00", None, "06:00", (0, inf)),
        ("15:00", None, "06:00", (540, inf)),
    ],
)
def test_hours_become_the_window_that_the_shift_meets(opens, closes, start, window):
    assert window_in_shift(opens, closes, start, 480) == window


def test_a_truck_waits_unpaid_and_not_at_its_first_stop():
    plan = hours_plan(a=("06:13", None), b=("07:00", None), cost_per_hour=60)
    (route,) = plan.routes
    assert (route.start, route.arrivals, route.duration) == (10, (13, 60), 65)
    assert route.pauses == (Pause("waiting", 1, 27, 33),)
    assert (plan.cost.crews, broken_rules(plan)) == (12 + 20, [])


def test_a_late_truck_breaks_a_rule():
    assert broken_rules(hours_plan(b=(None, "06:16"))) == [
        "Route 1 is at Customer b (Market) at 06:17, and it closes at 06:16."
    ]


@pytest.mark.parametrize(
    ("market", "until", "pauses"),
    [
        ((None, None), "06:15", [Pause("break", 1, 15, 30)]),  # On the way, or it would be late.
        ((None, "06:20"), "06:30", [Pause("break", 2, 30, 30)]),  # After the market.
        ((None, None), "06:32", []),  # It is home by then.
    ],
)
def test_the_break_goes_where_it_does_least_harm(market, until, pauses):
    plan = hours_plan(b=market, break_minutes=30, break_from="06:10", break_until=until)
    assert (list(plan.routes[0].pauses), broken_rules(plan)) == (pauses, [])


def test_a_day_without_its_break_breaks_a_rule():
    rested = hours_plan(break_minutes=30, break_from="06:10", break_until="06:15")
    (broken,) = broken_rules(replace(hours_plan(), scenario=rested.scenario))
    assert "has had no break by 06:15" in broken


def test_kinds_hours_and_pauses_survive_the_plan_file():
    paused = hours_plan(
        b=("07:00", "08:00"), break_minutes=5, break_from="6:10", break_until="6:15"
    )
    for plan in (fleet_plan(market=["large"]), paused):
        assert decode_plan(encode_plan(plan), "plan.json") == plan


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Settings(shift_start="25:00"), "shift_start must be a time of day"),
        (lambda: replace(CUSTOMERS[0], closes=7), "Customer a: closes must be a time of day"),
        (lambda: replace(CUSTOMERS[0], truck_kinds="small"), "must be a list of names"),
        (lambda: Truck("van", range_km=0), "Truck van: range_km must be more than 0"),
        (lambda: replace(triangle(), trucks=[SMALL, SMALL]), "2 rows for 'small'"),
        (lambda: replace(triangle(), trucks=[Truck("van", streams=["x"])]), "Truck van: a stream"),
    ],
)
def test_bad_figures_are_named(make, words):
    with pytest.raises(InputError, match=words):
        make()


def test_with_hours_each_truck_still_keeps_to_its_area_and_its_times():
    sides = {"west": -9, "east": 9}
    customers = [
        replace(CUSTOMERS[1], id=name, x=x, fixed_days=(1, 2), opens="07:00")
        for name, x in sides.items()
    ]
    orders = {1: list(sides), 2: list(sides)[::-1]}
    trips = [Trip(day, OTHER, "d", (stop,)) for day, stops in orders.items() for stop in stops]
    plan = dealt(build_plan(triangle(customers), trips, RUN))
    assert len({(route.truck, route.stops) for route in plan.routes}) == 2
    assert broken_rules(plan) == broken_rules(dealt(fleet_plan(glass_day=2))) == []
