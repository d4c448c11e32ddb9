"""Changing a plan on the map."""

from playwright.sync_api import expect

from plrp_core import save_plan, today
from plrp_core.samples import load_sample
from plrp_core.views.text.wording import money
from tests.browser.screen import Screen

ON_SCREEN = "([east, north]) => map.latLngToContainerPoint([north, east])"


def test_a_stop_is_moved_the_cost_changes_and_undo_takes_it_back(start_dashboard, page, tmp_path):
    plan = today(load_sample("today"))
    save_plan(plan, tmp_path / "plan.json")
    screen = Screen(page, start_dashboard(tmp_path / "plan.json") + "/edit")
    page.get_by_role("radio", name="Routes").click()
    cost = screen.part("hand_cost", "[data-testid=stMetricValue]")
    change = screen.part("hand_cost", "[data-testid=stMetricDelta]")
    expect(cost).to_have_text(before := money(plan.cost.total, "USD"))
    stop, far = (plan.scenario.customer_by_id[plan.routes[n].stops[0]] for n in (0, 3))

    screen.expect_routes(range(len(plan.routes)))
    screen.click_on_map(stop)
    screen.on_map(".plrp-handle").hover()
    frame = screen.part("stage", "iframe").bounding_box()
    there = screen.map.evaluate(ON_SCREEN, list(far.point))
    page.mouse.down()
    page.mouse.move(frame["x"] + there["x"], frame["y"] + there["y"], steps=5)
    page.mouse.up()
    expect(change).to_contain_text("USD")
    screen.button("Undo").click()
    expect(change).to_have_count(0)
    expect(cost).to_have_text(before)

    screen.choose("Move to a day", "Wednesday")
    screen.expect_text("Breaks 1 rule")
    screen.button("Undo").click()
    screen.expect_text("It keeps every rule.")
