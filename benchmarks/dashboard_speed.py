"""How long a visitor waits for the dashboard's map, in headless Chromium with no internet.

python benchmarks/dashboard_speed.py [PLAN.json]

Without a plan file it plans a generated city. Run it on an idle machine; it fails if a target is
missed.
"""

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from plrp_core import Plan, Settings, generate, load_plan, save_plan, solve

HOST = "127.0.0.1"
REPEATS = 3
CUSTOMERS = 5000
COLOURINGS = ("stream", "truck", "day", "fill", "depot")
# Leaflet paints its canvas in the frame after the layers are added, hence the two frames' wait.
PAINTED = """async (wanted) => {
  const shown = () => {
    const map = document.querySelector(".st-key-stage iframe")?.contentWindow?.map;
    const { customers, routes, view, colouring } = map?.plrp?.scene ?? {};
    const day = view?.day;
    return { customers: customers?.size, routes: routes?.length, day, colouring: colouring?.name };
  };
  const frame = () => new Promise(requestAnimationFrame);
  const deadline = performance.now() + 60000;
  while (Object.entries(wanted).some(([name, value]) => shown()[name] !== value)) {
    if (performance.now() > deadline) throw Error("The map was not drawn.");
    await frame();
  }
  await frame();
  await frame();
}"""


@contextmanager
def dashboard() -> Iterator[Page]:
    folder = tempfile.TemporaryDirectory()
    store = f"--store={Path(folder.name, 'projects.sqlite')}"
    command = [sys.executable, "-m", "plrp_core", "dashboard", "--host", HOST, store]
    offline = f"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE {HOST}"
    with folder, subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            url = next(word for word in server.stdout.readline().split() if "://" in word)
            with sync_playwright() as playwright:
                chromium = shutil.which("chromium")
                browser = playwright.chromium.launch(executable_path=chromium, args=[offline])
                page = browser.new_page(viewport={"width": 1366, "height": 768})
                page.goto(url)
                page.frame_locator(".st-key-stage iframe").locator(".plrp-legend").wait_for()
                yield page
        finally:
            server.kill()


def seconds_to_paint(page: Page, act: Callable[[], object], **wanted: object) -> float:
    time.sleep(1.5)  # What the last step set going must not count towards this one.
    began = time.perf_counter()
    act()
    page.evaluate(PAINTED, wanted)
    return time.perf_counter() - began


def time_generating(page: Page) -> Iterator[float]:
    page.get_by_text("Generate a city", exact=True).click()
    for size in range(CUSTOMERS - REPEATS + 1, CUSTOMERS + 1):
        page.locator(".st-key-city_customers input").fill(str(size))
        yield seconds_to_paint(page, page.locator(".st-key-generate button").click, customers=size)


def time_opening(page: Page, plan: Plan) -> Iterator[float]:
    with tempfile.TemporaryDirectory() as folder:
        save_plan(plan, path := Path(folder, "plan.json"))
        page.get_by_text("Open a saved plan").click()
        upload = partial(page.locator(".st-key-plan_file input").set_input_files, path)
        yield seconds_to_paint(page, upload, routes=len(plan.routes))


def time_reloading(page: Page, plan: Plan) -> Iterator[float]:
    for _ in range(REPEATS):
        yield seconds_to_paint(page, page.reload, routes=len(plan.routes))


def time_colourings(page: Page) -> Iterator[float]:
    menu = page.frame_locator(".st-key-stage iframe").get_by_label("Colour the routes")
    for name in COLOURINGS:
        yield seconds_to_paint(page, partial(menu.select_option, name), colouring=name)


def time_days(page: Page, plan: Plan) -> Iterator[float]:
    for day in (*plan.scenario.calendar.days, None):
        button = page.locator(".st-key-day").get_by_role("radio").nth(day or 0)
        yield seconds_to_paint(page, button.click, day=day)


def report(what: str, times: list[float], target: float) -> bool:
    print(
        f"{what}: median {statistics.median(times):.2f} s, slowest of {len(times)} "
        f"{max(times):.2f} s (target {target:g} s)"
    )
    return max(times) < target


def main() -> int:
    plan = (
        load_plan(sys.argv[1])
        if sys.argv[1:]
        else solve(generate(CUSTOMERS, settings=Settings()), seconds=5)
    )
    size = f"{len(plan.scenario.customers):,} customers"
    with dashboard() as page:
        met = [
            report(f"{CUSTOMERS:,} customers, generated", list(time_generating(page)), 4),
            report(f"{size}, plan file opened", list(time_opening(page, plan)), 4),
            report(f"{size}, plan reloaded", list(time_reloading(page, plan)), 4),
            report(f"{size}, change of colouring", list(time_colourings(page)), 1),
            report(f"{size}, change of day", list(time_days(page, plan)), 1),
        ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
