import math
import threading
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from plrp_core import Depot, solve
from plrp_core.baselines.paper.codec import Codec
from plrp_core.baselines.paper.decoder import KeyEncoding
from plrp_core.baselines.paper.driver import Descent
from plrp_core.baselines.paper.neighbourhoods import DepotCombination, KeyExchange, PatternChange
from plrp_core.baselines.watch import Watch
from plrp_core.effort import Effort
from plrp_core.errors import InputError, NoPlanFoundError
from plrp_core.model.check import broken_rules
from plrp_core.model.costs import build_plan, trips_of
from plrp_core.model.plan import Run
from tests.baselines.cases import on_a_line, with_settings
from tests.model.small import papers_city

RUN = Run(method="paper", seed=1, seconds=0)
TO_THE_END = 10_000


def paper(scenario, iterations=TO_THE_END, **options):
    return solve(scenario, method="paper", iterations=iterations, **options)


def decoded(scenario, order):
    """The depot and stops of each route, with every depot open and every pickup on Monday."""
    encoding = KeyEncoding(
        np.array(order), np.ones(len(order), int), np.arange(len(scenario.depots))
    )
    return {(route.depot, route.stops) for route in Codec(scenario).plan(encoding, RUN).routes}


def test_routes_are_cut_in_key_order_when_the_truck_is_full():
    # 4 + 6 fills a truck exactly. Customer 1 would fit beside 2, but it comes after 4.
    scenario = on_a_line(3, 7, 4, 8, 6, truck_capacity=10)
    stops = {stops for _, stops in decoded(scenario, [2, 4, 1, 3, 0])}
    assert stops == {("3", "5"), ("2",), ("4",), ("1",)}


def test_a_route_goes_to_the_depot_nearest_its_centroid():
    # The stops' centroid is at km 2. "end" would make the shorter route: 4 km against 4.3.
    depots = [Depot("end", x=1, y=0), Depot("middle", x=2, y=0.6)]
    assert decoded(on_a_line(1, 1, 1, depots=depots), [0, 1, 2]) == {("middle", ("1", "2", "3"))}


@pytest.mark.parametrize("limit", [{"capacity": 11}, {"trucks": 1}])
def test_a_full_depot_passes_the_route_to_the_next_nearest(limit):
    depots = [Depot("far", x=30, y=0), Depot("next", x=9, y=0), Depot("near", x=0, y=0, **limit)]
    scenario = on_a_line(6, 6, depots=depots, truck_capacity=10)
    assert decoded(scenario, [0, 1]) == {("near", ("1",)), ("next", ("2",))}


@pytest.mark.parametrize("seed", range(5))
def test_the_decoders_cost_is_that_of_a_full_recount(seed):
    scenario = with_settings(
        papers_city(40, seed=seed, centre=(-33.4, -70.6)),
        depot_capacity=30_000,
        organic_share=0.1,
        route_cost=3,
        truck_cost=50,
        weeks=52,
    )
    codec = Codec(scenario)
    encoding = codec.random_start(np.random.RandomState(seed))
    plan = codec.plan(encoding, RUN)
    assert broken_rules(plan) == []
    assert codec.score(encoding) == (0, pytest.approx(plan.cost.total, rel=1e-12))


def test_the_descent_ends_where_no_neighbour_is_better():
    codec = Codec(with_settings(papers_city(14, depots=4), opening_cost=0.3))
    descent = Descent(codec, Watch(Effort(iterations=TO_THE_END), ""))
    assert descent.run()
    end, neighbours = descent.encoding, []
    for one, other in combinations(range(len(end.order)), 2):
        if codec.pickups[one].stream is codec.pickups[other].stream:
            order = end.order.copy()
            order[[one, other]] = order[[other, one]]
            neighbours.append(end._replace(order=order))
    for pickup, masks in enumerate(codec.masks):
        mine = np.arange(len(end.days)) == pickup
        neighbours += [end._replace(days=np.where(mine, mask, end.days)) for mask in masks]
    for count in range(1, 5):
        neighbours += [end._replace(depots=np.array(s)) for s in combinations(range(4), count)]
    assert min(map(codec.score, neighbours)) == (0, pytest.approx(descent.cost, abs=1e-9))


def tables_of(kind, scenario):
    codec, random = Codec(scenario), np.random.RandomState(1)
    return codec, kind(codec, random).moves(codec.random_start(random), lambda: math.inf)


def test_up_to_276_places_every_exchange_is_tried():
    codec, (moves,) = tables_of(KeyExchange, papers_city(240, depots=36))
    streams = [pickup.stream for pickup in codec.pickups]
    pairs = [[a, b] for a, b in combinations(range(len(streams)), 2) if streams[a] is streams[b]]
    assert moves.tolist() == pairs


@pytest.mark.parametrize("kind", [KeyExchange, PatternChange, DepotCombination])
def test_beyond_276_places_a_thousand_distinct_neighbours_are_sampled(kind):
    scenario = with_settings(papers_city(241, depots=36), depot_capacity=50_000)
    moves = next(tables_of(kind, scenario)[1])
    assert len(moves) == len(np.unique(moves, axis=0)) == 1000


@pytest.mark.parametrize("level", ["routes", "days", "depots"])
def test_one_level_improves_its_own_decision_and_no_other(level):
    codec = Codec(papers_city(30))
    descent = Descent(codec, Watch(Effort(iterations=TO_THE_END, levels=frozenset([level])), ""))
    start, cost = descent.encoding, descent.cost
    descent.run()
    changed = [not np.array_equal(*parts) for parts in zip(start, descent.encoding, strict=True)]
    assert changed == [level == each for each in ("routes", "days", "depots")]
    assert descent.cost < cost


def test_a_seed_repeats_its_plan_and_iterations_limit_it():
    scenario = papers_city(25)
    plan = paper(scenario, seed=3)
    assert plan.routes == paper(scenario, seed=3).routes != paper(scenario, seed=4).routes
    short = paper(scenario, iterations=2, seed=3)
    assert short.run.iterations == 2 < plan.run.iterations < TO_THE_END
    assert plan.cost.total < short.cost.total
    assert plan.run.history[-1][1] == pytest.approx(plan.cost.total, abs=1e-6)


def test_depots_keep_their_status():
    depots = [
        Depot("shut", x=1, y=0, status="closed"),
        Depot("kept", x=90, y=0, status="open"),
        Depot("free", x=0, y=0),
    ]
    plan = paper(on_a_line(1, 1, depots=depots, opening_cost=5))
    assert (plan.open_depots, plan.cost.total) == (("kept", "free"), 14)


def test_stop_gives_the_best_plan_so_far():
    cancel = threading.Event()
    plan = paper(papers_city(30), cancel=cancel, on_progress=lambda p: p.best_cost and cancel.set())
    assert (plan.run.stopped, plan.run.iterations) == (True, 0)


def test_routes_left_without_a_depot_are_reported():
    with pytest.raises(NoPlanFoundError, match=r"local optimum.*1 of the 3 visits"):
        paper(on_a_line(6, 6, 6, truck_capacity=10, trucks_per_depot=2))


@pytest.mark.parametrize(("name", "value"), [("shift_hours", 8), ("trips_per_truck", 2)])
def test_settings_that_the_paper_lacks_are_refused(name, value):
    with pytest.raises(InputError, match=f"{name} is {value}"):
        paper(on_a_line(1, **{name: value}))


@pytest.mark.parametrize("rule", [{"one_depot_per_customer": True}, {"accrual": "daily"}])
def test_a_rule_is_kept_that_the_plan_without_it_breaks(rule):
    free = with_settings(papers_city(30), opening_cost=0, truck_capacity=6000)
    ruled = with_settings(free, **rule)
    assert broken_rules(build_plan(ruled, trips_of(paper(free)), RUN))
    plan = paper(ruled)
    assert not broken_rules(plan)
    assert plan.run.history[-1][1] == pytest.approx(plan.cost.total)


def test_a_starting_plan_is_refused():
    scenario = on_a_line(1)
    with pytest.raises(InputError, match="starts at random"):
        paper(scenario, start=paper(scenario))


def test_too_many_places_are_refused():
    depots = [Depot(str(x), x=x, y=0) for x in range(5000)]
    with pytest.raises(InputError, match="this scenario has 5,001"):
        paper(replace(on_a_line(1), depots=depots))
