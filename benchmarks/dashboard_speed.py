"""How long a visitor waits for the dashboard's map, in headless Chromium with no internet.

Run `python benchmarks/dashboard_speed.py` on an idle machine. It fails if a target is missed.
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

from plrp_core import Plan, generate, save_plan, solve

HOST = "127.0.0.1"
REPEATS = 3
# Leaflet paints its canvas in the frame after the layers are added, hence the two frames' wait.
DRAWN = """async ([kind, wanted]) => {
  const marks = () => {
    const map = document.querySelector(".st-key-stage iframe")?.contentWindow?.map;
    return Object.values(map?._layers ?? {}).map((layer) => layer.feature?.properties)
      .filter((mark) => mark?.kind === kind).map((mark) => mark.id);
  };
  const frame = () => new Promise(requestAnimationFrame);
  const done = (ids) => ids.length === wanted.length && ids.includes(wanted.at(-1));
  const deadline = performance.now() + 60000;
  while (!done(marks())) {
    if (performance.now() > deadline) throw Error("The map was not drawn.");
    await frame();
  }
  await frame();
  await frame();
}"""


@contextmanager
def dashboard() -> Iterator[Page]:
    command = [sys.executable, "-m", "plrp_core", "dashboard", "--host", HOST]
    offline = f"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE {HOST}"
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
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


def seconds_to_draw(page: Page, act: Callable[[], object], kind: str, ids: list[str]) -> float:
    time.sleep(1)  # What the last step set going must not count towards this one.
    began = time.perf_counter()
    act()
    page.evaluate(DRAWN, [kind, ids])
    return time.perf_counter() - began


def route_ids(plan: Plan, day: int | None = None) -> list[str]:
    return [str(index) for index, route in enumerate(plan.routes) if day in (None, route.day)]


def time_generating(page: Page, customers: int) -> Iterator[float]:
    page.get_by_text("Generate a city", exact=True).click()
    for size in range(customers - REPEATS + 1, customers + 1):
        page.locator(".st-key-city_customers input").fill(str(size))
        ids = [str(number) for number in range(1, size + 1)]
        yield seconds_to_draw(page, page.locator(".st-key-generate button").click, "customer", ids)


def open_plan(page: Page, plan: Plan) -> float:
    with tempfile.TemporaryDirectory() as folder:
        save_plan(plan, path := Path(folder, "plan.json"))
        page.get_by_text("Open a saved plan").click()
        upload = partial(page.locator(".st-key-plan_file input").set_input_files, path)
        return seconds_to_draw(page, upload, "route", route_ids(plan))


def time_reloading(page: Page, plan: Plan) -> Iterator[float]:
    for _ in range(REPEATS):
        yield seconds_to_draw(page, page.reload, "route", route_ids(plan))


def time_days(page: Page, plan: Plan) -> Iterator[float]:
    for day in sorted({route.day for route in plan.routes}):
        button = page.locator(".st-key-day").get_by_role("radio").nth(day)
        yield seconds_to_draw(page, button.click, "route", route_ids(plan, day))


def report(what: str, times: list[float], target: float) -> bool:
    print(
        f"{what}: median {statistics.median(times):.2f} s, slowest of {len(times)} "
        f"{max(times):.2f} s (target {target:g} s)"
    )
    return max(times) < target


def main() -> int:
    large, small = (solve(generate(size), seconds=size / 1000) for size in (5000, 300))
    with dashboard() as page:
        met = [
            report("5,000 customers, generated", list(time_generating(page, 5000)), 4),
            report("5,000 customers, plan file opened", [open_plan(page, large)], 4),
            report("5,000 customers, plan reloaded", list(time_reloading(page, large)), 4),
        ]
        open_plan(page, small)
        met.append(report("300 customers, change of day", list(time_days(page, small)), 1))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
