"""Cutting a pinned route's stops into truckloads where that costs least: Beasley's split."""

import math

from plrp_core.search.kernels.jit import inlined, kernel
from plrp_core.search.kernels.problem import (
    LOAD,
    PER_ROUTE,
    detour_minutes,
    km_between,
    limits_on,
    visit_load,
)
from plrp_core.search.kernels.state import TOLERANCE, State


@kernel
def cut_into_trips(state: State, first: int, end: int, tip: int, kind: int) -> None:
    """For the pinned stops from `first` to `end`, write where each trip ends into `cuts`."""
    problem, cuts = state.problem, state.cuts
    for position in range(first, end):
        cuts[position].end = end
    for limit in limits_on(problem, LOAD, LOAD):
        if problem.limits[limit].scope == PER_ROUTE:
            _fill_up(
                state, first, end, problem.limits[limit].dimension, problem.bounds[limit, kind]
            )
    if cuts[first].end == end:
        return
    cuts[end].cost = 0.0
    for position in range(end - 1, first - 1, -1):
        cut, least = cuts[position], math.inf
        for onward in range(cut.end, position, -1):
            if cuts[onward].cost < least:
                cut.end, least = onward, cuts[onward].cost
        cut.cost = least + (_unloading_price(state, position, tip, kind) if position > first else 0)


@inlined
def _load_at(state: State, position: int, dimension: int) -> float:
    stop = state.problem.pins.stops[position]
    return visit_load(state.problem, stop.pickup, stop.waited, dimension)


@inlined
def _fill_up(state: State, first: int, end: int, dimension: int, most: float) -> None:
    """End the trip from each stop no later than where it is full. It takes one stop at least."""
    full, load = first, 0.0
    for position in range(first, end):
        while full < end and (
            full == position or load + _load_at(state, full, dimension) <= most + TOLERANCE
        ):
            full, load = full + 1, load + _load_at(state, full, dimension)
        state.cuts[position].end = min(state.cuts[position].end, full)
        load -= _load_at(state, position, dimension)


@inlined
def _unloading_price(state: State, position: int, tip: int, kind: int) -> float:
    """Of going to the tip just before a stop."""
    problem, stops, base = state.problem, state.problem.pins.stops, state.depot_days[tip]
    before = problem.pickups[stops[position - 1].pickup].site
    after = problem.pickups[stops[position].pickup].site
    km = km_between(problem, before, base.site) + km_between(problem, base.site, after)
    km -= km_between(problem, before, after)
    minutes, model = detour_minutes(problem, before, base.site, after, km), problem.kinds[kind]
    price: float = km * model.km_price + (minutes + base.unload) * model.minute_price
    return price + problem.route_price
