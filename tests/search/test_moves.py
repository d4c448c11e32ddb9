"""Each move's predicted change in value equals a recount from the routes alone."""

import math
from collections import Counter

import pytest

from plrp_core.effort import Level
from plrp_core.model.costs import build_plan
from plrp_core.model.plan import Run
from plrp_core.search.encoding import Encoding
from plrp_core.search.kernels.edits import take_out
from plrp_core.search.kernels.insertion import make_offer, take_offer
from plrp_core.search.kernels.jit import entry
from plrp_core.search.kernels.state import State, value, visit_of
from plrp_core.search.trial import Start, Trial
from tests.search.cases import random_scenario

NO_MOVES = dict.fromkeys(["day_rate", "swap_rate", "rehome_rate", "dissolve_rate", "probes"], 0)
MOVES = {
    "strings": {},
    "strings beside neighbours": {"full_scan": 0},
    "new patterns": {"day_rate": 1},
    "swapped days": {"swap_rate": 1},
    "rehomed routes": {"rehome_rate": 1},
    "dissolved routes": {"dissolve_rate": 1},
    "2-opt and 2-opt*": {"probes": 20},
}


def trial_with(seed, **tuning):
    encoding = Encoding(random_scenario(seed))
    trial = Trial.built(encoding, Start(tuple(range(len(encoding.depots)))), set(Level), seed)
    for name, setting in tuning.items():
        setattr(trial.state.tuning, name, setting)
    trial.state.tuning.price_step = 0
    trial.state.limits["price"] = trial.state.limits["base"]
    return trial


def recount(trial):
    """The running cost, the penalty and the number of limits broken, by way of a plan."""
    scenario, state = trial.encoding.scenario, trial.state
    settings = scenario.settings
    plan = build_plan(
        scenario, trial.encoding.trips(trial.current()), Run(method="", seed=0, seconds=0)
    )
    for key, pickup in scenario.pickups.items():
        assert plan.collection_days[key] in pickup.patterns
    for (depot, _, _), out in plan.trucks_out.items():
        assert out <= scenario.truck_limit(scenario.depot_by_id[depot])
    intake, worked, trips = Counter(), Counter(), Counter()
    for route in plan.routes:
        stream = None if settings.organic_share is None else route.stream
        intake[scenario.depot_by_id[route.depot], stream, route.day] += route.load
        worked[route.depot, route.stream, route.day, route.truck] += route.duration
        trips[route.depot, route.stream, route.day, route.truck] += 1
    assert max(trips.values()) <= settings.trips_per_truck
    excesses = (
        [route.load - settings.truck_capacity for route in plan.routes],
        [load - scenario.capacity(depot, stream) for (depot, stream, _), load in intake.items()],
        [minutes - 60 * (settings.shift_hours or math.inf) for minutes in worked.values()],
    )
    broken = [[excess for excess in kind if excess > 1e-6] for kind in excesses]
    penalty = sum(
        limit["price"] * (excess + limit["breach"])
        for limit, kind in zip(state.limits, broken, strict=True)
        for excess in kind
    )
    for (depot, stream), owned in plan.trucks_owned.items():
        quiet = sum(plan.trucks_out[depot, stream, day] < owned for day in scenario.days)
        penalty -= state.problem.truck_price * state.tuning.levelling * quiet / scenario.horizon
    return plan.cost.running, penalty, [len(kind) for kind in broken]


@pytest.mark.parametrize("move", MOVES)
def test_the_books_agree_with_a_recount_after_each_move(move):
    changed = 0
    for seed in range(16):
        trial = trial_with(seed, **NO_MOVES | MOVES[move])
        state = trial.state
        cost, penalty, _ = recount(trial)
        for temperature in (0.1, 1.0, 30.0):  # From mostly undone to mostly kept.
            booked, before = state.penalty, (cost, penalty)
            trial.advance(30, temperature, temperature)
            cost, penalty, broken = recount(trial)
            assert state.cost == pytest.approx(cost, abs=1e-4)
            assert state.penalty - booked == pytest.approx(penalty - before[1], abs=1e-4)
            assert state.limits["broken"].tolist() == broken
            changed += cost != before[0]
    assert changed > 20


@entry
def reinsert(state: State, pickup: int, day: int) -> tuple[float, float]:
    state.journal_size = 0
    take_out(state, visit_of(state, pickup, day))
    before, offered = value(state), make_offer(state, pickup, day, math.inf)
    take_offer(state, pickup, day)
    return offered, value(state) - before


@pytest.mark.parametrize("full_scan", [0, 1000])
def test_an_insertion_costs_what_was_offered(full_scan):
    for seed in range(30):
        trial = trial_with(seed, full_scan=full_scan)
        trial.advance(50, 30.0, 30.0)
        for pickup, days in enumerate(trial.state.days.tolist()):
            offered, paid = reinsert(trial.state, pickup, days.bit_length() - 1)
            assert offered == pytest.approx(paid, abs=1e-6)
