from dataclasses import replace

import pytest

from plrp_core import Settings, broken_rules, generate, solve
from plrp_core.search import regions, schedule
from plrp_core.search.excerpt import Excerpt
from tests.search.cases import random_scenario

TOWNS = generate(150, seed=3, settings=Settings(depot_capacity=25_000))


@pytest.fixture(params=["areas", "streams"])
def excerpts(request, monkeypatch):
    """Lets even a small plan be cut into regions, and collects them."""
    made = []

    def excerpt(*arguments):
        made.append(Excerpt(*arguments))
        return made[-1]

    if request.param == "areas":
        monkeypatch.setattr(schedule, "REGION_DEPOTS", 1)
        monkeypatch.setattr(schedule, "REGION_VISITS", 1)
    monkeypatch.setattr(schedule, "STREAM_STEPS", 1000 if request.param == "streams" else 0)
    monkeypatch.setattr(regions, "Excerpt", excerpt)
    return made


def test_plans_joined_from_regions_keep_the_rules_and_cost_what_was_booked(excerpts):
    divided = 0
    for seed in range(40):
        scenario = random_scenario(seed)
        depots = [replace(depot, status="open") for depot in scenario.depots]
        excerpts.clear()
        plan = solve(replace(scenario, depots=depots), iterations=2000, threads=2 + seed % 2)
        assert broken_rules(plan) == []
        assert plan.run.history[-1][1] == pytest.approx(plan.cost.total, abs=1e-3)
        assert plan.run.iterations <= 2000
        divided += bool(excerpts)
    assert divided >= 15


def test_the_regions_of_a_round_share_the_visits_out(excerpts):
    plan = solve(TOWNS, iterations=2000, threads=2)
    visits = sum(len(route.stops) for route in plan.routes)
    assert sum(excerpt.visits for excerpt in excerpts[:2]) == visits
    assert max(excerpt.visits for excerpt in excerpts) < 0.7 * visits


def test_regions_improve_a_plan_and_do_so_repeatably(excerpts):
    options = {"threads": 2, "levels": ["routes", "days"]}
    first, again = (solve(TOWNS, iterations=40_000, **options) for _ in range(2))
    assert excerpts
    assert first.routes == again.routes
    assert first.distance < 0.85 * solve(TOWNS, iterations=1, **options).distance
