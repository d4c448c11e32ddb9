"""The cheapest way to give a visit a route of its own: on which truck, when, and to which tip."""

import math

from plrp_core.search.kernels.books import value
from plrp_core.search.kernels.chance import below, uniform
from plrp_core.search.kernels.clocks import settle
from plrp_core.search.kernels.edits import open_route, put_after, undo
from plrp_core.search.kernels.jit import inlined, kernel
from plrp_core.search.kernels.limits import intake_price, surcharge, use_price
from plrp_core.search.kernels.pools import sending_price
from plrp_core.search.kernels.problem import detour_minutes, km_between
from plrp_core.search.kernels.state import (
    LOAD,
    NEW_ROUTE,
    SHIFT,
    State,
    home_of,
    may_unload,
    visit_of,
    yard_of,
)


@kernel
def free_truck(state: State, yard: int) -> int:
    """The yard's least busy truck with a trip to spare, or 0."""
    best, least = 0, math.inf
    route = state.yards[yard].first if state.problem.trips > 1 else 0
    while route:
        truck = state.routes[route].truck
        if state.trucks[truck].trips < state.problem.trips and state.used[truck, SHIFT] < least:
            best, least = truck, state.used[truck, SHIFT]
        route = state.routes[route].next
    return best


@inlined
def onward_site(state: State, yard: int, later: int) -> int:
    """Where a truck goes from a tip: to the first stop of its `later` route, or home."""
    if not later:
        return int(state.yards[yard].site)
    return int(state.nodes[state.nodes[home_of(state, later)].next].entry)


@kernel
def cheapest_tip(state: State, yard: int, last: int, onward: int, load: float, kg: float) -> int:
    """For the yard's truck to unload between two sites."""
    problem, base = state.problem, state.yards[yard]
    best, least = yard, math.inf
    for depot in range(state.open_depots if problem.tipping else 0):
        index = yard_of(state, depot, base.stream, base.day)
        if may_unload(state, yard, index):
            tip = state.yards[index]
            km = km_between(problem, last, tip.site) + km_between(problem, tip.site, onward)
            price = km * problem.km_price + kg * tip.fee + intake_price(state, tip.bay, load)
            if price < least:
                best, least = index, price
    return best


@inlined
def try_new_route(state: State, pickup: int, yard: int) -> bool:
    """False if the drive alone costs too much, as it then does from any farther depot."""
    problem, base = state.problem, state.yards[yard]
    site = problem.pickups[pickup].site
    if problem.tipping:
        km = state.to_tip[pickup]
    else:
        km = km_between(problem, site, base.site)
        km += km if problem.symmetric else km_between(problem, base.site, site)
    least = problem.route_price + km * problem.least_km_price
    if least >= state.offers[base.day].price:
        return False
    if problem.trips > 1:
        _try_trucks_out(state, pickup, yard, least)
    if base.trucks < base.limit:
        _try_new_trucks(state, pickup, yard, least)
    return True


@kernel
def _try_trucks_out(state: State, pickup: int, yard: int, least: float) -> None:
    """The least busy one. Where trucks or the order of their trips differ, each in each gap."""
    problem = state.problem
    if not problem.extras:
        truck = free_truck(state, yard)
        if truck:
            _try_trip(state, pickup, yard, truck, 0, state.trucks[truck].kind, 0.0)
        return
    index, offer = state.yards[yard].first, state.offers[state.yards[yard].day]
    while index:
        route = state.routes[index]
        driver = state.trucks[route.truck]
        minutes = problem.pickups[pickup].service + state.yards[route.tip].unload
        hopeful = least + use_price(state, route.truck, SHIFT, minutes) < offer.price
        if hopeful and driver.trips < problem.trips:
            if not route.earlier:
                _try_trip(state, pickup, yard, route.truck, 0, driver.kind, 0.0)
            if problem.tipping or problem.clocked:
                _try_trip(state, pickup, yard, route.truck, index, driver.kind, 0.0)
        index = route.next


@kernel
def _try_new_trucks(state: State, pickup: int, yard: int, least: float) -> None:
    """Only some of the kinds, or the one that is cheapest for a single stop would always win."""
    problem, base, count = state.problem, state.yards[yard], len(state.stock)
    first = below(state, count) if problem.mixed else int(base.kind)
    for turn in range(count if problem.mixed else 1):
        kind = (first + turn) % count
        if problem.pickups[pickup].kinds >> kind & 1:
            sending = sending_price(state, yard, kind)
            if least + sending < state.offers[base.day].price:
                _try_trip(state, pickup, yard, 0, 0, kind, sending)
            if problem.mixed and not state.looks_far and uniform(state) < 0.5:
                return


@kernel
def _try_trip(
    state: State, pickup: int, yard: int, truck: int, earlier: int, kind: int, sending: float
) -> None:
    problem, base = state.problem, state.yards[yard]
    visited, offer, model = problem.pickups[pickup], state.offers[base.day], problem.kinds[kind]
    origin = state.nodes[home_of(state, earlier)].entry if earlier else base.site
    index, km = yard, km_between(problem, origin, visited.site)
    if problem.tipping:
        later = state.routes[earlier].later if earlier else state.trucks[truck].first
        onward, kg = onward_site(state, yard, later), offer.load * visited.density
        index = cheapest_tip(state, yard, visited.site, onward, offer.load, kg)
        km += km_between(problem, state.yards[index].site, onward)
        km -= km_between(problem, origin, onward)
    tip = state.yards[index]
    km += km_between(problem, visited.site, tip.site)
    driving = detour_minutes(problem, origin, visited.site, tip.site, km)
    price = problem.route_price + km * model.km_price + intake_price(state, tip.bay, offer.load)
    price += use_price(state, truck, SHIFT, driving + visited.service + tip.unload)
    price += surcharge(state, truck, LOAD, 0.0, offer.load - model.litres)
    price += sending
    if problem.extras and price < offer.price:  # The rest is found by trying.
        mark, before = state.journal_size, value(state)
        home = open_route(state, yard, truck, earlier, index, kind)
        put_after(state, visit_of(state, pickup, base.day), home)
        price = value(state) - before
        undo(state, mark)
        settle(state)
    if price < offer.price:
        offer.price, offer.after, offer.yard, offer.truck = price, NEW_ROUTE, yard, truck
        offer.earlier, offer.tip, offer.kind = earlier, index, kind
