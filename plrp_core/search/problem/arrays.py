"""A scenario's pickups, sites and hours as the rows that the kernels read."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from plrp_core.model.calendar import Calendar
from plrp_core.model.patterns import WEEK, Pattern
from plrp_core.model.pickups import Pickup
from plrp_core.model.places import Role
from plrp_core.model.scenario import Scenario
from plrp_core.search.kernels.jit import Array
from plrp_core.search.kernels.problem import DEPOT, PICKUP
from plrp_core.search.problem.proximity import Proximity

LOAD_GRAIN = 2.0**-32
"""Loads are multiples of this, so that adding and removing them for hours leaves no drift."""
UNLIMITED = 2**31


def pickup_rows(
    scenario: Scenario, pickups: Sequence[Pickup], site_of: dict[str, int]
) -> tuple[Array, Array]:
    """With the day masks that they point into. Their sizes and surroundings are left out."""
    masks: list[int] = []
    spans: dict[object, tuple[int, int, int]] = {}
    places = []
    for pickup in pickups:
        if (key := (pickup.patterns, pickup.accrues)) not in spans:
            first = len(masks)
            masks += map(_mask, pickup.patterns)
            any_day = _mask(tuple({day for pattern in pickup.patterns for day in pattern}))
            spans[key] = first, len(masks), any_day
        site, stream = site_of[pickup.customer.id], scenario.streams.index(pickup.stream)
        places.append((site, stream, *spans[key], pickup.visits))
    rows = np.zeros(len(pickups), PICKUP)
    for name, column in zip(PICKUP.fields or (), zip(*places, strict=True), strict=False):
        rows[name] = column
    rows["service"] = [pickup.service_minutes for pickup in pickups]
    rows["accrues"] = [pickup.accrues for pickup in pickups]
    repeated = np.bincount(rows["stream"], rows["visits"] > 1) > 0
    rows["tied"] = repeated[rows["stream"]] & scenario.settings.one_depot_per_customer
    return rows, np.array(masks, np.uint32)


def daily_loads(pickups: Array, averages: Array) -> Array:
    """`Problem.loads`, from the loads of the pickups' average visits."""
    loads = averages * np.where(pickups["accrues"], pickups["visits"] / len(WEEK), 1)[:, None]
    grained: Array = np.round(loads / LOAD_GRAIN) * LOAD_GRAIN
    return grained


def depot_rows(scenario: Scenario) -> Array:
    rows = [
        (
            site,
            min(scenario.truck_limit(depot), UNLIMITED),
            scenario.site_cost(depot),
            scenario.unload_minutes(depot),
            depot.role is Role.TIP or scenario.settings.shared_tipping,
        )
        for site, depot in enumerate(scenario.usable_depots, start=len(scenario.customers))
    ]
    return np.array(rows, DEPOT)


def week_waits() -> Array:
    """`Problem.waits`."""
    waits = np.ones((2 ** len(WEEK), len(WEEK)), np.uint32)
    for mask in range(len(waits)):
        pattern = tuple(day for day in WEEK if mask >> (day - 1) & 1)
        for day in pattern:
            waits[mask, day - 1] = Calendar().wait(pattern, day)
    return waits


def longest_day(scenario: Scenario) -> float:
    """A truck's minutes. Where the time of day does not matter, a break only shortens them."""
    return scenario.settings.shift_minutes if scenario.has_hours else scenario.work_minutes


def hours(scenario: Scenario, proximity: Proximity) -> dict[str, Any]:
    """The fields of a `Problem` that concern time."""
    clocked, settings = scenario.has_hours, scenario.settings
    places = (*proximity.customers, *scenario.usable_depots) if clocked else ()
    rest_from, rest_until = (clocked and scenario.break_window) or (0.0, math.inf)
    return {
        "clocked": clocked,
        "shift": longest_day(scenario),
        "windows": np.array([scenario.window(place) for place in places], float).reshape(-1, 2),
        "rest": settings.break_minutes if clocked else 0.0,
        "rest_from": rest_from,
        "rest_until": rest_until,
    }


def _mask(days: Pattern) -> int:
    return sum(1 << (day - 1) for day in days)
