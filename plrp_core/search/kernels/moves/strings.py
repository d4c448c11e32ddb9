"""Removing neighbouring strings of stops: the ruin of Christiaens and Vanden Berghe's SISR."""

from plrp_core.search.kernels.chance import any_day, below, uniform
from plrp_core.search.kernels.jit import inlined, kernel
from plrp_core.search.kernels.moves.recreate import loosen
from plrp_core.search.kernels.state import State, home_of, keeps_order, pin_of, visit_of


@kernel
def remove_strings(state: State, seed: int, day: int, whole: bool) -> None:
    """Loosen a string from each of a few routes that pass near the seed pickup on a day.

    With `whole`, the pickups leave their other days too, and may return on another pattern.
    """
    problem, tuning = state.problem, state.tuning
    removals = tuning.day_pickups if whole else tuning.route_visits
    size = state.routes[state.nodes[visit_of(state, seed, day)].route].size
    mean_size = len(state.stops) / state.route_count
    longest = min(tuning.day_string if whole else tuning.route_string, max(mean_size, 0.5 * size))
    strings = int(1 + uniform(state) * (4 * removals / (1 + longest) - 1))
    state.ruins += 1
    for rank in range(problem.neighbours.shape[1]):
        neighbour = problem.neighbours[seed, rank]
        if neighbour == len(state.days) or not strings:
            return
        days = state.days[neighbour]
        # Freeing a neighbour's other days too lets a whole area change its pattern.
        elsewhere = whole and days and not days >> day & 1
        visit = visit_of(state, neighbour, any_day(state, days) if elsewhere else day)
        route = state.nodes[visit].route
        if route and state.ruined[route] != state.ruins and not keeps_order(state, visit):
            state.ruined[route] = state.ruins
            length = int(1 + uniform(state) * min(state.routes[route].size, longest))
            if pin_of(state, visit):  # A stop stays behind, to hold the route's place.
                length = min(length, state.routes[route].size - 1)
            if length:
                _remove_string(state, visit, length, whole)
            strings -= 1


@kernel
def _remove_string(state: State, visit: int, length: int, whole: bool) -> None:
    """Loosen `length` stops around a visit, at times sparing a run in their midst."""
    nodes, route = state.nodes, state.nodes[visit].route
    home, size = home_of(state, route), int(state.routes[route].size)
    spared = 0
    if 1 < length < size and uniform(state) < state.tuning.split_rate:
        spared = 1
        while length + spared < size and uniform(state) > state.tuning.split_end:
            spared += 1
    span = length + spared
    first = _start_of_span(state, visit, home, span)
    gap = 1 + below(state, length - 1)
    for position in range(span):
        current, first = first, nodes[first].next
        if not gap <= position < gap + spared:
            loosen(state, current, whole)


@inlined
def _start_of_span(state: State, visit: int, home: int, span: int) -> int:
    """The first of `span` consecutive stops, chosen evenly among the spans that hold the visit."""
    nodes = state.nodes
    first, behind = visit, 0
    while behind < span - 1 and nodes[first].prev != home:
        first, behind = nodes[first].prev, behind + 1
    last, ahead = visit, 0
    while ahead < span - 1 and nodes[last].next != home:
        last, ahead = nodes[last].next, ahead + 1
    for _ in range(below(state, behind + ahead + 2 - span)):
        first = nodes[first].next
    return first
