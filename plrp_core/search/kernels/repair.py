"""Putting loose pickups back, each in its cheapest place."""

import math

from plrp_core.search.kernels.chance import below, uniform
from plrp_core.search.kernels.edits import take_out
from plrp_core.search.kernels.insertion import make_offer, take_offer
from plrp_core.search.kernels.jit import inlined, kernel
from plrp_core.search.kernels.problem import km_between
from plrp_core.search.kernels.state import State, value, visit_of, yard_of

ANY_PATTERN = 0


@inlined
def set_loose(state: State, pickup: int, days: int) -> None:
    loose = state.loose[state.loose_size]
    loose.pickup, loose.days = pickup, days
    state.loose_size += 1


@kernel
def withdraw(state: State, pickup: int, days: int) -> None:
    """Take a pickup out of its routes on the days of a mask."""
    days &= state.days[pickup]
    for day in range(state.problem.horizon):
        if days >> day & 1:
            take_out(state, visit_of(state, pickup, day))


@kernel
def repair(state: State, ceiling: float) -> bool:
    """Insert every loose pickup; give up, returning False, once the value passes `ceiling`.

    Insertions add to the value (rounded or one-way distances aside), so nothing is lost by that.
    """
    _sort_loose(state)
    count, state.loose_size = state.loose_size, 0
    for index in range(count):
        pickup, days = state.loose[index].pickup, state.loose[index].days
        days = price_days(state, pickup, days, ceiling - value(state))
        if not days:
            return False
        take_offers(state, pickup, days)
    return value(state) <= ceiling


@kernel
def price_days(state: State, pickup: int, days: int, most: float) -> int:
    """Make offers for the days of a mask, or for those of any pattern.

    Returns the days to take, or 0 if they would cost more than `most`.
    """
    wanted = state.problem.pickups[pickup].any_day if days == ANY_PATTERN else days
    for day in range(state.problem.horizon):
        if state.days[pickup] >> day & 1:
            state.offers[day].price = 0.0
        elif wanted >> day & 1:
            price = make_offer(state, pickup, day, most)
            if days != ANY_PATTERN:
                if price == math.inf:
                    return 0
                most -= price
    return cheapest_pattern(state, pickup, most) if days == ANY_PATTERN else days


@kernel
def cheapest_pattern(state: State, pickup: int, most: float) -> int:
    """Among those with the days it already has, or 0 if none is under `most`. Ties are drawn."""
    problem, visited = state.problem, state.problem.pickups[pickup]
    count = int(visited.end_pattern) - int(visited.first_pattern)
    index = visited.first_pattern + below(state, count)
    best, cheapest, held = 0, most, state.days[pickup]
    for _ in range(count):
        pattern, price = int(problem.patterns[index]), 0.0
        for day in range(problem.horizon):
            price += state.offers[day].price if pattern >> day & 1 else 0.0
        if price < cheapest and pattern & held == held:
            best, cheapest = pattern, price
        index = index + 1 if index + 1 < visited.end_pattern else visited.first_pattern
    return best


@kernel
def take_offers(state: State, pickup: int, days: int) -> None:
    days &= ~int(state.days[pickup])
    for day in range(state.problem.horizon):
        if days >> day & 1:
            take_offer(state, pickup, day)


@kernel
def _sort_loose(state: State) -> None:
    """At random, heaviest first, farthest first or nearest first, in SISR's odds of 4:4:2:1."""
    problem, loose, order = state.problem, state.loose, below(state, 11)
    for index in range(state.loose_size):
        pickup, days = loose[index].pickup, loose[index].days
        visited = problem.pickups[pickup]
        if order < 4:
            key = uniform(state)
        elif order < 8:
            key = -visited.load * visited.visits * (1 + 0.01 * uniform(state))
        else:
            home = state.yards[yard_of(state, state.near_depots[pickup, 0], 0, 0)].site
            key = km_between(problem, visited.site, home) * (-1 if order < 10 else 1)
        place = index
        while place and loose[place - 1].key > key:
            loose[place] = loose[place - 1]
            place -= 1
        loose[place].pickup, loose[place].days, loose[place].key = pickup, days, key
