"""A real operation in the dashboard: transfer stations, and kinds of truck."""

from playwright.sync_api import expect

from plrp_core import Settings, generate, load_plan, save_plan, solve
from tests.browser.screen import Screen
from tests.browser.test_compare import site
from tests.studies.compare.towns import with_tips


def opened(page, url, scenario, folder):
    screen = Screen(page, url)
    save_plan(solve(scenario, iterations=200), folder / "plan.json")
    screen.open_plan(folder / "plan.json")
    screen.unfold("Advanced")
    screen.fill("iterations", 400)
    expect(page.get_by_role("spinbutton", name="Search time")).to_be_disabled()
    return screen


def type_into(screen, label, text):
    box = screen.page.get_by_role("textbox", name=label)
    box.fill(text)
    box.press("Enter")


def test_two_transfer_stations_are_compared(page, dashboard_url, tmp_path):
    screen = opened(page, dashboard_url, with_tips(), tmp_path)
    page.get_by_role("link", name="Compare").click()
    expect(screen.button("Try each number of tips")).to_be_visible()
    for name, station in (("East", "E"), ("Middle", "M")):
        screen.expect_text("Now 2 must open")
        site(screen, station).click()
        screen.expect_text("Now 3 must open")
        screen.button("Rule out the rest").click()
        screen.expect_text("open; no others")
        type_into(screen, "Name of the option", name)
        screen.part("solve_option", "button").click()
        if name == "East":
            screen.expect_text("“East” costs USD 55,100")  # 9,360 + 520 × 88 km.
            screen.button("Reset").click()
    screen.expect_text("“Middle” costs USD 13,500 less than “East”")  # 520 × (88 - 62) km.


def test_the_small_truck_takes_the_narrow_street(page, dashboard_url, tmp_path):
    settings = Settings.city(truck_capacity=40_000, compaction=1, payload=None)
    town = generate(12, depots=1, settings=settings)
    narrow = town.customers[0]
    screen = opened(page, dashboard_url, town, tmp_path)
    page.get_by_test_id("stSidebar").locator("summary").get_by_text("Trucks", exact=True).click()
    screen.button("Use several kinds of truck").click()
    type_into(screen, "Name of the kind", "small")
    expect(screen.part("kind_shown", "button").last).to_have_text("small")
    screen.fill("Body", 5000)

    page.get_by_role("link", name="Edit").click()
    screen.expect_text("Add customer")
    screen.wait_on_map("document.querySelector('.plrp-hint')")
    screen.click_on_map(narrow)
    screen.expect_text("Reached only by")
    page.locator("[class*=st-key-place_truck_kinds] button").get_by_text("small").click()
    expect(screen.button("Undo")).to_be_enabled()
    screen.part("plan", "button").first.click()

    screen.expect_text(" small) serves 12 customers")
    plan = load_plan(screen.download(".json"))
    assert plan.scenario.kind("small", "organic").capacity.litres == 5000
    assert {route.truck_kind for route in plan.routes if narrow.id in route.stops} == {"small"}
    assert "standard" in plan.trucks_by_kind
