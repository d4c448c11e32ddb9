import pickle
import random
import re
import threading
from dataclasses import replace

import pytest

from plrp_core import Customer, Depot, ImpossibleError, Scenario, Settings, generate, solve
from plrp_core.cli.cures import as_options
from plrp_core.diagnosis.cures import cures
from plrp_core.diagnosis.refusal import diagnose
from plrp_core.language import language_of, retold, speaking
from plrp_core.model.trucks import Truck
from tests.diagnosis.test_diagnosis import glass
from tests.model.small import CUSTOMERS, DEPOTS, TEXTILES, triangle

MON_TO_SAT = (1, 2, 3, 4, 5, 6)
OWN = [replace(depot, capacity=120) for depot in DEPOTS]
SECOND_CLOSED = (DEPOTS[0], replace(DEPOTS[1], status="closed"))
GARAGE, TIP = replace(DEPOTS[0], role="garage"), replace(DEPOTS[1], role="tip")
RANGES = (None, 5)
NO_SHIFT, MID_SHIFT = "lift the limit on shifts", "take the break in the middle of the shift"
MARKET = "Customer b (Market)"


def market(**changes):
    return CUSTOMERS[0], replace(CUSTOMERS[1], **changes)


def fleet(*trucks, customers=CUSTOMERS):
    return replace(triangle(customers), trucks=trucks)


# Each `glass` customer has one load of 100 l a week, and there are two depots.
CASES = {
    "no depot": (triangle(depots=[]), ["add a candidate site amid the customers"]),
    "all closed": (triangle(depots=SECOND_CLOSED[1:]), ["stop ruling out Depot e"]),
    # Three loads a day pass the proof at 150, but one depot must take two, so 180 fails its trial.
    "lumps": (triangle(glass(21), depot_capacity=120), ["raise depot capacity to 300 l a day"]),
    "six days": (
        triangle(glass(14), depot_capacity=100, working_days=MON_TO_SAT),
        ["raise depot capacity to 240 l a day", "allow Sunday"],
    ),
    "own capacities": (
        triangle(glass(21), OWN),
        ["raise depot capacity to 300 l a day at every depot that has less"],
    ),
    "one closed": (
        triangle(glass(14), SECOND_CLOSED, depot_capacity=100),
        ["raise depot capacity to 240 l a day", "stop ruling out Depot e"],
    ),
    "no share left": (triangle(organic_share=0), ["keep no share for organic waste"]),
    "fleet": (
        triangle(glass(21), truck_capacity=100, trucks_per_depot=1),
        [
            "raise the fleet limit to 3",
            "allow a truck 3 trips a day",
            "raise truck capacity to 300 l",
        ],
    ),
    "small truck": (
        triangle(truck_capacity=550),
        ["raise truck capacity to 720 l", f"visit {MARKET} more often"],
    ),
    "three days": (
        triangle(working_days=(1, 2, 3)),
        ["allow Friday", "visit Customer a less often"],
    ),
    "fixed days": (
        triangle([replace(CUSTOMERS[1], fixed_days=(6, 7))], working_days=MON_TO_SAT),
        ["allow Sunday", f"let {MARKET} be visited on any working day"],
    ),
    # The market is an hour there and back.
    "far": (triangle(speed_kmh=10, shift_hours=0.75), ["lengthen the shift to 1.2 h", NO_SHIFT]),
    # The market's 600 l of glass weigh 135 kg.
    "heavy": (triangle(payload=100), ["raise the payload to 170 kg", f"visit {MARKET} more often"]),
    "heavy in all": (
        triangle(glass(21), payload=22.5, trucks_per_depot=1),
        ["raise the fleet limit to 3", "allow a truck 3 trips a day", "raise the payload to 68 kg"],
    ),
    "three days' waste": (
        triangle(
            [replace(CUSTOMERS[0], glass=0, organic=700)], truck_capacity=250, accrual="daily"
        ),
        ["raise truck capacity to 360 l", "visit Customer a more often"],
    ),
    "only tips": (triangle(depots=[TIP]), ["keep trucks at Tip e"]),
    "only garages": (
        triangle(depots=[GARAGE, replace(TIP, status="closed")]),
        ["stop ruling out Tip e", "let Garage d accept organic and non-organic waste"],
    ),
    "not accepted": (
        triangle(depots=[GARAGE, replace(TIP, accepts=["organic"])]),
        ["let Tip e accept non-organic waste"],
    ),
    "no way to unload": (
        triangle(depots=[GARAGE, replace(DEPOTS[1], trucks=0)]),
        [
            "let trucks unload at any depot",
            "raise the fleet limit to 2 at every depot that has less",
            "lift every limit on the number of trucks",
        ],
    ),
    "small tip": (
        triangle(glass(14), [GARAGE, TIP], depot_capacity=100),
        ["raise depot capacity to 240 l a day"],
    ),
    # 5 km to the market, 5 on to the tip, 30 minutes there, and 6 km home.
    "far tip": (
        triangle(depots=[GARAGE, replace(TIP, unload_minutes=30)], speed_kmh=10, shift_hours=2),
        ["lengthen the shift to 2.6 h", NO_SHIFT],
    ),
    "no such kind": (triangle(market(truck_kinds=["van"])), [f"let any truck reach {MARKET}"]),
    "not carried": (
        fleet(Truck("van", streams=["non_organic"])),
        ["let the truck van carry organic waste"],
    ),
    "narrow street": (
        fleet(Truck("van", capacity=500), Truck("lorry"), customers=market(truck_kinds=["van"])),
        [
            "raise the capacity of the truck van to 720 l",
            f"visit {MARKET} more often",
            f"let any truck reach {MARKET}",
        ],
    ),
    "too few of a kind": (
        fleet(Truck("van", capacity=100, count=2), customers=glass(21)),
        [
            "raise the count of the truck van to 4",
            "allow a truck 3 trips a day",
            "raise the capacity of the truck van to 300 l",
        ],
    ),
    "short range": (fleet(Truck("van", range_km=8)), ["raise the range of the truck van to 12 km"]),
    # The market is 12 minutes away.
    "closes early": (
        triangle(market(closes="06:00")),
        ["start the shift at 05:00", f"serve {MARKET} at any hour"],
    ),
    "opens late": (
        triangle(market(opens="15:00"), shift_hours=8),
        ["start the shift at 15:00", "lengthen the shift to 12 h", f"serve {MARKET} at any hour"],
    ),
    "tip closes early": (
        triangle(depots=[GARAGE, replace(TIP, closes="06:20")]),
        ["start the shift at 05:00", "keep Tip e open all day"],
    ),
    "break before the shift": (
        triangle(shift_start="13:00", break_minutes=30),
        [MID_SHIFT],
    ),
    "break after the shift": (
        triangle(shift_start="22:00", shift_hours=8, break_minutes=30),
        [MID_SHIFT],
    ),
    "break that can wait until all are home": (
        triangle(shift_hours=8, break_minutes=30, break_until="14:00"),
        [MID_SHIFT],
    ),
    # The market's hour fits the shift, but not with the break. From 1.4 h it ends before that.
    "far, with a break": (
        triangle(
            speed_kmh=10, shift_hours=1.2, break_minutes=30, break_from=None, break_until=None
        ),
        ["lengthen the shift to 1.7 h", NO_SHIFT],
    ),
    "night round": (
        triangle(glass(3, opens="21:30", closes="05:30"), shift_hours=8, break_minutes=30),
        [
            f"start the shift at 21:30 and {MID_SHIFT}",
            "lengthen the shift to 20 h",
            "serve 3 customers at any hour",
        ],
    ),
    "few stops a day": (
        fleet(Truck("van", count=1, stops_a_day=2), customers=glass(35)),
        [
            "raise the count of the truck van to 4",
            "let the truck van make 6 stops a day",
            "lift every limit on the number of trucks",
        ],
    ),
    # The market's 600 l leave 14.3% of the truck free.
    "reserve": (
        triangle(truck_capacity=700, reserve=0.3),
        [
            "lower the reserve to 14%",
            "raise truck capacity to 1,100 l",
            f"visit {MARKET} more often",
        ],
    ),
    "two obstacles": (
        triangle(truck_capacity=550, working_days=(1, 2, 3)),
        [
            "allow Friday and raise truck capacity to 720 l",
            "visit Customer a less often and raise truck capacity to 720 l",
        ],
    ),
}


def refusal(scenario):
    with pytest.raises(ImpossibleError) as caught:
        solve(scenario, method="exact")
    return caught.value


@pytest.mark.parametrize("name", CASES)
def test_a_few_cures_are_named_and_each_gives_a_plan(name):
    scenario, expected = CASES[name]
    error = refusal(scenario)
    assert [cure.text for cure in error.cures] == expected
    assert f"To cure this, {', or '.join(expected)}." in str(error)
    for cure in error.cures:
        assert solve(cure.scenario, iterations=300).routes


def hard_town(seed):
    draw = random.Random(seed)

    def some_days():
        return tuple(draw.sample(range(1, 8), draw.randint(1, 6)))

    customers = [
        Customer(
            str(number),
            x=draw.uniform(0, 20),
            y=0,
            organic=draw.choice((0, 900)),
            residual=draw.uniform(100, 3000),
            extra={"textiles": draw.choice((0, 800))},
            days=draw.choice((None, None, None, some_days())),
            fixed_days=draw.choice((None, None, None, some_days())),
        )
        for number in range(draw.randint(1, 9))
    ]
    depots = [
        Depot(
            f"D{number}",
            x=0,
            y=number,
            capacity=draw.choice((None, None, 0, 700)),
            trucks=draw.choice((None, None, 0, 1)),
            status=draw.choice(("candidate", "open", "closed")),
        )
        for number in range(draw.randint(0, 3))
    ]
    settings = Settings(
        truck_capacity=draw.choice((500, 2000)),
        depot_capacity=draw.choice((None, 600, 3000)),
        trucks_per_depot=draw.choice((None, 1)),
        organic_share=draw.choice((None, 0, 0.5, 1)),
        working_days=some_days(),
        shift_hours=draw.choice((None, 1)),
    )
    if seed % 2:
        streams = ((), (), ("organic",), ("residual", "textiles"))
        depots = [
            replace(d, role=draw.choice(("both", "garage", "tip")), accepts=draw.choice(streams))
            for d in depots
        ]
        settings = replace(
            settings,
            accrual="daily",
            payload=draw.choice((None, 60)),
            shared_tipping=draw.choice((False, True)),
        )
    trucks = []
    if seed % 3 == 2:
        trucks = [
            Truck(
                name, capacity=size, count=draw.choice((None, 0, 1)), range_km=draw.choice(RANGES)
            )
            for name, size in (("van", 100), ("lorry", None))
        ]
        hours = {"closes": draw.choice((None, "06:05")), "opens": draw.choice((None, "05:00"))}
        customers[0] = replace(customers[0], truck_kinds=["van"], **hours)
    if seed % 4 == 1:
        settings = Settings.city(
            **settings.stated,
            break_from=draw.choice((None, "15:00")),
            reserve=draw.choice((0, 0.5)),
        )
    return Scenario(customers, depots, settings, wastes=[TEXTILES], trucks=trucks)


@pytest.mark.parametrize("seed", range(60))
def test_a_hard_town_gets_cures_and_each_gives_a_plan(seed):
    if diagnose(scenario := hard_town(seed)):
        found = refusal(scenario).cures
        assert found
        for cure in found:
            # `replace` makes the pickups afresh, and the seed is not the trial's.
            assert solve(replace(cure.scenario), iterations=5000, threads=1, seed=7).routes


def test_a_cure_that_fails_its_trial_is_not_offered():
    assert cures(CASES["fleet"][0], lambda _: False, lambda: False) == []


def test_a_stop_ends_the_trials_and_leaves_the_reason():
    cancel = threading.Event()
    with pytest.raises(ImpossibleError, match="Too little fleet") as caught:
        solve(CASES["fleet"][0], cancel=cancel, on_progress=lambda _: cancel.set())
    assert len(caught.value.cures) <= 1


def test_a_city_past_its_depots_is_planned_after_the_cure():
    city = generate(300, depots=2, settings=Settings.city(depot_capacity=60_000))
    error = refusal(city)
    assert "default" not in str(error)
    assert solve(error.cures[0].scenario, iterations=3000).routes


def test_a_limit_is_a_default_if_nobody_stated_it_whatever_its_value():
    scenario = triangle(market(glass=20_000))
    assert "The truck capacity of 18,000 l is a default." in str(refusal(scenario))
    stated = replace(scenario, settings=scenario.settings.stating(truck_capacity=18_000))
    assert "default" not in str(refusal(stated))
    assert not refusal(scenario).cures[0].scenario.settings.is_ours("truck_capacity")


def test_visits_that_a_cure_cuts_stay_with_the_scenario():
    more_days, fewer_visits = refusal(CASES["three days"][0]).cures
    assert more_days.scenario.omissions == ()
    assert fewer_visits.scenario.omissions == (
        "To fit the working days, visits were cut for Customer a.",
    )


def test_a_customer_freed_of_its_fixed_days_keeps_its_visits():
    freed = refusal(CASES["fixed days"][0]).cures[1].scenario
    assert [pickup.visits for pickup in freed.pickups.values()] == [2]


def test_a_reserve_is_named_only_where_it_is_the_cause():
    assert "reserve, which keeps 30% of each truck free" in str(refusal(CASES["reserve"][0]))
    assert "reserve" not in str(refusal(triangle(truck_capacity=550, reserve=0.3)))


def test_a_break_in_mid_shift_is_given_as_options():
    error = refusal(CASES["break after the shift"][0])
    assert as_options(error) == ["  As options: --set break_from=none break_until=none"]


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"depot_capacity": 150}, "lift every limit on depot capacity"),
        (
            {"trucks_per_depot": 1, "truck_capacity": 150},
            "lift every limit on the number of trucks",
        ),
    ],
)
def test_what_only_an_exact_method_proves_has_a_cure_too(settings, expected):
    error = refusal(triangle(glass(3, days=(1,)), **settings))
    assert "exact method proved" in str(error)
    assert [cure.text for cure in error.cures] == [expected]
    assert solve(error.cures[0].scenario, method="exact").routes


def test_a_refusal_keeps_its_cures_across_processes():
    error = refusal(CASES["two obstacles"][0])
    again = pickle.loads(pickle.dumps(error))
    assert (str(again), again.cures) == (str(error), error.cures)


def in_spanish(text):
    with speaking(language_of("es")):
        return retold(text)


def test_a_refusal_and_its_cures_are_said_in_spanish_with_their_ids_as_typed():
    """As a number 1.5 would be 1,5, and as a waste glass would be vidrio."""
    customers = [Customer(id_, x=1, y=1, glass=1500.5) for id_ in ("1.5", "glass")]
    error = refusal(replace(triangle(customers), trucks=[Truck("paper", capacity=1000)]))
    assert in_spanish(pickle.loads(pickle.dumps(error)).message).splitlines() == [
        "Este escenario es imposible de planificar.",
        "Cliente 1.5: su recogida de no orgánicos es de 1.500,5 l por visita, 500,5 más de lo que "
        "cabe en cualquier camión que pueda hacerla (1.000,0). Lo mismo ocurre con 1 recogida "
        "más, en Cliente glass.",
        "Para resolverlo, puede subir la capacidad para el camión paper a 2.000 l, o bien "
        "visitar a 2 clientes con más frecuencia.",
    ]
    assert "Customer 1.5: its non-organic pickup is 1,500.5 l a visit" in str(error)


@pytest.mark.parametrize("case", CASES)
def test_no_english_is_left_in_a_refusal_in_spanish(case):
    error = refusal(CASES[case][0])
    said = in_spanish(error.message)
    assert not re.findall(r"\b(the|an?d|or|of|to|is|at|its|day|waste|none|Customer|Mon)\b", said)
    assert all(in_spanish(cure.text) in said for cure in error.cures)


def test_a_default_is_named_only_if_no_kind_of_truck_has_a_figure_of_its_own():
    scenario = triangle(market(glass=20_000))
    assert "is a default" in diagnose(replace(scenario, trucks=[Truck("lorry")]))[0]
    mixed = replace(scenario, trucks=[Truck("lorry"), Truck("van", capacity=100)])
    assert "default" not in diagnose(mixed)[0]
