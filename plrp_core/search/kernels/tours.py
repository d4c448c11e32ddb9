"""Between a state and its routes written out as plain arrays."""

import math

from plrp_core.search.kernels.books import is_feasible
from plrp_core.search.kernels.clocks import settle
from plrp_core.search.kernels.edits import close_if_empty, open_route, put_after, take_out, undo
from plrp_core.search.kernels.jit import entry, kernel
from plrp_core.search.kernels.moves.new_routes import free_truck
from plrp_core.search.kernels.moves.pinned import depot_day_for, drive, is_placed, place_pin
from plrp_core.search.kernels.moves.recreate import ANY_PATTERN, price_days, take_offers, withdraw
from plrp_core.search.kernels.moves.tips import add_trial_load, cheapest_tip, trial_route
from plrp_core.search.kernels.pins import SCHEDULE, TRUCK_KIND
from plrp_core.search.kernels.pools import kind_to_hand
from plrp_core.search.kernels.problem import MAIN, count_days
from plrp_core.search.kernels.state import (
    State,
    depot_day_of,
    drives_a_pin,
    home_of,
    may_unload,
    pin_of,
    visit_of,
)


@kernel
def record(state: State) -> None:
    """Write the routes into `tours` and `stops`, each truck's in their order."""
    state.tour_count = filled = 0
    for depot_day in range(len(state.depot_days)):
        index = state.depot_days[depot_day].first
        while index:
            if not state.routes[index].earlier:
                filled = _record_day(state, index, filled)
            index = state.routes[index].next


@kernel
def _record_day(state: State, index: int, filled: int) -> int:
    while index:
        tour, route = state.tours[state.tour_count], state.routes[index]
        base, truck = state.depot_days[route.depot_day], state.trucks[route.truck]
        tour.depot, tour.day, tour.truck, tour.size = base.depot, base.day, route.truck, route.size
        tour.tip, tour.kind, tour.crew = state.depot_days[route.tip].depot, truck.kind, truck.crew
        visit = home_of(state, index)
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

    Left out are tours for which the depot has no truck that day, visits of a pickup that is tied to
    another depot and, if `strict`, those that would break a limit. Pinned routes come first, and
    as their pins have them. Beside those, only `complete` takes away a truck too many.
    """
    if state.problem.pinned:
        _follow_pins(state, strict > 0)
    start, mark, last_depot_day, truck, earlier = 0, -1, -1, 0, 0
    for index in range(state.tour_count):
        tour, state.journal_size = state.tours[index], 0
        stream = state.problem.pickups[state.stops[start]].stream
        depot_day = depot_day_of(state, tour.depot, stream, tour.day)
        if tour.truck != mark or depot_day != last_depot_day:
            truck, earlier = _truck_of_pins(state, index, start, depot_day), 0
        pinned = _pinned_route(state, index, start, depot_day)
        if pinned:
            truck, earlier = state.routes[pinned].truck, pinned
        if not truck or state.trucks[truck].trips == state.problem.trips:
            truck = earlier = 0
        has_room = state.depot_days[depot_day].trucks < state.depot_days[depot_day].limit
        if not (truck or has_room):
            truck = free_truck(state, depot_day)
            earlier = state.trucks[truck].last
        if truck or has_room or (state.problem.pinned and not strict):
            route = _open_tour(state, index, start, depot_day, truck, earlier)
            truck = state.routes[route].truck
            _follow_stops(state, route, start, start + tour.size, strict > 0)
            earlier = route if state.routes[route].size else earlier
            close_if_empty(state, route)
            truck = truck if state.trucks[truck].trips else 0
        start, mark, last_depot_day = start + tour.size, tour.truck, depot_day
    settle(state)


@kernel
def _follow_pins(state: State, strict: bool) -> None:
    """A tour that begins with a pinned visit tells on which truck its pin is driven.

    A whole plan gets the other pins too, each where it costs least.
    """
    pins, start, mark, truck = state.problem.pins, 0, -1, 0
    for index in range(state.tour_count):
        tour, state.journal_size = state.tours[index], 0
        pin = pin_of(state, visit_of(state, state.stops[start], tour.day))
        if pin and not is_placed(state, pin):
            driver, stops = (
                state.trucks[truck],
                pins.schedules[state.chosen[pin, SCHEDULE], tour.day],
            )
            same = tour.truck == mark and driver.kind == pins.kinds[state.chosen[pin, TRUCK_KIND]]
            same &= state.routes[driver.first].depot_day == depot_day_for(state, pin, 0, tour.day)
            truck = truck if same and driver.trips < state.problem.trips else 0
            state.next_crew, earlier = tour.crew, driver.last if truck else 0
            truck = drive(state, pin, tour.day, stops.first, stops.end, truck, earlier)
            state.next_crew, mark = 0, tour.truck
            if strict and not is_feasible(state):
                undo(state, 0)
                mark = -1
        start += tour.size
    for pin in range(1, len(pins.table) if state.whole else 0):
        state.journal_size = 0
        if not is_placed(state, pin):
            place_pin(state, pin)


@kernel
def _pinned_route(state: State, index: int, start: int, depot_day: int) -> int:
    """The depot day's pinned route with which a tour begins, or 0."""
    visit = visit_of(state, state.stops[start], state.tours[index].day)
    route = int(state.nodes[visit].route) if pin_of(state, visit) else 0
    return route if state.routes[route].depot_day == depot_day else 0


@kernel
def _truck_of_pins(state: State, first: int, start: int, depot_day: int) -> int:
    """The truck that has a pinned one among the tours of a truck's day, from its first, or 0."""
    truck = 0
    for index in range(first, state.tour_count if state.problem.pinned else 0):
        if truck or state.tours[index].truck != state.tours[first].truck:
            break
        route = _pinned_route(state, index, start, depot_day)
        if route:
            truck = state.routes[route].truck
        start += state.tours[index].size
    return truck


@kernel
def _open_tour(
    state: State, index: int, start: int, depot_day: int, truck: int, earlier: int
) -> int:
    """A route for a tour whose stops begin at `start`, after an `earlier` one or on a new truck."""
    tour, base, pickups = state.tours[index], state.depot_days[depot_day], state.problem.pickups
    tip = depot_day_of(state, tour.tip, base.stream, base.day)
    if tour.tip >= state.open_depots or not may_unload(state, depot_day, tip):
        trial = trial_route(state)
        for pickup in state.stops[start : start + tour.size]:
            waited = state.nodes[visit_of(state, pickup, base.day)].waited
            add_trial_load(state, trial, pickup, waited)
        last = pickups[state.stops[start + tour.size - 1]].site
        tip = cheapest_tip(state, depot_day, trial, last, last)
    kind, state.next_crew = kind_to_hand(state, depot_day, tour.kind), tour.crew
    home = open_route(state, depot_day, truck, earlier, tip, kind)
    state.next_crew = 0
    return int(state.nodes[home].route)


@kernel
def _follow_stops(state: State, route: int, start: int, end: int, strict: bool) -> None:
    depot_day, after = state.depot_days[state.routes[route].depot_day], home_of(state, route)
    for position in range(start, end):
        pickup, mark = state.stops[position], state.journal_size
        tied = state.problem.pickups[pickup].tied and state.days[pickup]
        free = not pin_of(state, visit_of(state, pickup, depot_day.day))
        if free and (not tied or state.depot_of[pickup] == depot_day.depot):
            put_after(state, visit_of(state, pickup, depot_day.day), after)
            if strict and not is_feasible(state):
                undo(state, mark)
            else:
                after = visit_of(state, pickup, depot_day.day)


@entry
def complete(state: State, lenient: int) -> None:
    """Insert every visit that is missing, taking the pickups and their wanted days from `loose`.

    Where no place nearby keeps the limits, it starts afresh, and tries every route and depot:
    unless it is `lenient`.
    """
    for depot_day in range(len(state.depot_days) if state.problem.pinned else 0):
        _take_spare_trucks_away(state, depot_day)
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
def _take_spare_trucks_away(state: State, depot_day: int) -> None:
    """Empty trucks that drive no pinned route, while the depot sends out too many."""
    base = state.depot_days[depot_day]
    index = base.first
    while index and base.trucks > base.limit:
        truck, index = state.routes[index].truck, state.routes[index].next
        if not drives_a_pin(state, truck):
            while state.trucks[truck].trips:
                state.journal_size = 0
                take_out(state, state.nodes[home_of(state, state.trucks[truck].first)].next)
            index = base.first


@kernel
def _is_dear(state: State, days: int) -> bool:
    """Whether an offer on these days is dear enough to hold a penalty, or a new truck."""
    dear = state.problem.truck_price or state.penalties[MAIN].price * state.penalties[MAIN].breach
    for day in range(state.problem.horizon):
        if days >> day & 1 and state.offers[day].price >= 0.5 * dear:
            return True
    return False
