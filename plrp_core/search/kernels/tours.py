"""Between a state and its routes written out as plain arrays."""

import math

from plrp_core.search.kernels.books import is_feasible
from plrp_core.search.kernels.clocks import settle
from plrp_core.search.kernels.edits import close_if_empty, open_route, put_after, undo
from plrp_core.search.kernels.jit import entry, kernel
from plrp_core.search.kernels.moves.new_routes import cheapest_tip, free_truck
from plrp_core.search.kernels.moves.repair import ANY_PATTERN, price_days, take_offers, withdraw
from plrp_core.search.kernels.pools import kind_to_hand
from plrp_core.search.kernels.problem import count_days
from plrp_core.search.kernels.state import State, home_of, may_unload, visit_of, yard_of


@kernel
def record(state: State) -> None:
    """Write the routes into `tours` and `stops`, each truck's in their order."""
    state.tour_count = filled = 0
    for yard in range(len(state.yards)):
        index = state.yards[yard].first
        while index:
            if not state.routes[index].earlier:
                filled = _record_day(state, index, filled)
            index = state.routes[index].next


@kernel
def _record_day(state: State, index: int, filled: int) -> int:
    while index:
        tour, route = state.tours[state.tour_count], state.routes[index]
        yard, truck, visit = (
            state.yards[route.yard],
            state.trucks[route.truck],
            home_of(state, index),
        )
        tour.depot, tour.day, tour.truck, tour.size = yard.depot, yard.day, route.truck, route.size
        tour.tip, tour.kind, tour.crew = state.yards[route.tip].depot, truck.kind, truck.crew
        for _ in range(tour.size):
            visit = state.nodes[visit].next
            state.stops[filled] = state.nodes[visit].pickup
            filled += 1
        state.tour_count += 1
        index = route.later
    return filled


@entry
def record_current(state: State) -> None:
    record(state)


@entry
def follow_tours(state: State, strict: int) -> None:
    """Fill an empty state from `tours` and `stops`, whose trucks' tours must be consecutive.

    Left out are tours for which the yard has no truck, visits of a pickup that is tied to another
    depot and, if `strict`, those that would break a limit.
    """
    start, mark, last_yard, truck = 0, -1, -1, 0
    for index in range(state.tour_count):
        tour, state.journal_size = state.tours[index], 0
        stream = state.problem.pickups[state.stops[start]].stream
        yard = yard_of(state, tour.depot, stream, tour.day)
        same = tour.truck == mark and yard == last_yard
        if not same or state.trucks[truck].trips == state.problem.trips:
            truck = 0
        has_room = state.yards[yard].trucks < state.yards[yard].limit
        if not (truck or has_room):
            truck = free_truck(state, yard)
        if truck or has_room:
            route = _open_tour(state, index, start, yard, truck)
            truck = state.routes[route].truck
            _follow_stops(state, route, start, start + tour.size, strict > 0)
            close_if_empty(state, route)
            truck = truck if state.trucks[truck].trips else 0
        start, mark, last_yard = start + tour.size, tour.truck, yard
    settle(state)


@kernel
def _open_tour(state: State, index: int, start: int, yard: int, truck: int) -> int:
    """A route for a tour whose stops begin at `start`, as a truck's last or on a new one."""
    tour, base, pickups = state.tours[index], state.yards[yard], state.problem.pickups
    tip = yard_of(state, tour.tip, base.stream, base.day)
    if tour.tip >= state.open_depots or not may_unload(state, yard, tip):
        load = kg = 0.0
        for pickup in state.stops[start : start + tour.size]:
            load += pickups[pickup].load
            kg += pickups[pickup].load * pickups[pickup].density
        last = pickups[state.stops[start + tour.size - 1]].site
        tip = cheapest_tip(state, yard, last, last, load, kg)
    kind = kind_to_hand(state, yard, tour.kind)
    home = open_route(state, yard, truck, state.trucks[truck].last, tip, kind)
    route: int = state.nodes[home].route
    if not truck:
        state.trucks[state.routes[route].truck].crew = tour.crew
    return route


@kernel
def _follow_stops(state: State, route: int, start: int, end: int, strict: bool) -> None:
    yard, after = state.yards[state.routes[route].yard], home_of(state, route)
    for position in range(start, end):
        pickup, mark = state.stops[position], state.journal_size
        tied = state.problem.pickups[pickup].tied and state.days[pickup]
        if not tied or state.depot_of[pickup] == yard.depot:
            put_after(state, visit_of(state, pickup, yard.day), after)
            if strict and not is_feasible(state):
                undo(state, mark)
            else:
                after = visit_of(state, pickup, yard.day)


@entry
def complete(state: State, lenient: int) -> None:
    """Insert every visit that is missing, taking the pickups and their wanted days from `loose`.

    Where no place nearby keeps the limits, it starts afresh, and tries every route and depot:
    unless it is `lenient`.
    """
    for index in range(len(state.days)):
        pickup, state.journal_size = state.loose[index].pickup, 0
        if count_days(state.days[pickup]) == state.problem.pickups[pickup].visits:
            continue
        wanted, sound = state.loose[index].days, is_feasible(state)
        days = price_days(state, pickup, wanted, math.inf)
        harmful = _is_dear(state, days) or (sound and not is_feasible(state))
        if not days or (harmful and not lenient):
            if state.changes_days:
                withdraw(state, pickup, -1)
            state.looks_far = True
            days = price_days(
                state, pickup, ANY_PATTERN if state.changes_days else wanted, math.inf
            )
            state.looks_far = False
        take_offers(state, pickup, days)
    settle(state)


@kernel
def _is_dear(state: State, days: int) -> bool:
    """Whether an offer on these days is dear enough to hold a penalty, or a new truck."""
    dear = state.problem.truck_price or state.limits[0].price * state.limits[0].breach
    for day in range(state.problem.horizon):
        if days >> day & 1 and state.offers[day].price >= 0.5 * dear:
            return True
    return False
