"""Today's routes, from their table to a priced plan."""

import math
from dataclasses import replace
from itertools import pairwise, permutations, starmap

import pytest

from plrp_core import (
    Customer,
    Depot,
    InputError,
    Scenario,
    Settings,
    Truck,
    generate,
    load_plan,
    read,
    solve,
    today,
)
from plrp_core.cli import main
from plrp_core.io.writers import customers_csv, depots_csv
from plrp_core.model.calls import Call
from plrp_core.model.check import admitted_rules
from plrp_core.model.costs import Trip, build_plan
from plrp_core.model.settings import PRESETS
from plrp_core.replanning.changes import diff
from plrp_core.samples import load_sample
from plrp_core.views.export import export
from tests.model.small import DEPOTS, OTHER, RUN, triangle

CORNERS = {"a": (3, 0), "b": (0, 4), "c": (3, 4)}
"""With depot d, a rectangle: 14 km round it, and 16 km in the order a, b, c and so across."""


def on_route(ordered=True, **call):
    return [
        Customer(id_, x=x, y=y, glass=400, today=(Call("R", order=n if ordered else None, **call),))
        for n, (id_, (x, y)) in enumerate(CORNERS.items())
    ]


def table(tmp_path, text, **options):
    (tmp_path / "routes.csv").write_text(text)
    return read(tmp_path / "routes.csv", propose_depots=1, crs="km", **options)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("accrual", ["even", "daily"])
def test_our_own_stops_read_back_as_the_same_plan(tmp_path, suffix, accrual):
    settings = replace(PRESETS["city"], accrual=accrual, cost_per_hour=30)
    town = generate(40, seed=2, settings=settings)
    slow = replace(town.customers[0], service_minutes=17.0, fixed_days=(1, 2, 5))
    plan = solve(replace(town, customers=(slow, *town.customers[1:])), iterations=500, threads=1)
    stops, depots, out = (tmp_path / name for name in (f"s{suffix}", "d.csv", "today.json"))
    stops.write_bytes(export(plan, suffix))
    depots.write_bytes(depots_csv(town.depots))
    options = ["--preset", "city", "--set", f"accrual={accrual}", "cost_per_hour=30"]
    options += ["--sheet", "Stops"] * (suffix == ".xlsx")
    assert main(["today", str(stops), "--depots", str(depots), *options, "--out", str(out)]) == 0
    again = load_plan(out)
    assert again.cost.total == pytest.approx(plan.cost.total, rel=1e-12)
    assert (diff(plan, again).changes, admitted_rules(again), again.run.filled_in) == ((), [], ())


def test_stops_read_back_with_their_tips_kinds_of_truck_and_hours(tmp_path):
    town = load_sample("transfer")
    early = replace(town.customers[0], opens="09:00", closes="10:00", truck_kinds=("van",))
    trucks = Truck("lorry"), Truck("van", capacity=6000, cost_per_km=1)
    settings = replace(town.settings, break_minutes=30)
    town = replace(town, customers=(early, *town.customers[1:40]), trucks=trucks, settings=settings)
    plan = solve(town, iterations=1000, threads=1)
    assert {route.truck_kind for route in plan.routes} == {"lorry", "van"}
    (stops := tmp_path / "stops.csv").write_bytes(export(plan, ".csv"))
    (sites := tmp_path / "sites.csv").write_bytes(depots_csv(town.depots))
    again = today(replace(read(stops, depots=sites), trucks=trucks, settings=settings))
    assert again.cost.total == pytest.approx(plan.cost.total, rel=1e-12)
    assert admitted_rules(again) == []


def test_a_written_table_keeps_each_of_a_customer_s_routes(tmp_path):
    calls = Call("A", order=0, days=(1, 3, 5), streams=("organic",)), Call("B", streams=(OTHER,))
    customers = (
        Customer("a", x=1, y=0, glass=400, organic=300, today=calls),
        Customer("z", x=2, y=0, glass=90),
    )
    assert table(tmp_path, customers_csv(customers).decode()).customers == customers


def test_a_given_order_is_driven_as_it_is():
    plan = today(triangle(on_route(days=(2,)), DEPOTS[:1]))
    assert [(r.day, r.stops, r.distance) for r in plan.routes] == [(2, ("a", "b", "c"), 16)]
    assert (plan.run.method, plan.run.filled_in) == ("today", ())


def test_an_order_that_is_not_given_is_the_shortest_and_is_said_to_be_assumed():
    plan = today(triangle(on_route(ordered=False, days=(2,)), DEPOTS[:1]))
    assert plan.distance == 14
    assert "does not give today’s order." in plan.run.filled_in[0]


def test_no_depot_or_order_would_have_made_today_cheaper():
    depots = [Depot("far", x=20, y=0), *DEPOTS]
    scenario = triangle(on_route(ordered=False), depots, opening_cost=10, cost_per_km=1)
    ways = [Trip(1, OTHER, d.id, order) for d in depots for order in permutations(CORNERS)]
    least = min(build_plan(scenario, [trip], RUN).cost.total for trip in ways)
    assert today(scenario).cost.total == pytest.approx(least)


def test_seven_stops_between_a_garage_and_a_tip_get_the_best_order():
    spots = {str(n): (n * 5 % 7, n * n % 5) for n in range(7)}
    customers = [
        Customer(id_, x=x, y=y, glass=1, today=(Call("R"),)) for id_, (x, y) in spots.items()
    ]
    sites = Depot("g", x=0, y=9, role="garage"), Depot("t", x=9, y=0, role="tip")
    ways = ([(0, 9), *order, (9, 0), (0, 9)] for order in permutations(spots.values()))
    least = min(sum(starmap(math.dist, pairwise(way))) for way in ways)
    assert today(triangle(customers, sites)).distance == pytest.approx(least)


def test_open_days_are_spread_so_that_one_truck_serves_two_routes():
    customers = [replace(c, today=(Call(c.id, order=1),)) for c in on_route()]
    assert today(triangle(customers, DEPOTS[:1], truck_cost=100)).trucks_owned.total() == 1


def test_an_overfull_route_unloads_where_that_costs_least_or_else_breaks_a_rule():
    """After a, the detour is 3 + 4 - 5 km, and after b, 4 + 5 - 3."""
    full = triangle(on_route(days=(1,)), DEPOTS[:1], truck_capacity=800, trips_per_truck=2)
    assert [route.stops for route in today(full).routes] == [("a",), ("b", "c")]
    once = today(replace(full, settings=replace(full.settings, trips_per_truck=1)))
    assert admitted_rules(once) == ["Route 1 carries 1,200.0 l, and a truck holds 800.0."]


def test_a_customer_on_no_route_is_named_and_not_priced():
    plan = today(triangle([*on_route(days=(1,)), Customer("z", x=9, y=9, glass=1)], DEPOTS[:1]))
    assert plan.distance == 16
    assert "leaves out 1 customer on no route" in plan.run.filled_in[-1]
    assert b"Non-organic: on no route" in export(plan, ".html")


def test_a_table_without_routes_or_with_an_unknown_depot_is_refused():
    with pytest.raises(InputError, match="--column route=HEADER"):
        today(triangle())
    with pytest.raises(InputError, match='"R" of today names the site "yard"'):
        today(triangle(on_route(depot="yard")))


def test_a_row_for_each_visit_makes_one_customer_with_those_visits(tmp_path):
    rows = "id,x,y,glass,route,order,route_days\nA,1,1,600,R1,2,Mon\nB,2,1,100,R1,1,Mon\n"
    plan = today(table(tmp_path, rows + "A,1,1,600,R2,1,Thu\n"))
    assert [(r.day, r.stops, r.load) for r in plan.routes] == [
        (1, ("B", "A"), 400),
        (4, ("A",), 300),
    ]
    assert admitted_rules(plan) == []


def test_route_names_that_a_spreadsheet_made_times_are_mended(tmp_path):
    rows = "id;x;y;glass;RUTA\n1;1;1;5;03:00 A.M.\n2;2;1;5;3 A\n3;2;2;5;3 B\n"
    assert [c.today[0].route for c in table(tmp_path, rows).customers] == ["3 A", "3 A", "3 B"]


def test_days_are_read_before_a_remark_that_names_no_other_day(tmp_path):
    rows = "id;x;y;glass;route;route_days\n1;1;1;5;R;Mon and Thu with holidays: morning\n"
    assert table(tmp_path, rows).customers[0].today[0].days == (1, 4)
    with pytest.raises(InputError, match="cannot be read"):
        table(tmp_path, rows.replace("with holidays:", "or else Fri"))


def test_buenos_aires_and_montevideo_give_their_routes(shared):
    files = shared / "real_files"
    options = {"propose_depots": 1, "default_waste": "paper"}
    bells = read(files / "ar_caba_campanas_verdes.csv", **options).customers
    assert not any(":" in customer.today[0].route for customer in bells)
    assert all(customer.today[0].order is not None for customer in bells)
    bins = read(files / "uy_montevideo_contenedores_utm.csv", crs="EPSG:32721", **options)
    assert bins.customers[0].today[0].days == (2, 4, 6)


def test_a_truck_that_is_not_named_is_the_cheapest_kind_that_holds_the_route():
    kinds = [("lorry", 5000, 3), ("van", 1500, 2), ("cart", 1000, 1)]
    trucks = [Truck(name, capacity=litres, cost_per_km=price) for name, litres, price in kinds]

    def kind(**call):
        scenario = replace(triangle(on_route(**call), DEPOTS[:1]), trucks=trucks)
        return today(scenario).routes[0].truck_kind

    assert (kind(), kind(kind="lorry")) == ("van", "lorry")
    with pytest.raises(InputError, match="none of the kinds: lorry, van and cart"):
        kind(kind="bus")


def unnamed_trucks(minutes, litres=100, routes="AB", **settings):
    """A stop for each letter, on that route on Monday, at the depot's door."""
    customers = [
        Customer(
            str(n), x=0, y=0, glass=litres, service_minutes=minutes, today=(Call(name, days=(1,)),)
        )
        for n, name in enumerate(routes)
    ]
    return Scenario(customers, DEPOTS[:1], Settings.city(unload_minutes=0, **settings))


@pytest.mark.parametrize(("minutes", "trucks"), [(225, 1), (226, 2)])
def test_routes_share_a_truck_only_if_that_leaves_time_for_the_break(minutes, trucks):
    """Of 480 minutes, 450 are for work."""
    plan = today(unnamed_trucks(minutes / 5, routes="AAAAABBBBB"))
    assert (plan.trucks_owned.total(), admitted_rules(plan)) == (trucks, [])


def test_routes_share_a_truck_only_within_the_limits_of_its_day():
    plan = today(replace(unnamed_trucks(5), trucks=[Truck("van", stops_a_day=1)]))
    assert (plan.trucks_owned.total(), admitted_rules(plan)) == (2, [])


def test_a_route_of_more_truckloads_than_a_shift_holds_is_shared_among_trucks():
    """Ten truckloads of 50 minutes each."""
    plan = today(unnamed_trucks(50, 4000, "A" * 10, truck_capacity=1000))
    assert (plan.trucks_owned.total(), admitted_rules(plan)) == (2, [])
    assert "shared among several trucks" in " ".join(plan.run.filled_in)


def test_a_break_that_no_truck_would_take_is_refused():
    with pytest.raises(InputError, match="set break_from and break_until to none"):
        today(unnamed_trucks(5, shift_start="22:00", break_from="11:00"))
