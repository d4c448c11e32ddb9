"""What a visit would add to the value in a route, beyond its km. It mirrors `books.py`."""

from plrp_core.search.kernels.books import added_spread
from plrp_core.search.kernels.clocks import lateness_with
from plrp_core.search.kernels.jit import inlined, kernel
from plrp_core.search.kernels.limits import intake_price, surcharge, use_price
from plrp_core.search.kernels.problem import count_days, detour_minutes
from plrp_core.search.kernels.state import (
    BARRED,
    DAY_LOAD,
    DAY_STOPS,
    LATE,
    LOAD,
    RANGE,
    SHIFT,
    WEIGHT,
    State,
    visit_of,
)


@inlined
def joining_price(state: State, index: int, pickup: int, load: float) -> float:
    """What it costs to be in a route, wherever in it."""
    route = state.routes[index]
    over = route.load - route.room
    price = surcharge(state, route.truck, LOAD, over, over + load)
    return price + intake_price(state, route.bay, load) + side_price(state, index, pickup, load)


@inlined
def side_price(state: State, index: int, pickup: int, load: float) -> float:
    """The part of that which is due even where the route and its tip have room."""
    price = added_spread(state, index, pickup)
    return price + _joining_extras(state, index, pickup, load) if state.problem.extras else price


@kernel
def _joining_extras(state: State, index: int, pickup: int, load: float) -> float:
    problem, route, visited = state.problem, state.routes[index], state.problem.pickups[pickup]
    truck, tip, weight = state.trucks[route.truck], state.yards[route.tip], load * visited.density
    over = route.weight - problem.kinds[truck.kind].kg
    price: float = weight * tip.fee + surcharge(state, route.truck, WEIGHT, over, over + weight)
    price += use_price(state, route.truck, DAY_LOAD, load)
    price += use_price(state, route.truck, DAY_STOPS, 1.0)
    if not visited.kinds >> truck.kind & 1:
        price += use_price(state, route.truck, BARRED, 1.0)
    unchanged = visited.change_price and not state.strays[pickup]
    if unchanged and problem.crews[visit_of(state, pickup, tip.day)] != truck.crew:
        # It is paid once, so the visits that are still to be placed each bear a part.
        price += visited.change_price / max(1, visited.visits - count_days(state.days[pickup]))
    return price


@inlined
def leg_price(state: State, pickup: int, after: int, km: float) -> float:
    """What it costs to be on the leg from a node, which grows by `km`, besides those km."""
    problem, node = state.problem, state.nodes[after]
    visited, truck = problem.pickups[pickup], state.routes[node.route].truck
    price = 0.0
    if problem.timed:
        driving = detour_minutes(problem, node.site, visited.site, state.nodes[node.next].entry, km)
        minutes = driving + visited.service
        price += use_price(state, truck, SHIFT, minutes)
        if problem.extras:
            price += minutes * problem.kinds[state.trucks[truck].kind].minute_price
            price -= visited.service * problem.least_minute_price
    if problem.extras:
        price += use_price(state, truck, RANGE, km)
    if problem.clocked:
        late = lateness_with(state, visit_of(state, pickup, node.day), after)
        price += surcharge(state, truck, LATE, state.used[truck, LATE], late)
    return price
