"""Cordeau's periodic (PVRP) and multi-depot (MDVRP) instances."""

from collections.abc import Sequence
from dataclasses import replace

from plrp_core.io.benchmarks.lines import Line, distance_only, require_count
from plrp_core.language import english
from plrp_core.model.patterns import LONGEST_HORIZON, Pattern
from plrp_core.model.places import Customer, Demand, Depot
from plrp_core.model.scenario import Scenario
from plrp_core.model.settings import Settings

PERIODIC, MULTI_DEPOT = 1, 2
FIRST_MASK = 7
"""After id, x, y, service time, demand, frequency and the number of masks."""


def parse(lines: Sequence[Line]) -> Scenario:
    heading = lines[0]
    kind = heading.whole(0, english("the problem type"))
    if kind not in (PERIODIC, MULTI_DEPOT):
        raise heading.fault(
            english(
                "Cordeau's type {kind} is not supported; types 1 (PVRP) and 2 (MDVRP) are.",
                kind=kind,
            )
        )
    periodic = kind == PERIODIC
    horizon = heading.whole(3, english("the number of days"), 1, LONGEST_HORIZON) if periodic else 1
    depot_count = 1 if periodic else heading.depot_count(3)
    limit_count = horizon if periodic else depot_count
    limits, nodes = lines[1 : 1 + limit_count], lines[1 + limit_count :]
    size = heading.customer_count(2) + depot_count
    require_count(nodes, size, english("rows of customers and depots"))
    if periodic:
        depots, customers = nodes[:1], [_periodic(line, horizon) for line in nodes[1:]]
    else:
        depots = nodes[-depot_count:]
        customers = [_multi_depot(line, depot_count) for line in nodes[:-depot_count]]
    settings = _settings(limits, horizon, heading.whole(1, english("the number of trucks"), 1))
    return Scenario(tuple(customers), tuple(map(_depot, depots)), settings, horizon=horizon)


def _settings(limits: Sequence[Line], horizon: int, trucks: int) -> Settings:
    def pair(line: Line) -> tuple[float, float]:
        line.require_length(2)
        longest = line.real(0, english("the longest duration"))
        return longest, line.real(1, english("the truck capacity"))

    minutes, capacity = pair(limits[0])
    for line in limits:
        if pair(line) != (minutes, capacity):
            raise line.fault(
                english("limits that differ between days or depots are not supported.")
            )
    with limits[0].blamed():
        settings = distance_only(capacity, horizon)
        return replace(settings, trucks_per_depot=trucks, shift_hours=minutes / 60 or None)


def _depot(line: Line) -> Depot:
    if any(line.real(index, english("a depot's figure")) for index in range(3, len(line.words))):
        raise line.fault(english("a depot's row must have only zeros after its x and y."))
    with line.blamed():
        return Depot(line.words[0], x=line.real(1, "x"), y=line.real(2, "y"))


def _periodic(line: Line, horizon: int) -> Customer:
    def days(mask: int) -> Pattern:
        return tuple(day for day in range(1, horizon + 1) if mask >> (horizon - day) & 1)

    # The masks say the frequency; its own column is wrong in a published instance.
    return _customer(line, tuple(map(days, _masks(line, horizon))))


def _multi_depot(line: Line, depots: int) -> Customer:
    """Here the masks name the depots that may serve the customer."""
    if len(line.words) > FIRST_MASK - 2 and line.whole(5, english("the frequency")) != 1:
        raise line.fault(english("a multi-depot customer must have frequency 1."))
    if len(line.words) > FIRST_MASK and set(_masks(line, depots)) != {2**n for n in range(depots)}:
        raise line.fault(english("a customer that only some depots may serve is not supported."))
    return _customer(line, ((1,),))


def _masks(line: Line, bits: int) -> list[int]:
    line.require_length(FIRST_MASK + line.whole(FIRST_MASK - 1, english("the number of masks"), 1))
    indices = range(FIRST_MASK, len(line.words))
    masks = (line.whole(index, english("a mask"), 1, 2**bits - 1) for index in indices)
    return list(dict.fromkeys(masks))


def _customer(line: Line, patterns: tuple[Pattern, ...]) -> Customer:
    x, y = line.real(1, "x"), line.real(2, "y")
    load = line.real(4, english("the demand"))
    demand = Demand(load, patterns, line.real(3, english("the service time")))
    with line.blamed():
        return Customer(line.words[0], x=x, y=y, demand=demand)
