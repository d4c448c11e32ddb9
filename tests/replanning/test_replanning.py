import json
from dataclasses import replace

import pytest

from plrp_core import (
    ImpossibleError,
    InputError,
    Scenario,
    Settings,
    Truck,
    broken_rules,
    generate,
    load_plan,
    save_plan,
    solve,
)
from plrp_core.model.costs import Trip, build_plan, trips_of
from plrp_core.model.places import Customer, Depot
from plrp_core.model.settings import PRESETS
from plrp_core.replanning import by_hand
from plrp_core.replanning.by_hand import Stop
from plrp_core.replanning.changes import diff
from plrp_core.replanning.steady import steadied, suggested_change_cost
from plrp_core.views.text import difference, summary
from tests.model.small import DEPOTS, GLASS_TRIP, OTHER, RUN, plan_of, triangle

QUICK = {"iterations": 1500, "threads": 1}
APART = Trip(1, OTHER, "d", ("a",)), Trip(1, OTHER, "d", ("b",))
"""6 and 10 km, where one trip for both is 12."""


@pytest.fixture(scope="module")
def town():
    settings = PRESETS["city"]
    return solve(generate(50, seed=3, settings=settings), **QUICK)


def test_a_truck_with_another_number_is_no_change():
    old, new = plan_of(triangle(), *APART), plan_of(triangle(), *APART[::-1])
    assert old.routes != new.routes
    assert diff(old, new).changes == ()


def test_each_customer_counts_once_under_its_greatest_change():
    old = plan_of(triangle())
    new = plan_of(triangle(), Trip(2, OTHER, "d", ("a",)), Trip(1, OTHER, "e", ("b",)))
    found = diff(old, new)
    assert {kind: ids for kind, ids in found.customers().items() if ids} == {
        "days": ["a"],
        "depot": ["b"],
    }
    assert difference.affected(found).startswith("Of 2 customers, 1 get other days (50%) and 1")


@pytest.mark.parametrize(("price", "changes"), [(3.9, 1), (4.1, 0)])
def test_a_change_is_made_only_if_it_gains_more_than_its_price(price, changes):
    """Joining the trips saves 4 km at 1 a km, and puts one customer on another truck."""
    scenario = triangle(cost_per_km=1.0)
    start = plan_of(scenario, *APART)
    assert diff(start, steadied(plan_of(scenario), start, price)).disturbed == changes


def test_with_no_gain_nothing_changes():
    scenario = triangle(depots=DEPOTS[:1])
    start = plan_of(scenario, GLASS_TRIP._replace(day=4, stops=("b", "a")))
    assert solve(scenario, start=start, **QUICK).routes == start.routes


def test_a_dear_change_keeps_a_plan_that_the_search_could_better(town):
    worse = by_hand.reordered(town, Stop(0, town.routes[0].stops[0]), 2)
    again = solve(town.scenario, start=worse, change_cost=1e9, seed=2, **QUICK)
    assert diff(town, again).disturbed == 0
    assert again.run.method == "vns"


def test_a_cost_of_change_needs_a_start_and_the_default_method(town):
    with pytest.raises(InputError, match="needs a plan to start from"):
        solve(triangle(), change_cost=suggested_change_cost(town))
    with pytest.raises(InputError, match="knows nothing of a cost of change"):
        solve(triangle(), start=plan_of(triangle()), change_cost=1, method="paper")


def test_the_search_betters_the_rest_and_leaves_locked_routes_alone(town, tmp_path):
    """Small trucks make short trips, which still fit a shift when they are tangled."""
    small = replace(town.scenario, settings=town.scenario.settings.stating(compaction=1))
    town = solve(small, **QUICK)
    tangled = [t._replace(stops=t.stops[::2] + t.stops[1::2]) for t in trips_of(town)]
    start = build_plan(town.scenario, tangled, by_hand.BY_HAND)
    longest = {r.stream: i for i, r in sorted(enumerate(start.routes), key=lambda p: p[1].load)}
    save_plan(replace(start, locked=tuple(longest.values())), tmp_path / "locked.json")
    plan = solve(town.scenario, start=load_plan(tmp_path / "locked.json"), **QUICK)
    held = {(r.day, r.depot, r.stops) for r in map(start.routes.__getitem__, longest.values())}
    assert {(r.day, r.depot, r.stops) for r in map(plan.routes.__getitem__, plan.locked)} == held
    assert plan.cost.total < start.cost.total


def test_a_locked_route_that_breaks_a_rule_is_named():
    start = by_hand.with_lock(plan_of(triangle()), 1, True)
    assert start.routes[1].stops == ("a", "b")
    with pytest.raises(ImpossibleError, match="locked route from depot d on Monday is too full"):
        solve(triangle(truck_capacity=700), start=start, **QUICK)


def test_a_plan_changed_by_hand_is_priced_saved_and_shown_with_its_broken_rules(tmp_path):
    plan = plan_of(triangle(truck_capacity=700), *APART)
    edited = by_hand.moved_to_route(plan, [Stop(1, "a")], 2)
    assert edited.distance == plan.distance - 4
    save_plan(edited, path := tmp_path / "plan.json")
    document = json.loads(path.read_text())
    assert document["broken_rules"] == ["Route 2 carries 1,000.0 l, and a truck holds 700.0."]
    assert load_plan(path) == edited
    assert "break 1 rule: Route 2 carries" in summary.caveats(edited)[0]
    path.write_text(json.dumps(document | {"distance": 1}))
    with pytest.raises(InputError, match="distance is stated as 1"):
        load_plan(path)
    path.write_text(json.dumps(document | {"run": document["run"] | {"method": "vns"}}))
    with pytest.raises(InputError, match="Route 2 carries"):
        load_plan(path)


def test_stops_moved_to_a_day_share_a_truck_as_far_as_they_fit():
    stops = [Stop(1, "a"), Stop(2, "b")]
    for capacity, expected in ((1000, 1), (999, 2)):
        moved = by_hand.moved_to_day(plan_of(triangle(truck_capacity=capacity), *APART), stops, 2)
        assert [route.day for route in moved.routes].count(2) == expected
        assert broken_rules(moved) == []


def test_edits_that_make_no_sense_are_refused():
    plan = plan_of(triangle())
    with pytest.raises(InputError, match="visited twice on Wednesday"):
        by_hand.moved_to_day(plan, [Stop(0, "a")], 3)
    with pytest.raises(InputError, match="collects organic waste"):
        by_hand.moved_to_route(plan, [Stop(1, "b")], 0)
    with pytest.raises(InputError, match="Route 2 is locked"):
        by_hand.reordered(by_hand.with_lock(plan, 1, True), Stop(1, "b"), 1)


def test_a_reserve_keeps_part_of_each_truck_free():
    both = (Customer("a", x=1, y=0, glass=500), Customer("b", x=1, y=1, glass=450))
    trips = [Trip(1, OTHER, "d", ("a", "b"))]
    scenario = triangle(both, truck_capacity=1000, reserve=0.1)
    assert "900.0 beside its reserve" in broken_rules(build_plan(scenario, trips, RUN))[0]


@pytest.mark.parametrize("rule", [{"opens": "09:00", "closes": "09:30"}, {"truck_kinds": ("van",)}])
def test_a_lock_holds_beside_opening_hours_and_kinds_of_truck(rule):
    kept = Customer("kept", x=5, y=0, glass=100, **rule)
    others = [Customer(f"c{n}", x=5, y=n, glass=100) for n in (1, 2)]
    scenario = triangle([kept, *others], DEPOTS[:1], cost_per_km=1)
    trucks = (Truck("van", capacity=500), Truck("lorry")) if "truck_kinds" in rule else ()
    trips = [Trip(1, OTHER, "d", (customer.id,)) for customer in scenario.customers]
    start = by_hand.with_lock(build_plan(replace(scenario, trucks=trucks), trips, RUN), 0, True)
    plan = solve(start.scenario, start=start, **QUICK)
    assert [plan.routes[index].stops for index in plan.locked] == [("kept",)]
    assert len(plan.routes) == 2


def test_plans_of_other_horizons_are_weighed_over_the_new_one():
    """Joining the trips saves 4 km a week, however long the old plan was costed for."""
    old = plan_of(triangle(cost_per_km=1, weeks=520), *APART)
    new = plan_of(triangle(cost_per_km=1, weeks=2))
    assert diff(old, new).saving == pytest.approx(8)
    assert "saves USD 8.00 over 2 weeks" in difference.saving(old, new)


def test_one_more_customer_disturbs_hardly_anyone_at_the_suggested_price(town):
    scenario = town.scenario
    added = replace(generate(1, seed=9).customers[0], id="new")
    edited = replace(scenario, customers=(*scenario.customers, added))
    again = solve(edited, start=town, change_cost=suggested_change_cost(town), **QUICK)
    assert len(diff(town, again).customers()["days"]) <= 1


def at_the_door(minutes, **settings):
    """Ten stops for Monday that take no driving, of which a locked route has the first five."""
    customers = [
        Customer(str(n), x=0, y=0, glass=100, days=(1,), service_minutes=minutes) for n in range(10)
    ]
    scenario = Scenario(customers, DEPOTS[:1], Settings.city(unload_minutes=0, **settings))
    trips = [Trip(1, OTHER, "d", tuple(stops)) for stops in ("01234", "56789")]
    return replace(build_plan(scenario, trips, RUN), locked=(0,))


@pytest.mark.parametrize(("minutes", "trucks"), [(45, 1), (46, 2)])
def test_a_locked_route_s_truck_takes_more_work_as_far_as_the_break_allows(minutes, trucks):
    """Of 480 minutes, 450 are for work."""
    start = at_the_door(minutes)
    plan = solve(start.scenario, start=start, **QUICK)
    assert [plan.routes[index].stops for index in plan.locked] == [tuple("01234")]
    assert plan.trucks_owned.total() == trucks


def test_a_locked_route_needs_no_more_of_its_depot_than_it_unloads():
    start = at_the_door(5, depot_capacity=1000)
    assert solve(start.scenario, start=start, **QUICK).locked


@pytest.mark.parametrize(("minutes", "routes"), [(45, 1), (46, 2)])
def test_stops_moved_to_another_day_leave_time_for_the_break(minutes, routes):
    scenario = at_the_door(minutes).scenario
    scenario = replace(scenario, customers=[replace(c, days=None) for c in scenario.customers])
    trips = Trip(1, OTHER, "d", tuple("012345678")), Trip(2, OTHER, "d", ("9",))
    moved = by_hand.moved_to_day(build_plan(scenario, trips, RUN), [Stop(1, "9")], 1)
    assert (len(moved.routes), broken_rules(moved)) == (routes, [])


@pytest.mark.parametrize("to_day", [False, True])
def test_a_stop_joins_a_later_trip_as_it_is_driven_from_the_tip(to_day):
    """The second trip goes from the tip at x = 10 round a square, by p, n and q, in 8 km.

    From the garage at x = 0, n would seem to lie on the way to p.
    """
    points = {"first": (5, 0), "p": (10, 2), "q": (8, 0), "n": (8, 2)}
    customers = [Customer(id_, x=x, y=y, glass=100) for id_, (x, y) in points.items()]
    sites = Depot("g", x=0, y=0, role="garage"), Depot("t", x=10, y=0, role="tip")
    trips = [
        Trip(1, OTHER, "g", ("first",), truck=1, tip="t"),
        Trip(1, OTHER, "g", ("p", "q"), truck=1, tip="t"),
        Trip(2, OTHER, "g", ("n",), tip="t"),
    ]
    plan = build_plan(triangle(customers, sites, trips_per_truck=2), trips, RUN)
    plan, stops = by_hand.with_lock(plan, 0, True), [Stop(2, "n")]
    moved = (
        by_hand.moved_to_day(plan, stops, 1) if to_day else by_hand.moved_to_route(plan, stops, 1)
    )
    assert moved.routes[1].stops == ("p", "n", "q")


def test_a_stop_joins_no_route_that_would_then_find_its_tip_closed():
    """At 1 km a minute, either stop alone is unloaded after 20 minutes, and both after 40."""
    customers = [Customer(id_, x=x, y=0, glass=100) for id_, x in (("east", 10), ("west", -10))]
    sites = Depot("g", x=0, y=0, role="garage"), Depot("t", x=0, y=0, role="tip", closes="06:30")
    scenario = triangle(customers, sites, speed_kmh=60, shift_start="06:00", service_minutes=0)
    trips = Trip(1, OTHER, "g", ("east",), tip="t"), Trip(2, OTHER, "g", ("west",), tip="t")
    moved = by_hand.moved_to_day(build_plan(scenario, trips, RUN), [Stop(1, "west")], 1)
    assert ([route.stops for route in moved.routes], broken_rules(moved)) == (
        [("east",), ("west",)],
        [],
    )
