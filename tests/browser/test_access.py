"""What axe-core finds, and what the keyboard reaches."""

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from playwright.sync_api import expect

from plrp_core import save_plan
from plrp_core.views.export.report import report
from tests.browser.screen import AT_REST, Screen
from tests.views.plans import on_the_globe, small_plan, tipping

SERIOUS = """async () => (await axe.run(document, { iframes: false })).violations
    .filter(({ impact }) => ["serious", "critical"].includes(impact))
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 150)}`))"""
MOST_TABS = 80


def serious_faults(page):
    faults = []
    for frame in page.frames:
        frame.evaluate(AXE_SCRIPT)
        faults += frame.evaluate(SERIOUS)
    return faults


def tab_to(page, target):
    for _ in range(MOST_TABS):
        page.keyboard.press("Tab")
        if target.evaluate("each => each === document.activeElement"):
            return
    pytest.fail(f"The Tab key does not reach {target}.")


@pytest.fixture
def plan_file(tmp_path):
    save_plan(small_plan(), tmp_path / "plan.json")
    return tmp_path / "plan.json"


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_no_page_has_a_serious_fault(new_page, dashboard_url, plan_file, scheme):
    screen = Screen(new_page(color_scheme=scheme), dashboard_url)
    screen.open_plan(plan_file)
    for name in ("Plan", "Compare", "Projects"):
        screen.page.get_by_role("link", name=name).click()
        if name == "Projects":
            screen.expect_text("Open now")
        else:
            mark = ".plrp-depot" if name == "Plan" else ".plrp-site"
            expect(screen.on_map(mark).first).to_be_attached()
        screen.page.mouse.move(0, 0)
        screen.page.wait_for_function(AT_REST)
        assert serious_faults(screen.page) == [], name


def test_the_report_has_no_serious_fault(page, tmp_path):
    (tmp_path / "report.html").write_bytes(report(on_the_globe(tipping(small_plan()))))
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator(".plrp-depot").first).to_be_visible()
    assert serious_faults(page) == []


def test_the_keyboard_works_the_map_and_marks_a_site(page, dashboard_url, plan_file):
    screen = Screen(page, dashboard_url)
    screen.open_plan(plan_file)
    tab_to(page, screen.on_map(".plrp-play"))
    page.keyboard.press("Enter")
    expect(screen.on_map(".plrp-player")).to_be_visible()
    tab_to(page, screen.button("Compare with other choices"))
    page.keyboard.press("Enter")
    screen.expect_title("Compare depots")
    tab_to(page, screen.on_map('[aria-label="North yard"]'))
    page.keyboard.press("Enter")
    screen.expect_text("Now 1 must open")
