"""Time the map of a large plan, from the plan in memory to pixels in headless Chromium.

python benchmarks/drawing.py [CUSTOMERS ...]
"""

import math
import shutil
import statistics
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from plrp_core import Plan, Scenario, Settings, generate
from plrp_core.model.costs import Trip, build_plan
from plrp_core.model.pickups import Pickup
from plrp_core.model.plan import Run
from plrp_core.views.maps.base_map import base_map
from plrp_core.views.maps.layers import plan_layers
from plrp_core.views.maps.selection import Selection

SIZES = (300, 5_000, 10_000)
REPEATS = 3
CUSTOMERS_A_DEPOT = 250
PAINTED = "() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


def swept_plan(scenario: Scenario) -> Plan:
    """Routes of a realistic number and size, swept round each depot. Depot limits are ignored."""
    depots = scenario.depots[: math.ceil(len(scenario.customers) / CUSTOMERS_A_DEPOT)]
    rounds = defaultdict(list)
    for index, pickup in enumerate(scenario.pickups.values()):
        here = pickup.customer.point
        depot = min(depots, key=lambda depot: math.dist(depot.point, here))
        bearing = math.atan2(here[1] - depot.point[1], here[0] - depot.point[0])
        for day in pickup.patterns[index % len(pickup.patterns)]:
            rounds[day, pickup.stream, depot.id].append((bearing, index, pickup))
    trips = [
        Trip(*key, stops)
        for key, visits in rounds.items()
        for stops in _truckloads([visit[-1] for visit in sorted(visits)], scenario)
    ]
    return build_plan(scenario, trips, Run(method="sweep", seed=1, seconds=0))


def _truckloads(pickups: list[Pickup], scenario: Scenario) -> Iterator[tuple[str, ...]]:
    stops: list[str] = []
    load = 0.0
    for pickup in pickups:
        if load + pickup.load.litres > scenario.settings.truck_capacity:
            yield tuple(stops)
            stops, load = [], 0.0
        stops.append(pickup.customer.id)
        load += pickup.load.litres
    yield tuple(stops)


def time_map(browser: Browser, plan: Plan, selection: Selection, path: Path) -> tuple[float, float]:
    """Seconds to write the page, and seconds for the browser to load and paint it."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    started = time.perf_counter()
    canvas = base_map(plan.scenario, tiles=None)
    for group in plan_layers(plan, selection):
        group.add_to(canvas)
    canvas.save(path)
    written = time.perf_counter()
    page.goto(path.as_uri())
    page.wait_for_selector(".plrp-legend")
    page.evaluate(PAINTED)
    painted = time.perf_counter()
    page.close()
    return written - started, painted - written


def main() -> None:
    print("customers  shown  routes  Python s  browser s  total s    MB")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        path = Path(folder) / "map.html"
        for size in map(int, sys.argv[1:] or SIZES):
            plan = swept_plan(generate(size, settings=Settings()))
            for shown, selection in (("week", Selection()), ("day", Selection(day=1))):
                runs = [time_map(browser, plan, selection, path) for _ in range(REPEATS)]
                python, drawing = map(statistics.median, zip(*runs, strict=True))
                print(
                    f"{size:9,}  {shown:5}  {len(selection.routes(plan)):6,}  {python:8.2f}  "
                    f"{drawing:9.2f}  {python + drawing:7.2f}  {path.stat().st_size / 1e6:4.1f}"
                )


if __name__ == "__main__":
    main()
