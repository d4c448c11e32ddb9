import threading
from dataclasses import replace
from itertools import combinations

import pytest

from plrp_core import Comparison, InputError, broken_rules, compare, generate, solve
from plrp_core.model.scenario import with_only
from plrp_core.model.settings import PRESETS
from plrp_core.samples import load_sample
from plrp_core.studies.compare.options import Budget
from plrp_core.studies.compare.payback import Scales, noise
from plrp_core.studies.compare.sharing import restated, shared
from plrp_core.studies.compare.study import extend
from tests.studies.compare.towns import QUICK, by_hand, middle_and_ends, totals, two_villages


def test_each_option_opens_just_its_depots():
    comparison = compare(two_villages(), {"Middle": ["M"], "Ends": ["W", "E"]}, **QUICK)
    assert totals(comparison) == {"Middle": 30_160, "Ends": 20_800}
    assert comparison["Ends"].plan.open_depots == ("W", "E")


def test_a_sweep_goes_two_past_the_cheapest_and_pays_for_idle_depots():
    comparison = compare(two_villages(), sweep=True, **QUICK)
    assert totals(comparison) == {
        "1 depot": 30_160,
        "2 depots": 20_800,
        "3 depots, 1 idle": 20_800 + 9360,
        "4 depots, 2 idle": 20_800 + 2 * 9360,
    }
    assert not any(map(broken_rules, comparison.solved.values()))


def test_a_sweep_stops_where_more_depots_cannot_pay():
    names = compare(two_villages(weeks=1), **QUICK).names
    assert names == ["1 depot", "2 depots", "3 depots, 1 idle"]


def test_a_sweeps_name_follows_its_idle_depots_unless_the_user_gave_it():
    """E is idle, until the option takes over the routes of one that uses both W and E."""
    lazy = replace(by_hand("2 depots", "W", "W", idle="E"), scenario=two_villages(), depot_count=2)
    named = shared(Comparison((lazy,), baseline="2 depots"))
    assert (named.names, named.baseline) == (["2 depots, 1 idle"], "2 depots, 1 idle")
    assert named.ready_to_sweep(two_villages(weeks=1)).names == []
    assert shared(named.with_options([by_hand("Ends", "W", "E")])).names == ["2 depots", "Ends"]
    assert shared(named.renamed("2 depots, 1 idle", "Mine")).names == ["Mine"]


def test_a_sweep_starts_at_the_fewest_depots_and_respects_their_marks():
    town = two_villages(depot_capacity=1000, working_days=(1,))
    west, middle, east, far = town.depots
    town = replace(town, depots=(west, middle, replace(east, status="closed"), far))
    opened = [plan.open_depots for plan in compare(town, **QUICK).solved.values()]
    assert opened == [("W", "M"), ("W", "M", "F")]


def test_an_impossible_option_stays_listed_with_its_reason():
    town = two_villages(shift_hours=1)  # 25 km in a shift, and from W the east is 42 there and back
    comparison = compare(town, {"West": ["W"], "Middle": ["M"]}, **QUICK)
    assert comparison.names == ["West", "Middle"]
    assert list(comparison.solved) == ["Middle"]
    assert "Customer e" in comparison["West"].reason
    assert "out of reach" in comparison["West"].reason


def test_an_impossible_sweep_says_why():
    (option,) = compare(two_villages(truck_capacity=500), **QUICK).options
    assert "more than a truck holds" in option.reason


def test_an_option_may_be_a_scenario_or_a_plan():
    plan = by_hand("Far", "F", "F").plan
    options = {"Kept": plan, "Dear fuel": two_villages(cost_per_km=2)}
    comparison = compare(two_villages(), options, **QUICK)
    assert comparison["Kept"].plan is plan
    assert totals(comparison)["Dear fuel"] == 18_720 + 520 * 8


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"options": {"A": ["W", "X"]}}, "Option 'A': There is no depot with the id 'X'"),
        ({"options": {" ": ["W"]}}, "needs a name"),
        ({"options": {"A": ["W"], "A ": ["E"]}}, "already an option named 'A'"),
        ({"seeds": 0}, "seeds must be at least 1"),
        ({"seconds": 1}, "not by both"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        compare(two_villages(), **QUICK, **arguments)


def test_an_option_takes_over_the_cheaper_routes_of_one_with_fewer_depots():
    poor = by_hand("More", "F", "F", idle="M")
    after = shared(Comparison((by_hand("Middle", "M", "M"), poor)))
    assert totals(after) == {"Middle": 30_160, "More": 30_160 + 9360}
    assert after["More"].plan.open_depots == ("M", "F")


def test_routes_are_not_shared_between_different_problems():
    poor = by_hand("More", "F", "F", idle="M", speed_kmh=30)
    assert shared(Comparison((by_hand("Middle", "M", "M"), poor)))["More"].plan is poor.plan


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_one_more_depot_never_runs_dearer_however_poor_the_search(seed):
    city = generate(40, seed=seed, depots=5, settings=PRESETS["city"])
    nested = {str(size): [f"D{n + 1}" for n in range(size)] for size in range(1, 6)}
    comparison = compare(city, nested, sweep=True, iterations=10, seed=seed)
    for options in ([comparison[name] for name in nested], comparison.sweep):
        running = [round(o.plan.cost.running - o.plan.cost.sites, 4) for o in options]
        assert running == sorted(running, reverse=True)


def test_options_in_doubt_get_the_whole_limit_and_noise_comes_from_the_seeds():
    city = generate(60, depots=4, settings=PRESETS["paper"])
    comparison = compare(city, {"A": ["D1"], "B": ["D2", "D3"]}, iterations=200, seeds=3)
    assert [plan.run.iterations for plan in comparison.solved.values()] == [600, 600]
    for option in comparison.options:
        assert option.unsettled
        assert len(set(option.seed_totals)) == 3
        assert option.plan.cost.total == min(option.seed_totals)
    assert noise(comparison) > 0
    assert noise(compare(city, {"A": ["D1"]}, iterations=200, seeds=1)) is None


def test_solving_again_keeps_the_names_and_never_costs_more():
    city = generate(60, depots=4, settings=PRESETS["paper"])
    first = compare(city, iterations=2000).renamed("1 depot", "Today")
    again = extend(first, [], Budget(iterations=2, seed=7), sweep=city)
    assert again.names == first.names
    assert all(totals(again)[name] <= total for name, total in totals(first).items())


def test_progress_rises_over_the_whole_batch():
    seen = []
    compare(two_villages(), on_progress=seen.append, **QUICK)
    fractions = [progress.fraction for progress in seen]
    assert fractions == sorted(fractions)
    assert (fractions[0], fractions[-1]) == (0, pytest.approx(1))
    assert seen[-1].best_cost == pytest.approx(20_800)


def test_stopping_keeps_finished_options_and_the_best_so_far():
    cancel = threading.Event()
    asked = [replace(by_hand(name, name, name), plan=None) for name in "WEF"]
    comparison = extend(
        middle_and_ends(),
        asked,
        Budget(iterations=10**12, seeds=64),
        on_progress=lambda progress: progress.stage.startswith("Solving") and cancel.set(),
        cancel=cancel,
    )
    assert totals(comparison) == {"Middle": 30_160, "Ends": 20_800, "W": 9360 + 520 * 44}
    assert [plan.run.stopped for plan in comparison.solved.values()] == [False, False, True]
    assert comparison["F"].reason == "Stopped before this option had a plan."


def test_a_plan_is_restated_only_in_a_scenario_that_allows_it():
    plan, town = by_hand("Ends", "W", "E").plan, two_villages()
    assert restated(plan, town).scenario is town
    assert restated(plan, with_only(town, ["W"])) is plan
    assert restated(plan, two_villages(weeks=1)) is plan


def test_the_ranking_is_that_of_every_subset_solved_to_optimality():
    settings = replace(PRESETS["paper"], opening_cost=6000, cost_per_km=1, weeks=260)
    town = generate(6, seed=4, centre=None, radius_km=30, depots=3, settings=settings)
    ids = list(town.depot_by_id)
    subsets = {"+".join(some): some for size in (1, 2, 3) for some in combinations(ids, size)}
    proven = {name: solve(with_only(town, ids), method="exact") for name, ids in subsets.items()}
    assert {plan.run.status for plan in proven.values()} == {"optimal"}
    optimum = {name: plan.cost.total for name, plan in proven.items()}

    comparison = compare(town, subsets, iterations=10_000)
    assert Scales(comparison).ranking == sorted(optimum, key=optimum.get)
    assert totals(comparison) == pytest.approx(optimum)
    swept = compare(town, sweep=True, iterations=10_000)
    best = [min(optimum[n] for n in subsets if len(subsets[n]) == size) for size in (1, 2, 3)]
    assert list(totals(swept).values()) == pytest.approx(best)


@pytest.mark.slow
def test_in_the_sample_two_depots_win_over_ten_years_and_lose_over_one():
    """The options are two trucks' price apart, so each search needs time to settle its fleet."""
    comparison = compare(load_sample("region"), iterations=200_000, seeds=1)
    assert comparison.names[0] == Scales(comparison, weeks=52).ranking[0] == "1 depot"
    assert Scales(comparison, weeks=520).ranking[0] == "2 depots"
