"""The Folium map as a page of its own, with no internet."""

import io
from dataclasses import replace

import pytest
from PIL import Image, ImageColor
from playwright.sync_api import expect

from plrp_core import Depot
from plrp_core.views.maps import layers
from plrp_core.views.maps.base_map import Tiles, base_map
from plrp_core.views.maps.layers import plan_layers, scenario_layers
from plrp_core.views.maps.marks import marks_layer
from plrp_core.views.maps.selection import Selection
from plrp_core.views.maps.side_by_side import side_by_side
from plrp_core.views.maps.sites import marking_layer
from plrp_core.views.palette import palette
from tests.views.plans import (
    AWKWARD_NAMES,
    benchmark_plan,
    in_a_row,
    named,
    on_the_globe,
    small_plan,
)


@pytest.fixture
def show(page, tmp_path):
    """Opens a map of these groups, and fails the test on any error in its scripts."""
    errors = []
    page.on("pageerror", lambda error: errors.append(error))

    def open_map(scenario, groups, **options):
        canvas = base_map(scenario, **{"tiles": None, **options})
        for group in groups:
            group.add_to(canvas)
        canvas.save(tmp_path / "map.html")
        page.goto((tmp_path / "map.html").as_uri())
        page.evaluate(f"() => {{ window.map = {canvas.get_name()} }}")

    yield open_map
    assert errors == []


def pixel_of(page, point):
    spot = page.evaluate("([east, north]) => map.latLngToContainerPoint([north, east])", [*point])
    return spot["x"], spot["y"]


def share_painted(page, start, end, colour):
    """How much of the straight line between two points has the colour."""
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    (x0, y0), (x1, y1), wanted = (
        pixel_of(page, start),
        pixel_of(page, end),
        ImageColor.getrgb(colour),
    )
    steps = [step / 200 for step in range(10, 190)]
    found = [picture.getpixel((int(x0 + (x1 - x0) * t), int(y0 + (y1 - y0) * t))) for t in steps]
    near = [max(abs(a - b) for a, b in zip(rgb, wanted, strict=True)) < 60 for rgb in found]
    return sum(near) / len(near)


@pytest.mark.parametrize("dark", [False, True])
def test_a_route_is_dotted_while_empty_and_has_its_streams_pattern_after(page, show, dark):
    plan, (organic, other) = small_plan(), palette(dark).streams
    show(plan.scenario, plan_layers(plan, Selection(day=1, streams=("organic",))), dark=dark)
    assert 0.1 < share_painted(page, (0, 0), (3, 0), organic) < 0.5
    assert 0.5 < share_painted(page, (3, 0), (3, 4), organic) < 0.85
    plan = benchmark_plan(4)
    show(plan.scenario, plan_layers(plan), dark=dark)
    assert share_painted(page, (300, 0), (0, 400), other) > 0.95


def test_the_legend_names_only_what_is_drawn(page, show):
    plan = small_plan()
    show(plan.scenario, plan_layers(plan, Selection(day=3)))
    expect(page.locator(".plrp-legend div")).to_have_text(
        [
            *("Organic", "Going to unload", "Driving empty"),
            *("Open depot", "Site not used", "Ruled out", "Not on these routes"),
        ]
    )


def test_rings_mark_customers_and_leave_them_to_be_pointed_at(page, show):
    plan = small_plan()
    show(plan.scenario, [*plan_layers(plan), marks_layer(plan.scenario, {"New": ["1"], "No": []})])
    expect(page.locator(".plrp-legend div:has(.plrp-key-ring)")).to_have_text(["New"])
    page.mouse.move(*pixel_of(page, (3, 0)))
    expect(page.locator(".leaflet-tooltip")).to_contain_text("Market")


def test_a_customer_has_a_slice_for_each_waste(page, show):
    scenario = on_the_globe(small_plan()).scenario
    show(scenario, scenario_layers(scenario))
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    x, y = pixel_of(page, scenario.customer_by_id["2"].point)
    wanted = [ImageColor.getrgb(palette(False).wastes[w]) for w in (0, 3)]
    assert [picture.getpixel((x + side, y)) for side in (3, -4)] == wanted


def test_pointing_tells_of_customers_depots_and_routes(page, show):
    plan = small_plan()
    show(plan.scenario, plan_layers(plan))
    for point, text in (
        ((3, 0), "Organic: Mon Wed"),
        ((0, 0), "Open depot with 2 trucks"),
        ((6, 1), "Site not used"),
        ((3, 2), "2 stops, 12.0 km"),
    ):
        page.mouse.move(*pixel_of(page, point))
        expect(page.locator(".leaflet-tooltip").last).to_contain_text(text)
        # Leaflet's canvas ignores moves until a timer has run, and this one runs after it.
        page.evaluate("new Promise(done => setTimeout(done, 50))")


def test_a_chosen_route_numbers_its_stops_apart_even_in_one_spot(page, show):
    plan = small_plan()
    first, second, third = plan.scenario.customers
    plan = replace(
        plan, scenario=replace(plan.scenario, customers=(first, replace(second, y=0), third))
    )
    show(plan.scenario, plan_layers(plan, Selection(route=0)))
    expect(page.locator(".plrp-stop")).to_have_text(["1", "2"])
    one, two = (stop.bounding_box() for stop in page.locator(".plrp-stop").all())
    assert one["x"] + one["width"] / 2 == pytest.approx(pixel_of(page, (3, 0))[0], abs=1)
    assert max(abs(one["x"] - two["x"]), abs(one["y"] - two["y"])) >= 15


def test_the_map_closes_in_on_a_small_route_and_goes_back_when_it_is_let_go(page, show):
    plan = small_plan()
    show(plan.scenario, plan_layers(plan))
    follow = "([choice, line]) => (plrp.follow(map, choice, line), map.getZoom())"
    fitted = page.evaluate("map.getZoom()")
    assert page.evaluate(follow, ["small", [[0, 0], [0.2, 0.2]]]) > fitted + 1
    assert page.evaluate(follow, ["none", []]) == fitted


def test_a_far_customer_does_not_keep_the_map_from_closing_in_on_a_route(page, show):
    town = small_plan().scenario
    far = replace(town.customers[0], id="far", x=300, y=200)
    plan = replace(small_plan(), scenario=replace(town, customers=(*town.customers, far)))
    show(plan.scenario, plan_layers(plan, Selection(customer="far")))
    choose = """view => {
        plrp.draw(L.featureGroup().addTo(map), map.plrp.kept.drawing, view);
        return map.getZoom();
    }"""
    fitted = page.evaluate("map.getZoom()")
    assert page.evaluate(choose, {"customer": "far", "route": 0}) > fitted + 1
    page.evaluate(choose, {"route": 0})
    page.evaluate(choose, {"customer": "far", "route": 0})
    assert page.evaluate("map.getBounds().contains([200, 300])")


def test_a_planar_scale_bar_is_in_km(page, show):
    plan = benchmark_plan(1)
    show(plan.scenario, plan_layers(plan))
    bar = page.locator(".leaflet-control-scale-line")
    pixels_a_km = (pixel_of(page, (300, 0))[0] - pixel_of(page, (0, 0))[0]) / 300
    km = float(bar.inner_text().removesuffix(" km"))
    assert bar.bounding_box()["width"] == pytest.approx(km * pixels_a_km, abs=2)


def test_tiles_come_from_the_given_url_with_their_credit(page, show, tmp_path):
    Image.new("RGB", (256, 256)).save(tmp_path / "tile.png")
    tiles = Tiles((tmp_path / "tile.png").as_uri() + "?{z}/{x}/{y}", "<b>Our</b> {{ tiles")
    show(on_the_globe(small_plan()).scenario, [], tiles=tiles)
    expect(page.locator(".leaflet-control-attribution")).to_have_text(tiles.attribution)


def test_tiles_are_asked_for_with_a_referrer_though_the_page_is_served_with_none(page):
    tiles = Tiles("http://127.0.0.1/tiles/{z}/{x}/{y}.png")
    html = base_map(on_the_globe(small_plan()).scenario, tiles=tiles).get_root().render()
    headers = {"Content-Type": "text/html", "Referrer-Policy": "no-referrer"}
    page.route("**/*", lambda route: route.fulfill(body=html, headers=headers))
    with page.expect_request("**/tiles/**") as asked:
        page.goto("http://localhost/private/map")
    assert asked.value.headers.get("referer") == "http://localhost/"


def test_an_aggregated_map_says_so(page, show, monkeypatch):
    monkeypatch.setattr(layers, "MOST_CUSTOMERS", 2)
    monkeypatch.setattr(layers, "MOST_LINE_POINTS", 2)
    plan = small_plan()
    show(plan.scenario, plan_layers(plan))
    expect(page.locator(".plrp-notice")).to_contain_text("3 customers are too many")
    expect(page.locator(".plrp-notice")).to_contain_text("4 routes are too many")
    expect(page.locator(".plrp-legend")).to_contain_text("Several customers")


def test_names_on_the_map_show_as_typed(page, show):
    name = " ".join(AWKWARD_NAMES)
    plan = named(small_plan(), name)
    show(plan.scenario, plan_layers(plan, Selection(customer="3")))
    page.mouse.move(*pixel_of(page, (3, 0)))
    expect(page.locator(".leaflet-tooltip b")).to_have_text([name, name])
    expect(page.locator(".plrp-depot")).to_have_text(name)
    assert page.evaluate("window.ran") is None


def test_names_of_sites_that_would_overlap_wait_for_a_closer_look(page, tmp_path):
    depots = tuple(Depot(str(x), name=f"Sorting centre {x}", x=x, y=0) for x in (0, 1, 2, 3, 4, 40))
    scenario = replace(small_plan().scenario, depots=depots)
    canvas = base_map(scenario, tiles=None, dark=False)
    marking_layer(scenario).add_to(canvas)
    canvas.save(tmp_path / "map.html")
    page.goto((tmp_path / "map.html").as_uri())
    expect(page.locator(".plrp-covered")).to_have_text(["Sorting centre 2", "Sorting centre 3"])
    page.evaluate(f"() => {{ {canvas.get_name()}.setView([0, 2], 6) }}")
    expect(page.locator(".plrp-covered")).to_have_text(["Sorting centre 40"])  # Out of sight.


def test_maps_side_by_side_draw_the_routes_that_their_switches_select_however_many(page):
    routes = "maps.map(map => map.plrp.scene.level() === 'routes' && map.plrp.scene.routes.length)"
    panel = side_by_side([("Small", small_plan()), ("Large", in_a_row(20))])
    page.set_content(panel.page("Two", None, dark=False))
    assert page.evaluate(routes) == [0, 0]
    page.get_by_text("Mon", exact=True).click()
    assert page.evaluate(routes) == [3, 120]  # A plan's own map would show areas for so many.
    page.get_by_text("All days").click()
    page.get_by_text("Non-organic").click()
    assert page.evaluate(routes) == [2, 0]
