"""A week that is turned or mirrored costs the same, so a proof need look at only one of them."""

from collections.abc import Sequence

from plrp_core.model.patterns import Pattern
from plrp_core.model.pickups import Pickup
from plrp_core.model.plan import Plan
from plrp_core.model.scenario import Scenario
from plrp_core.model.turns import harmless_turns, turned
from plrp_core.model.wastes import Stream

Key = tuple[str, Stream]


def distinct_patterns(scenario: Scenario, keep: Plan | None = None) -> dict[Key, Sequence[Pattern]]:
    """Each pickup's patterns, less some that lead only to copies of other plans.

    The plan to `keep` stays possible.
    """
    patterns: dict[Key, Sequence[Pattern]] = {
        key: tuple(dict.fromkeys(pickup.patterns)) for key, pickup in scenario.pickups.items()
    }
    for pickups in _groups_that_turn_together(scenario):
        anchor = max(pickups, key=lambda pickup: (pickup.visits, pickup.load.litres))
        key = anchor.customer.id, anchor.stream
        turns = list(harmless_turns(pickups, scenario.calendar.length))
        kept = [] if keep is None else [keep.collection_days[key]]
        for pattern in anchor.patterns:
            if not any(turned(pattern, turn) in kept for turn in turns):
                kept.append(pattern)
        patterns[key] = kept
    return patterns


def heaviest_day(scenario: Scenario) -> float:
    """No day brings more litres."""
    return sum(pickup.load.litres * max(pickup.portions) for pickup in scenario.pickups.values())


def _groups_that_turn_together(scenario: Scenario) -> list[list[Pickup]]:
    """The streams are bound to each other's days only where they compete for a depot's room."""
    pickups = list(scenario.pickups.values())
    least_room = min(map(scenario.capacity, scenario.usable_depots))
    if scenario.settings.organic_share is None and heaviest_day(scenario) > least_room:
        return [pickups]
    return [[p for p in pickups if p.stream == stream] for stream in scenario.streams]
