"""Pickups: the one form that every customer takes, whichever way its waste was stated."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from plrp_core.model.calendar import Calendar
from plrp_core.model.load import Load
from plrp_core.model.patterns import Pattern, week_patterns
from plrp_core.model.places import Customer
from plrp_core.model.settings import Settings
from plrp_core.model.wastes import DEMAND_STREAM, Stream, Waste


@dataclass(frozen=True, slots=True)
class Pickup:
    """One customer's waste of one stream."""

    customer: Customer
    stream: Stream
    load: Load
    """At a visit, on average."""
    visits: int
    patterns: tuple[Pattern, ...]
    """Those that the working days and the customer's own days allow; there may be none."""
    service_minutes: float
    accrues: bool
    """Whether a visit collects all since the last one, so that the visits differ."""
    calendar: Calendar

    def portion(self, pattern: Pattern, day: int) -> float:
        """What `load` is multiplied by, on a day of the pattern."""
        if not self.accrues:
            return 1.0
        return self.visits * self.calendar.wait(pattern, day) / self.calendar.length

    @property
    def portions(self) -> set[float]:
        """All that a visit may have, on any pattern."""
        return {self.portion(pattern, day) for pattern in self.patterns for day in pattern}

    def load_on(self, pattern: Pattern, day: int) -> Load:
        return self.load * self.portion(pattern, day) if self.accrues else self.load


def pickups_of(
    customer: Customer,
    wastes: Mapping[Stream, Sequence[Waste]],
    settings: Settings,
    calendar: Calendar,
) -> Iterator[Pickup]:
    days, demand = calendar.allowed(customer.days), customer.demand
    accrues = settings.accrual == "daily" and not demand
    for stream, load, visits in _visits(customer, wastes):
        if own := customer.own_patterns:
            patterns = tuple(pattern for pattern in own if set(pattern) <= set(days))
        else:
            patterns = week_patterns(visits, days)
        if (minutes := customer.service_minutes) is None:
            minutes = settings.stop_minutes(load.litres)
        minutes += demand.service_minutes if demand else 0.0
        yield Pickup(customer, stream, load, visits, patterns, minutes, accrues, calendar)


def _visits(
    customer: Customer, wastes: Mapping[Stream, Sequence[Waste]]
) -> Iterator[tuple[Stream, Load, int]]:
    """Each of its streams, with the load of an average visit and the number of visits."""
    volumes, fixed = customer.volumes, customer.own_patterns and len(customer.own_patterns[0])
    if customer.demand:
        yield DEMAND_STREAM, Load(customer.demand.load), len(customer.demand.patterns[0])
    for stream, of_stream in wastes.items():
        if own := [waste for waste in of_stream if waste.name in volumes]:
            visits = fixed or customer.visits(stream) or max(waste.visits for waste in own)
            litres = sum(volumes[waste.name] for waste in own)
            kg = sum(volumes[waste.name] * waste.density for waste in own) / 1000
            yield stream, Load(litres / visits, kg / visits), visits
