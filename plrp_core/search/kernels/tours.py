"""Between a state and its routes written out as plain arrays."""

from plrp_core.search.kernels.edits import open_route, put_after
from plrp_core.search.kernels.insertion import widen_offer
from plrp_core.search.kernels.jit import entry, kernel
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
def complete(state: State, start: int, end: int) -> None:
    """Insert whatever the pickups `loose[start:end]` lack of their `days`, or of any pattern.

    Where no place nearby keeps the limits, every route and depot is tried.
    """
    for index in range(start, end):
        pickup, days = state.loose[index].pickup, state.loose[index].days
        if days != ANY_PATTERN:
            days &= ~int(state.days[pickup])
            if not days:
                continue
        price_days(state, pickup, days)
        wanted = state.problem.pickups[pickup].any_day if days == ANY_PATTERN else days
        chosen = cheapest_pattern(state, pickup) if days == ANY_PATTERN else days
        if _breaks_a_limit(state, chosen):
            for day in range(state.problem.horizon):
                if wanted >> day & 1:
                    widen_offer(state, pickup, day)
            chosen = cheapest_pattern(state, pickup) if days == ANY_PATTERN else days
        state.journal_size = 0
        take_offers(state, pickup, chosen)


@kernel
def _breaks_a_limit(state: State, days: int) -> bool:
    """Whether an offer on these days is dear enough to hold a penalty."""
    limit = state.limits[0]
    for day in range(state.problem.horizon):
        if days >> day & 1 and state.offers[day].price >= 0.5 * limit.price * limit.breach:
            return True
    return False
