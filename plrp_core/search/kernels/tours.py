"""Between a state and its routes written out as plain arrays."""

import math

from plrp_core.search.kernels.edits import open_route, put_after
from plrp_core.search.kernels.insertion import widen_offer
from plrp_core.search.kernels.jit import entry, kernel
from plrp_core.search.kernels.problem import count_days
from plrp_core.search.kernels.repair import ANY_PATTERN, cheapest_pattern, price_days, take_offers
from plrp_core.search.kernels.state import State, home_of, visit_of, yard_of


@kernel
def record(state: State) -> None:
    """Write the routes into `tours` and `stops`."""
    count = filled = 0
    for index in range(len(state.yards)):
        yard = state.yards[index]
        route = yard.first
        while route:
            tour, visit = state.tours[count], home_of(state, route)
            tour.depot, tour.day = yard.depot, yard.day
            tour.truck, tour.size = state.routes[route].truck, state.routes[route].size
            for _ in range(tour.size):
                visit = state.nodes[visit].next
                state.stops[filled] = state.nodes[visit].pickup
                filled += 1
            count, route = count + 1, state.routes[route].next
    state.tour_count = count


@entry
def record_current(state: State) -> None:
    record(state)


@entry
def follow_tours(state: State) -> None:
    """Fill an empty state from `tours` and `stops`, whose trucks' tours must be consecutive.

    A tour for which its yard has no truck is left out.
    """
    start, mark, last_yard, truck = 0, -1, -1, 0
    for index in range(state.tour_count):
        tour, state.journal_size = state.tours[index], 0
        stream = state.problem.pickups[state.stops[start]].stream
        yard = yard_of(state, tour.depot, stream, tour.day)
        if (
            tour.truck != mark
            or yard != last_yard
            or state.trucks[truck].trips == state.problem.trips
        ):
            truck = 0
        if truck or state.yards[yard].trucks < state.yards[yard].limit:
            after = open_route(state, yard, truck)
            truck = state.routes[state.nodes[after].route].truck
            for position in range(start, start + tour.size):
                visit = visit_of(state, state.stops[position], tour.day)
                put_after(state, visit, after)
                after = visit
        start, mark, last_yard = start + tour.size, tour.truck, yard


@entry
def complete(state: State) -> None:
    """Insert every visit that is missing, taking the pickups in the order of `loose`.

    Where no place nearby keeps the limits, every route and depot is tried.
    """
    for index in range(len(state.loose)):
        pickup, state.journal_size = state.loose[index].pickup, 0
        visited, held = state.problem.pickups[pickup], int(state.days[pickup])
        if count_days(held) == visited.visits:
            continue
        days = price_days(state, pickup, ANY_PATTERN, math.inf)
        if _breaks_a_limit(state, days):
            for day in range(state.problem.horizon):
                if (visited.any_day & ~held) >> day & 1:
                    widen_offer(state, pickup, day)
            days = cheapest_pattern(state, pickup, math.inf)
        take_offers(state, pickup, days)


@kernel
def _breaks_a_limit(state: State, days: int) -> bool:
    """Whether an offer on these days is dear enough to hold a penalty."""
    limit = state.limits[0]
    for day in range(state.problem.horizon):
        if days >> day & 1 and state.offers[day].price >= 0.5 * limit.price * limit.breach:
            return True
    return False
