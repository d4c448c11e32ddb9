"""The cheapest place for one visit on one day."""

import math

from plrp_core.search.kernels.chance import uniform
from plrp_core.search.kernels.edits import fleet_price, open_route, put_after, surcharge
from plrp_core.search.kernels.jit import inlined, kernel
from plrp_core.search.kernels.problem import detour_minutes, km_between
from plrp_core.search.kernels.state import (
    INTAKE,
    LOAD,
    NEW_ROUTE,
    SHIFT,
    TOLERANCE,
    State,
    home_of,
    visit_of,
    yard_of,
)

NO_TRUCK = -1


@kernel
def make_offer(state: State, pickup: int, day: int) -> float:
    """Write the cheapest place found into `offers[day]`, and return its change in value."""
    offer, stream = state.offers[day], state.problem.pickups[pickup].stream
    offer.price = math.inf
    if state.crowd[stream, day] <= state.tuning.full_scan:
        _try_every_route(state, pickup, day)
    else:
        _try_beside_neighbours(state, pickup, day)
        _try_route_ends(state, pickup, day)
    for near in range(state.near_depots.shape[1]):
        _try_new_route(state, pickup, yard_of(state, state.near_depots[pickup, near], stream, day))
    if offer.price == math.inf:
        _try_everywhere(state, pickup, day)
    price: float = offer.price
    return price


@kernel
def widen_offer(state: State, pickup: int, day: int) -> float:
    """Improve `offers[day]` by looking at every route and depot, however far."""
    _try_everywhere(state, pickup, day)
    price: float = state.offers[day].price
    return price


@kernel
def take_offer(state: State, pickup: int, day: int) -> None:
    offer = state.offers[day]
    after = open_route(state, offer.yard, offer.truck) if offer.after == NEW_ROUTE else offer.after
    put_after(state, visit_of(state, pickup, day), after)


@kernel
def free_truck(state: State, yard: int) -> int:
    """The yard's least busy truck with a trip to spare, or `NO_TRUCK`."""
    best, least = NO_TRUCK, math.inf
    route = state.yards[yard].first if state.problem.trips > 1 else 0
    while route:
        truck = state.trucks[state.routes[route].truck]
        if truck.trips < state.problem.trips and truck.minutes < least:
            best, least = state.routes[route].truck, truck.minutes
        route = state.routes[route].next
    return best


@inlined
def _intake_price(state: State, bay: int, load: float) -> float:
    over = state.bays[bay].load - state.bays[bay].capacity
    return surcharge(state, INTAKE, over, over + load) if over + load > TOLERANCE else 0.0


@inlined
def _load_price(state: State, index: int, load: float) -> float:
    route = state.routes[index]
    over = route.load - state.problem.truck_capacity
    return surcharge(state, LOAD, over, over + load) + _intake_price(state, route.bay, load)


@inlined
def _shift_price(state: State, worked: float, minutes: float) -> float:
    over = worked - state.problem.shift
    return surcharge(state, SHIFT, over, over + minutes)


@kernel
def _consider(state: State, pickup: int, after: int, km: float, price: float) -> None:
    """Offer a place that is the cheapest so far, unless its overtime spoils it or it is missed.

    Missing a place now and then, a "blink", varies an otherwise greedy repair.
    """
    problem, node = state.problem, state.nodes[after]
    offer, visited = state.offers[node.day], problem.pickups[pickup]
    if problem.timed:
        driving = detour_minutes(problem, node.site, visited.site, state.nodes[node.next].site, km)
        worked = state.trucks[state.routes[node.route].truck].minutes
        price += _shift_price(state, worked, driving + visited.service)
    if price < offer.price and (
        offer.price == math.inf or uniform(state) > state.tuning.blink_rate
    ):
        offer.price, offer.after = price, after


@inlined
def _try_after(state: State, pickup: int, after: int, load_price: float) -> None:
    problem, node = state.problem, state.nodes[after]
    site, behind = problem.pickups[pickup].site, state.nodes[node.next].site
    if problem.symmetric:  # Reading both from one row is kinder to the cache.
        km = km_between(problem, site, node.site)
    else:
        km = km_between(problem, node.site, site)
    km += km_between(problem, site, behind) - node.km
    price = load_price + km * problem.km_price
    if price < state.offers[node.day].price:
        _consider(state, pickup, after, km, price)


@kernel
def _try_route(state: State, pickup: int, route: int, load_price: float) -> None:
    problem, nodes, home = state.problem, state.nodes, home_of(state, route)
    site, offer = problem.pickups[pickup].site, state.offers[nodes[home].day]
    shortest, best = math.inf, home
    node, after = nodes[home], home
    there = km_between(problem, node.site, site)
    for _ in range(state.routes[route].size + 1):
        behind = nodes[node.next]
        onward = km_between(problem, site, behind.site)
        km = there + onward - node.km
        if km < shortest:
            shortest, best = km, after
        there = onward if problem.symmetric else km_between(problem, behind.site, site)
        node, after = behind, node.next
    price = load_price + shortest * problem.km_price
    if price < offer.price:
        _consider(state, pickup, best, shortest, price)


@kernel
def _try_every_route(state: State, pickup: int, day: int) -> None:
    """Routes with room come first, so that most full ones are ruled out by their penalty alone."""
    visited, offer = state.problem.pickups[pickup], state.offers[day]
    full = 0
    for depot in range(state.open_depots):
        route = state.yards[yard_of(state, depot, visited.stream, day)].first
        while route:
            if _load_price(state, route, visited.load):
                state.carried[full] = route
                full += 1
            else:
                _try_route(state, pickup, route, 0.0)
            route = state.routes[route].next
    for index in range(full):
        load_price = _load_price(state, state.carried[index], visited.load)
        if load_price < offer.price:
            _try_route(state, pickup, state.carried[index], load_price)


@kernel
def _try_beside_neighbours(state: State, pickup: int, day: int) -> None:
    problem, offer = state.problem, state.offers[day]
    load, left = problem.pickups[pickup].load, state.tuning.near_visits
    for rank in range(1, problem.neighbours.shape[1]):
        neighbour = problem.neighbours[pickup, rank]
        if neighbour == len(state.days) or not left:
            return
        visit = visit_of(state, neighbour, day)
        node = state.nodes[visit]
        if node.route:
            left -= 1
            load_price = _load_price(state, node.route, load)
            if load_price < offer.price:
                _try_after(state, pickup, visit, load_price)
                _try_after(state, pickup, node.prev, load_price)


@kernel
def _try_route_ends(state: State, pickup: int, day: int) -> None:
    """The legs from and to a depot are long, and pass pickups far from both their ends."""
    visited, offer = state.problem.pickups[pickup], state.offers[day]
    for near in range(state.near_depots.shape[1]):
        depot = state.near_depots[pickup, near]
        route = state.yards[yard_of(state, depot, visited.stream, day)].first
        while route:
            load_price = _load_price(state, route, visited.load)
            if load_price < offer.price:
                home = home_of(state, route)
                _try_after(state, pickup, home, load_price)
                _try_after(state, pickup, state.nodes[home].prev, load_price)
            route = state.routes[route].next


@inlined
def _try_new_route(state: State, pickup: int, yard: int) -> None:
    problem, base = state.problem, state.yards[yard]
    visited = problem.pickups[pickup]
    km = km_between(problem, base.site, visited.site) + km_between(problem, visited.site, base.site)
    price = problem.route_price + km * problem.km_price
    if price < state.offers[base.day].price:
        _find_truck(state, pickup, yard, km, price + _intake_price(state, base.bay, visited.load))


@kernel
def _find_truck(state: State, pickup: int, yard: int, km: float, price: float) -> None:
    problem, base = state.problem, state.yards[yard]
    visited, offer = problem.pickups[pickup], state.offers[base.day]
    driving = detour_minutes(problem, base.site, visited.site, base.site, km)
    minutes = driving + visited.service + problem.unload
    truck = free_truck(state, yard)
    if truck != NO_TRUCK:
        total = price + _shift_price(state, state.trucks[truck].minutes, minutes)
        if total < offer.price:
            offer.price, offer.after, offer.yard, offer.truck = total, NEW_ROUTE, yard, truck
    if base.trucks < base.limit:
        total = price + _shift_price(state, 0.0, minutes)
        if problem.truck_price:
            old, new = fleet_price(state, yard, 0), fleet_price(state, yard, 1)
            total += new[0] + new[1] - old[0] - old[1]
        if total < offer.price:
            offer.price, offer.after, offer.yard, offer.truck = total, NEW_ROUTE, yard, 0


@kernel
def _try_everywhere(state: State, pickup: int, day: int) -> None:
    stream = state.problem.pickups[pickup].stream
    for depot in range(state.open_depots):
        _try_new_route(state, pickup, yard_of(state, depot, stream, day))
    _try_every_route(state, pickup, day)
