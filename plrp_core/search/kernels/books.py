"""The accounts of a state: what each visit and each truck's day adds to its cost and penalty."""

from plrp_core.search.kernels.clocks import outdate, settle
from plrp_core.search.kernels.jit import inlined, kernel
from plrp_core.search.kernels.limits import charge, day_excess, day_limits, take_in, use
from plrp_core.search.kernels.problem import detour_minutes, km_between, leg_minutes
from plrp_core.search.kernels.state import (
    BARRED,
    DAY_LOAD,
    DAY_STOPS,
    LOAD,
    RANGE,
    SHIFT,
    WEIGHT,
    State,
    depot_serving,
    home_of,
)


@inlined
def value(state: State) -> float:
    """What the search minimises."""
    settle(state)
    return state.cost + state.penalty


@inlined
def is_feasible(state: State) -> bool:
    settle(state)
    broken = 0
    for limit in range(len(state.limits)):
        broken += state.limits[limit].broken
    return not broken


@inlined
def added_spread(state: State, index: int, pickup: int) -> float:
    """The price of the spread that a pickup would add to a route."""
    route, visited = state.routes[index], state.problem.pickups[pickup]
    if not state.spread_price or not route.size:
        return 0.0
    squared = (visited.x - route.x / route.mass) ** 2 + (visited.y - route.y / route.mass) ** 2
    price: float = state.spread_price * squared / (1 / route.mass + 1 / visited.mass)
    return price


@kernel
def _weigh(state: State, index: int, pickup: int, sign: int) -> None:
    route, visited = state.routes[index], state.problem.pickups[pickup]
    mass = sign * float(visited.mass)
    route.mass += mass
    route.x += mass * visited.x
    route.y += mass * visited.y


@inlined
def book_visit(state: State, visit: int, km: float, sign: int) -> None:
    """Book a visit, whose links are set and which adds `km`, into (+1) or out of (-1) its route."""
    problem, node = state.problem, state.nodes[visit]
    pickup, route = problem.pickups[node.pickup], state.routes[node.route]
    load, minutes = sign * pickup.unit * node.waited, 0.0
    state.cost += sign * km * route.km_price
    state.days[node.pickup] ^= 1 << node.day
    state.crowd[pickup.stream, node.day] += sign
    if state.spread_price and sign > 0:
        state.cost += added_spread(state, node.route, node.pickup)
        _weigh(state, node.route, node.pickup, 1)
    route.size += sign
    if state.spread_price and sign < 0:
        _weigh(state, node.route, node.pickup, -1)
        state.cost -= added_spread(state, node.route, node.pickup)
    if pickup.tied:
        state.depot_of[node.pickup] = depot_serving(state, visit)
    over = route.load - route.room
    route.load += load
    charge(state, route.truck, LOAD, over, route.load - route.room)
    take_in(state, route.bay, load)
    if problem.timed:
        before, after = state.nodes[node.prev].site, state.nodes[node.next].entry
        minutes = sign * (detour_minutes(problem, before, node.site, after, km) + pickup.service)
        use(state, route.truck, SHIFT, minutes)
    if problem.extras:
        _book_extras(state, visit, sign * km, minutes, sign)


@kernel
def _book_extras(state: State, visit: int, km: float, minutes: float, sign: int) -> None:
    problem, node = state.problem, state.nodes[visit]
    pickup, route = problem.pickups[node.pickup], state.routes[node.route]
    truck, load = state.trucks[route.truck], sign * pickup.unit * node.waited
    kind, weight = problem.kinds[truck.kind], load * pickup.density
    state.cost += minutes * kind.minute_price + weight * state.yards[route.tip].fee
    state.cost -= sign * pickup.service * problem.least_minute_price
    over = route.weight - kind.kg
    route.weight += weight
    charge(state, route.truck, WEIGHT, over, route.weight - kind.kg)
    use(state, route.truck, RANGE, km)
    use(state, route.truck, DAY_LOAD, load)
    use(state, route.truck, DAY_STOPS, sign)
    if not pickup.kinds >> truck.kind & 1:
        use(state, route.truck, BARRED, sign)
    if pickup.change_price and problem.crews[visit] != truck.crew:
        strayed = state.strays[node.pickup] > 0
        state.strays[node.pickup] += sign
        state.cost += pickup.change_price * (int(state.strays[node.pickup] > 0) - int(strayed))
    outdate(state, route.truck)


@kernel
def strike_day(state: State, truck: int) -> None:
    """Take a truck's day out of the books, before its kind, its routes or their tips change."""
    _book_day(state, truck, -1)
    _count_ends(state, truck, -1)


@kernel
def enter_day(state: State, truck: int) -> None:
    """Put it back, afterwards."""
    _chain(state, truck)
    _count_ends(state, truck, 1)
    _book_day(state, truck, 1)


@inlined
def _book_excess(state: State, truck: int, limit: int, excess: float, sign: int) -> None:
    charge(state, truck, limit, 0.0 if sign > 0 else excess, excess if sign > 0 else 0.0)


@inlined
def running_cost(state: State, truck: int, kind: int) -> float:
    """Of a truck's km and minutes, were it of this kind."""
    model, used = state.problem.kinds[kind], state.used
    cost: float = used[truck, RANGE] * model.km_price + used[truck, SHIFT] * model.minute_price
    return cost


@kernel
def _book_day(state: State, truck: int, sign: int) -> None:
    problem, index = state.problem, state.trucks[truck].first
    kind = problem.kinds[state.trucks[truck].kind]
    cost = running_cost(state, truck, state.trucks[truck].kind)
    for limit in day_limits(state):
        _book_excess(state, truck, limit, day_excess(state, truck, limit), sign)
    while index:
        route = state.routes[index]
        cost += problem.route_price + route.weight * state.yards[route.tip].fee
        _book_excess(state, truck, LOAD, route.load - kind.litres, sign)
        if problem.extras:
            _book_excess(state, truck, WEIGHT, route.weight - kind.kg, sign)
        take_in(state, route.bay, sign * route.load)
        index = route.later
    state.cost += sign * cost


@kernel
def _chain(state: State, index: int) -> None:
    """Start each of a truck's routes where the one before has unloaded."""
    problem, nodes, truck = state.problem, state.nodes, state.trucks[index]
    kind, later, truck.last = problem.kinds[truck.kind], truck.first, 0
    origin = state.yards[state.routes[later].yard].site
    while later:
        route, home = state.routes[later], nodes[home_of(state, later)]
        tip = state.yards[route.tip]
        route.earlier, route.bay = truck.last, tip.bay
        route.room, route.km_price = kind.litres, kind.km_price
        home.site, home.entry = origin, tip.site
        if problem.tipping:
            home.km = km_between(problem, origin, nodes[home.next].entry)
            nodes[home.prev].km = km_between(problem, nodes[home.prev].site, tip.site)
        truck.last, later, origin = later, route.later, tip.site


@kernel
def _count_ends(state: State, truck: int, sign: int) -> None:
    """Add, or take away, what a truck uses in unloading and in legs that depend on its tips."""
    problem, nodes, index = state.problem, state.nodes, state.trucks[truck].first
    while index:
        route, home = state.routes[index], nodes[home_of(state, index)]
        state.used[truck, SHIFT] += sign * state.yards[route.tip].unload
        if problem.tipping:
            _count_leg(state, truck, home.site, nodes[home.next].entry, sign)
            if route.size:
                _count_leg(state, truck, nodes[home.prev].site, home.entry, sign)
            if not route.later:
                _count_leg(state, truck, home.entry, state.yards[route.yard].site, sign)
        index = route.later


@kernel
def _count_leg(state: State, truck: int, origin: int, destination: int, sign: int) -> None:
    problem = state.problem
    km = km_between(problem, origin, destination)
    state.used[truck, RANGE] += sign * km
    if problem.timed:
        state.used[truck, SHIFT] += sign * leg_minutes(problem, origin, destination, km)


@kernel
def count_barred(state: State, truck: int) -> None:
    """Count again the visits that a truck's kind may not make, while its day is struck."""
    kind, index, barred = state.trucks[truck].kind, state.trucks[truck].first, 0
    while index and state.problem.restricted:
        node = state.nodes[home_of(state, index)]
        for _ in range(state.routes[index].size):
            node = state.nodes[node.next]
            barred += not state.problem.pickups[node.pickup].kinds >> kind & 1
        index = state.routes[index].later
    state.used[truck, BARRED] = barred
