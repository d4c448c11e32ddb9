"""Many stops to a route and dear trucks, as in a real city."""

from statistics import fmean

import pytest

from plrp_core import generate, solve
from plrp_core.model.judging.measures import overlap
from tests.search.cases import containers


def test_the_first_plan_is_near_to_a_searched_one():
    city = containers(1500)
    first, searched = (solve(city, iterations=steps, threads=2) for steps in (1, 100_000))
    assert searched.cost.total < first.cost.total < 1.2 * searched.cost.total
    assert first.trucks_owned.total() <= searched.trucks_owned.total() + 1


@pytest.mark.parametrize("allowed", [0.2, 2])
def test_compactness_gives_no_more_than_is_allowed_and_says_how_much(allowed):
    plan = solve(containers(1500, compactness=allowed), iterations=100_000, threads=2)
    cheapest = plan.run.history[-1][1]
    assert plan.run.compactness_cost == pytest.approx(plan.cost.total - cheapest, abs=1e-3)
    assert plan.run.compactness_cost <= allowed / 100 * plan.cost.running


def test_the_suggested_compactness_halves_the_overlap():
    plain, compact = (
        overlap(solve(containers(1500, compactness=allowed), iterations=150_000, threads=2))
        for allowed in (0, 2)
    )
    assert compact < plain / 2


def test_a_mid_sized_city_does_not_get_dearer():
    """Six seeds gave 7.70 to 7.75 M. A search with a fifth of these iterations gives 7.80 M."""
    city = generate(400, seed=11, depots=8)
    plans = [solve(city, iterations=100_000, threads=2, seed=seed) for seed in (1, 2, 3)]
    assert {(len(plan.open_depots), plan.trucks_owned.total()) for plan in plans} == {(1, 3)}
    assert fmean(plan.cost.running for plan in plans) < 7.78e6
