import math
from collections import Counter
from dataclasses import replace

import pytest

from plrp_core import Settings, generate, solve
from plrp_core.diagnosis.refusal import diagnose, require_possible
from plrp_core.errors import ImpossibleError
from plrp_core.model.bounds import fewest_depots, peak_load
from plrp_core.model.places import Customer
from plrp_core.model.trucks import Truck
from tests.baselines.brute_force import least_cost
from tests.baselines.cases import mixed, with_settings
from tests.model.small import DEPOTS, triangle, with_depot


def glass(count, **fields):
    return [Customer(str(number), x=1, y=number, glass=100, **fields) for number in range(count)]


def test_a_possible_scenario_has_no_findings():
    assert diagnose(triangle()) == []


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        (triangle(depots=[]), "There is no depot"),
        (triangle(depots=[replace(DEPOTS[0], status="closed")]), "every one is marked closed"),
        (triangle(truck_capacity=550), "(Market): its non-organic pickup is 600.0 l a visit"),
        (triangle(truck_capacity=550), "50.0 more than a truck holds"),
        (triangle(depot_capacity=500), "100.0 more than any depot takes"),
        # 21 × 100 l is 300 a day, against two depots of 120.
        (triangle(glass(21), depot_capacity=120), "Too little depot capacity"),
        (triangle(glass(21), depot_capacity=120), "60.0 l short"),
        (triangle(glass(21), truck_capacity=100, trucks_per_depot=1), "Too little fleet"),
        (triangle(glass(3, days=(2,)), depot_capacity=120), "must be collected on Tue,"),
        (triangle(working_days=(1, 2, 3)), "Customer a: its organic pickup needs 3 visits"),
        # The market is 5 km from either depot: an hour there and back.
        (triangle(speed_kmh=10, shift_hours=0.75), "(Market): its non-organic pickup is out of"),
        (triangle(speed_kmh=10, shift_hours=0.75), "0.25 h more than the 0.75 h shift"),
    ],
)
def test_an_impossible_scenario_is_explained_with_its_shortfall(scenario, message):
    assert message in "\n".join(diagnose(scenario))


def test_more_trips_make_up_for_a_small_fleet():
    scenario = triangle(glass(21), truck_capacity=100, trucks_per_depot=1, trips_per_truck=2)
    assert diagnose(scenario) == []


def test_one_reason_is_said_once_with_a_count_and_a_few_examples():
    with pytest.raises(ImpossibleError) as caught:
        require_possible(triangle(glass(25), truck_capacity=99))
    _, reason = str(caught.value).splitlines()
    assert reason.endswith(
        "The same goes for 24 more pickups, at Customer 1, Customer 2, Customer 3 and 21 more."
    )


def one_van(customers=None, others=(), settings=None, **van):
    """Five stops a day, on a street with a customer at each km, and a depot 1 km from its start."""
    scenario = triangle(customers or glass(35), DEPOTS[:1], **settings or {})
    return replace(scenario, trucks=(Truck("van", count=1, **van), *others))


@pytest.mark.parametrize(
    ("scenario", "needed", "room"),
    [
        (one_van(stops_a_day=4), "5 stops", 4),
        (one_van(litres_a_day=400), "500 l", 400),
        (one_van(payload=100), "112.5 kg", 100),
        (one_van(settings={"service_minutes": 60, "shift_hours": 4}), "5.2 hours of work", 4),
        # Each stop fills the van, which then takes an hour to unload.
        (
            one_van(
                glass(5, days=(1,)),
                capacity=100,
                settings={
                    "unload_minutes": 60,
                    "shift_hours": 5,
                    "trips_per_truck": None,
                    "speed_kmh": 60,
                },
            ),
            "5.4 hours of work",
            5,
        ),
        # On one day, to (1, 0), (1, 1) and (1, 2) and back from each: 2 + 2.8 + 4.5 km.
        (
            one_van(glass(3, days=(1,)), capacity=100, range_km=9, settings={"trips_per_truck": 3}),
            "9.3 km",
            9,
        ),
        (
            one_van(glass(35, truck_kinds=["van"]), [Truck("lorry")], stops_a_day=4),
            "where only van can go takes at least 5 stops",
            4,
        ),
        (
            one_van([Customer("a", x=1, y=0, organic=9, glass=9, fixed_days=(2,))]),
            "2 shifts of one stream each",
            1,
        ),
    ],
)
def test_a_fleet_that_cannot_do_the_work_is_refused_whichever_limit_stops_it(
    scenario, needed, room
):
    (reason,) = diagnose(scenario)
    assert f"{needed} a day" in reason
    assert f"manage {room}." in reason


def test_a_fleet_that_just_does_the_work_is_not_refused():
    assert diagnose(one_van(stops_a_day=5, litres_a_day=500)) == []


def test_the_peak_counts_only_days_that_can_be_used():
    assert peak_load(triangle(glass(10), working_days=(1, 4))) == (500, (1, 4))


@pytest.mark.parametrize(
    ("scenario", "fewest"),
    [
        (triangle(glass(14), depot_capacity=200), 1),
        (triangle(glass(15), depot_capacity=200), 2),
        (triangle(glass(15), with_depot(1, capacity=300), depot_capacity=200), 1),
        (triangle(glass(14), with_depot(1, capacity=10, status="open")), 2),
    ],
)
def test_fewest_depots_cover_the_busiest_day(scenario, fewest):
    assert fewest_depots(scenario) == fewest


@pytest.mark.parametrize("seed", range(40))
def test_no_scenario_with_kinds_and_hours_is_called_impossible_if_it_has_a_plan(seed):
    """Shifts and ranges are cut, so that the proofs have something to find."""
    scenario = with_settings(mixed(seed, customers=2), shift_hours=2.5 + seed % 4 / 2)
    trucks = [replace(truck, range_km=25 + seed) for truck in scenario.trucks]
    scenario = replace(scenario, trucks=trucks)
    assert not (diagnose(scenario) and math.isfinite(least_cost(scenario)))


@pytest.mark.parametrize("seed", range(30))
def test_no_fleet_is_refused_that_a_plan_shows_to_be_enough(seed):
    """Each limit is set to just what the plan uses."""
    settings = Settings.city(truck_capacity=2000, shared_tipping=seed % 2 == 1)
    plan = solve(generate(12, seed=seed, settings=settings), iterations=200, threads=1)

    def most(figure):
        return max(sum(map(figure, shift)) for shift in plan.shifts)

    truck = Truck(
        "van",
        count=max(Counter(shift[0].day for shift in plan.shifts).values()),
        range_km=most(lambda route: route.distance),
        litres_a_day=most(lambda route: route.load),
        stops_a_day=most(lambda route: len(route.stops)),
    )
    hours = most(lambda route: route.worked) / 60
    scenario = with_settings(plan.scenario, shift_hours=hours, break_minutes=0)
    assert diagnose(replace(scenario, trucks=[truck])) == []
