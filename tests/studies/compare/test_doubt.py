"""Where a comparison goes on, where it stops, and what its options learn from each other."""

from dataclasses import replace

import pytest

from plrp_core import broken_rules, compare
from plrp_core.model.costs import Trip, build_plan, trips_of
from plrp_core.model.scenario import with_only
from plrp_core.studies.compare import tasks
from plrp_core.studies.compare.entry import Entry, Replicate
from plrp_core.studies.compare.file import decode_comparison, encode_comparison
from plrp_core.studies.compare.options import kept
from plrp_core.studies.compare.payback import Scales
from plrp_core.studies.compare.starts import moved_to
from plrp_core.views.text.comparison_summary import caveats
from plrp_core.views.text.comparison_tables import full_table
from tests.studies.compare.towns import RUN, by_hand, totals, two_villages, with_tips

LIMIT = 800


def served(scenario, site, trucks):
    """Both villages from one site: on two days by one truck, or on one day by two."""
    trips = [Trip(1, "non_organic", site, ("w",)), Trip(3 - trucks, "non_organic", site, ("e",))]
    return build_plan(scenario, trips, RUN)


@pytest.fixture
def script(monkeypatch):
    """Replaces the search by one that gets its number of trucks from `trucks(site, task)`."""

    def follow(trucks):
        def search(task, budget, *_):
            (site,) = (depot.id for depot in task.scenario.usable_depots)
            plan = served(task.scenario, site, trucks(site, task))
            run = replace(RUN, iterations=round(task.share * budget.iterations))
            return tasks.Found(plan.open_depots, trips_of(plan), run, plan.cost.total)

        monkeypatch.setattr(tasks, "search", search)

    return follow


def compared(sites, truck_cost, **how):
    town = two_villages(truck_cost=truck_cost)
    return compare(town, {site: [site] for site in sites}, iterations=LIMIT, **how)


def spent(comparison):
    """The share of the limit that each option took."""
    return {o.name: o.plan.run.iterations / LIMIT / o.budget.seeds for o in comparison.options}


def test_options_that_are_not_in_doubt_stop_after_a_quarter_of_the_limit(script):
    script(lambda site, task: 1)
    comparison = compared("WM", truck_cost=10)
    assert spent(comparison) == {"W": 0.25, "M": 0.25}
    assert not any(option.unsettled for option in comparison.options)


def test_an_option_whose_seeds_disagree_goes_on_and_is_called_unsettled(script):
    script(lambda site, task: 2 if site == "F" and task.seed % 2 else 1)
    comparison = compared("MF", truck_cost=10)
    assert spent(comparison) == {"M": 0.25, "F": 1}
    opened = decode_comparison(encode_comparison(comparison), "saved")
    assert list(full_table(Scales(opened))["unsettled"]) == [False, True]
    note = "“F” is unsettled: a longer search may change its cost by more than 1%."
    assert note in caveats(Scales(opened))


def test_an_option_that_still_gains_goes_on(script):
    script(lambda site, task: 1 if task.start else 2)
    comparison = compared("M", truck_cost=10)
    assert (spent(comparison), comparison["M"].unsettled) == ({"M": 0.5}, False)


def test_a_single_seed_takes_its_whole_limit(script):
    script(lambda site, task: 1)
    comparison = compared("M", truck_cost=10, seeds=1)
    assert (spent(comparison), comparison["M"].unsettled) == ({"M": 1}, False)


@pytest.mark.parametrize(("truck_cost", "share"), [(3, 0.25), (5, 1)])
def test_options_go_on_if_one_truck_would_turn_their_ranking(
    monkeypatch, script, truck_cost, share
):
    """W drives 4 km a week more than M."""
    script(lambda site, task: 1)
    monkeypatch.setattr(Entry, "doubt", 0.001)
    monkeypatch.setattr(Entry, "settled", property(lambda entry: entry.searches > 1))
    assert spent(compared("WM", truck_cost)) == {"W": share, "M": share}


def test_settled_options_go_on_while_they_tie_as_the_cheapest(script):
    """W and E both drive 44 km, and a truck more is 0.2% of that. F drives 116."""
    script(lambda site, task: 1 + task.seed % 2)
    comparison = compared("WEF", truck_cost=0.1)
    assert spent(comparison) == {"W": 1, "E": 1, "F": 0.25}
    assert not any(option.unsettled for option in comparison.options)


def test_a_fleet_that_one_option_reaches_is_tried_in_the_others(script):
    """Only the search of W finds one truck by itself. With it, M is the cheaper by 4 km."""

    def trucks(site, task):
        if task.start:
            return task.start.trucks_owned.total()
        return 1 if site == "W" else 2

    script(trucks)
    assert totals(compared("M", truck_cost=10)) == {"M": 9360 + 520 * 60}
    assert totals(compared("WM", truck_cost=10)) == {"W": 9360 + 520 * 54, "M": 9360 + 520 * 50}


def test_a_fleet_that_one_seed_reaches_is_tried_by_the_others(script):
    script(lambda site, task: task.start.trucks_owned.total() if task.start else task.seed)
    option = compared("M", truck_cost=10)["M"]
    assert (option.seed_totals, option.unsettled) == ((9360 + 520 * 50,) * 2, False)


def test_a_fleet_that_does_not_fit_is_tried_once(script):
    starts = []

    def trucks(site, task):
        starts.extend([task.start.trucks_owned.total()] if site == "F" and task.start else [])
        return 1 if site == "M" else 2

    script(trucks)
    comparison = compared("MF", truck_cost=10, seeds=1)
    assert (starts, comparison["F"].unsettled) == ([1, 2, 2], False)


def test_the_next_smaller_fleet_is_tried_first_and_none_below_one_that_failed():
    plan = by_hand("Middle", "M", "M").plan
    one, two, three, four = (replace(plan, cost=replace(plan.cost, trucks=n)) for n in (1, 2, 3, 4))
    replicate, option = Replicate(1, own=four, donors=[one, two, three]), kept("Middle", plan)
    assert replicate.smaller_fleet is three
    replicate.start(option)
    assert replicate.smaller_fleet is None
    replicate.own = three
    assert replicate.smaller_fleet is two


def test_each_truck_of_a_donor_moves_to_the_garage_that_suits_it():
    ends = by_hand("Ends", "W", "E").plan
    moved = moved_to(ends, served(two_villages(), "M", trucks=2))
    assert {route.stops: route.depot for route in moved.routes} == {("w",): "W", ("e",): "E"}
    assert moved_to(ends, served(two_villages(), "M", trucks=1)).trucks_owned.total() == 1


def test_a_donors_trips_unload_at_the_options_own_tips():
    def by_way_of(tip):
        trips = trips_of(served(two_villages(), "W", trucks=1))
        return build_plan(
            with_only(with_tips(), ["W", tip]), (t._replace(tip=tip) for t in trips), RUN
        )

    moved = moved_to(by_way_of("M"), by_way_of("F"))
    assert (moved.routes, broken_rules(moved)) == (by_way_of("M").routes, [])
