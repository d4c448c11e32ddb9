"""The paper's instances."""

from collections.abc import Sequence
from typing import Any

from plrp_core.io.benchmarks.lines import Line, require_count
from plrp_core.language import english
from plrp_core.language.nouns import inflected
from plrp_core.model.places import Customer, Depot
from plrp_core.model.scenario import Scenario
from plrp_core.model.settings import Settings
from plrp_core.model.wastes import BUILT_IN, CUSTOMER_TYPES, PAPER_WASTES, typical_volumes

WASTES = BUILT_IN[: len(PAPER_WASTES)]
FIRST_WASTE = 6
"""After id, x, y, demand, frequency and the depot flag."""


def parse(lines: Sequence[Line]) -> Scenario:
    heading, wastes, *nodes = lines
    counts = heading.customer_count(0), heading.depot_count(1)
    with heading.blamed():
        settings = Settings().stating(
            depot_capacity=heading.real(2, english("the depot capacity")),
            truck_capacity=heading.real(3, english("the truck capacity")),
        )
    if wastes.whole(0, english("the number of wastes")) != len(WASTES):
        raise wastes.fault(
            english(
                "the model has {count} wastes, not {stated}.",
                count=len(WASTES),
                stated=wastes.words[0],
            )
        )
    places = [_place(line) for line in nodes]
    customers = tuple(place for place in places if isinstance(place, Customer))
    depots = tuple(place for place in places if isinstance(place, Depot))
    require_count(customers, counts[0], inflected("customer"))
    require_count(depots, counts[1], inflected("depot"))
    return Scenario(customers, depots, settings, volume_unit="dm³")


def _place(line: Line) -> Customer | Depot:
    fields: dict[str, Any] = {"x": line.real(1, "x"), "y": line.real(2, "y")}
    if line.words[-2] != "/":
        raise line.fault(english("a row must end with a slash and the customer type."))
    with line.blamed():
        if line.whole(5, english("the depot flag"), 0, 1):
            return Depot(line.words[0], **fields)
        fields |= typical_volumes(_wastes(line))
        return Customer(line.words[0], **fields)


def _wastes(line: Line) -> tuple[str, ...]:
    """The row's wastes. Its demand and frequency follow from them, so they must agree."""
    listed = range(FIRST_WASTE, len(line.words) - 2)
    numbers = sorted({line.whole(index, english("a waste"), 1, len(WASTES)) for index in listed})
    wastes = tuple(WASTES[number - 1] for number in numbers)
    kind = line.whole(len(line.words) - 1, english("the customer type"), 1, len(CUSTOMER_TYPES))
    if CUSTOMER_TYPES[kind] != tuple(waste.name for waste in wastes):
        raise line.fault(
            english(
                "customer type {kind} does not have the wastes {numbers}.",
                kind=kind,
                numbers=str(numbers),
            )
        )
    visits = max(waste.visits for waste in wastes)
    load = sum(waste.litres for waste in wastes) / visits
    stated_visits = line.real(4, english("the frequency"))
    if stated_visits != visits or abs(line.real(3, english("the demand")) - load) >= 1:
        raise line.fault(
            english(
                "these wastes make a demand of {load:.0f} at frequency {visits}, not {stated_load} "
                "at {stated_visits}. Use a customer table for other volumes or visits.",
                load=load,
                visits=visits,
                stated_load=line.words[3],
                stated_visits=line.words[4],
            )
        )
    return CUSTOMER_TYPES[kind]
