"""A run finds the smallest fleet from any side: a guess that is too small, or a wasteful start."""

import numpy as np
import pytest

from plrp_core import Customer, Depot, Scenario, Settings, solve
from plrp_core.model.bounds import least_peak, peak
from plrp_core.model.costs import Trip, build_plan
from plrp_core.model.places import Demand
from plrp_core.model.plan import Run
from plrp_core.search import run, tuning
from plrp_core.search.siting.fleets import Equipped
from plrp_core.search.stages import sites
from plrp_core.search.stages.fleet import fit_fleet
from tests.search.cases import containers


def street(stops):
    """Ten of its stops all but fill a shift."""
    stop = Demand(1, service_minutes=5.9)
    customers = [Customer(str(n), x=0.0001 * n, y=0, demand=stop) for n in range(stops)]
    settings = Settings(shift_hours=1, truck_cost=500, trips_per_truck=2, trucks_per_depot=None)
    return Scenario(customers, [Depot("D", x=0, y=0)], settings, horizon=1)


@pytest.fixture
def only_annealing(monkeypatch):
    monkeypatch.setattr(tuning, "ONE_DAY_BREEDING_STEPS", np.inf)
    monkeypatch.setattr(tuning, "FAIR_RACE", np.inf)


def fleets_held(monkeypatch, guess):
    """The trucks that are held after the stage, if the estimate guesses so many."""
    held = []

    def watched(attempt):
        fit_fleet(attempt)
        held.append(attempt.rounds.solution.trucks)

    monkeypatch.setattr(run, "STAGES", [watched if s is fit_fleet else s for s in run.STAGES])
    monkeypatch.setattr(sites, "equip", lambda *_: Equipped(0, np.array([[guess]])))
    solve(street(201), iterations=200_000, threads=1)
    return held


@pytest.mark.parametrize("guess", [15, 20, 21, 30])
def test_a_wrong_guess_ends_at_the_fleet_that_the_hours_need(only_annealing, monkeypatch, guess):
    assert fleets_held(monkeypatch, guess) == [21]


def test_the_spare_trucks_of_a_start_plan_are_given_up_in_a_short_run():
    city = containers(1500)
    tight = solve(city, iterations=100_000, threads=2)
    trips = [Trip(r.day, r.stream, r.depot, r.stops) for r in tight.routes]  # A truck for each.
    start = build_plan(city, trips, Run(method="vns", seed=0, seconds=0))
    assert start.trucks_owned.total() > tight.trucks_owned.total() + 1
    again = solve(city, iterations=100_000, threads=2, start=start, levels=["routes", "days"])
    assert again.trucks_owned.total() <= tight.trucks_owned.total()


def test_the_least_peak_is_that_of_the_best_mix_of_patterns():
    """Three visits from Monday to Saturday. No set of days shows how unevenly they must fall."""
    customer = Customer("c", x=0, y=0, residual=7000, residual_visits=3)
    settings = Settings(working_days=(1, 2, 3, 4, 5, 6), accrual="daily")
    (pickup,) = Scenario([customer], [Depot("D", x=0, y=0)], settings).pickups.values()
    litres = [
        [pickup.load_on(days, day).litres if day in days else 0 for day in range(1, 7)]
        for days in pickup.patterns
    ]
    parts = np.indices((59,) * 3).reshape(3, -1).T / 58
    mixes = np.column_stack([parts, 1 - parts.sum(axis=1)])
    best = (mixes[mixes[:, -1] >= -1e-12] @ litres).max(axis=1).min()
    assert least_peak([pickup], lambda p: p.load.litres) == pytest.approx(best)
    assert peak([pickup], lambda p: p.load.litres).load < 0.9 * best
