"""The ways to turn or mirror a plan's week that change neither its cost nor its rules."""

from collections.abc import Iterator, Sequence

from plrp_core.model.patterns import Pattern
from plrp_core.model.pickups import Pickup


def harmless_turns(pickups: Sequence[Pickup], horizon: int) -> Iterator[Pattern]:
    """The rotations and reflections of the days under which all pickups keep their choices."""
    choices = {frozenset(pickup.patterns) for pickup in pickups}
    # In a mirror the long wait comes before another visit, which changes the loads that accrue.
    even = all(pickup.portions == {1} for pickup in pickups)
    for direction in (1, -1) if even else (1,):
        for shift in range(horizon):
            turn = tuple((direction * day + shift) % horizon + 1 for day in range(horizon))
            if all({turned(pattern, turn) for pattern in each} == each for each in choices):
                yield turn


def turned(pattern: Pattern, turn: Pattern) -> Pattern:
    return tuple(sorted(turn[day - 1] for day in pattern))
