"""Everything that a plan is made from."""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property

from plrp_core.errors import InputError
from plrp_core.model.patterns import LONGEST_HORIZON, WEEK, Pattern, week_patterns
from plrp_core.model.places import Customer, Depot, DepotStatus, Place
from plrp_core.model.settings import Settings
from plrp_core.model.validate import require_whole
from plrp_core.model.waste import Stream
from plrp_core.travel.interface import Travel
from plrp_core.travel.straight import Rounding, StraightLines

SLACK = 1e-6
"""How far a sum may pass its limit through rounding alone."""
ROUNDING_ROOM = SLACK / 2
"""What a method adds to a limit, so that loads that sum to it fit, and the rule check agrees."""


@dataclass(frozen=True, slots=True)
class Pickup:
    """One customer's waste of one stream."""

    customer: Customer
    stream: Stream
    load: float
    """dm³ at each visit."""
    visits: int
    patterns: tuple[Pattern, ...]
    """Those that the working days and the customer's own days allow; there may be none."""
    service_minutes: float


@dataclass(frozen=True)
class Scenario:
    """Customers, depots and settings. Vary one with `dataclasses.replace`."""

    customers: tuple[Customer, ...]
    depots: tuple[Depot, ...]
    settings: Settings = field(default_factory=Settings)
    _: KW_ONLY
    name: str = ""
    horizon: int = len(WEEK)
    """Days before the plan repeats. Only benchmark formats have other than a week."""
    rounding: Rounding = Rounding.NONE
    roads: Travel | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "customers", tuple(self.customers))
        object.__setattr__(self, "depots", tuple(self.depots))
        if not self.customers:
            raise InputError("The scenario has no customers.")
        require_whole("The horizon", self.horizon, 1, LONGEST_HORIZON)
        _require_distinct_ids(self.customers)
        _require_distinct_ids(self.depots)
        for place in (*self.customers, *self.depots):
            if place.geographic != self.geographic:
                raise InputError(
                    f"{place.label} and {self.customers[0].label} have different kinds of "
                    "position: use lat/lon for all, or x/y for all."
                )
        for customer in self.customers:
            self._require_within_horizon(customer)

    def _require_within_horizon(self, customer: Customer) -> None:
        if customer.demand is None:
            if self.horizon != len(WEEK):
                raise InputError(f"{customer.label} has weekly wastes, so the horizon must be 7.")
        elif max(map(max, customer.demand.patterns)) > self.horizon:
            raise InputError(f"{customer.label} has a pattern past day {self.horizon}.")

    @property
    def geographic(self) -> bool:
        return self.customers[0].geographic

    @property
    def days(self) -> range:
        return range(1, self.horizon + 1)

    @cached_property
    def customer_by_id(self) -> dict[str, Customer]:
        return {customer.id: customer for customer in self.customers}

    @cached_property
    def depot_by_id(self) -> dict[str, Depot]:
        return {depot.id: depot for depot in self.depots}

    @cached_property
    def usable_depots(self) -> tuple[Depot, ...]:
        """Those that are not closed."""
        return tuple(depot for depot in self.depots if depot.status is not DepotStatus.CLOSED)

    @cached_property
    def pickups(self) -> dict[tuple[str, Stream], Pickup]:
        """By customer id and stream."""
        return {
            (customer.id, pickup.stream): pickup
            for customer in self.customers
            for pickup in self._pickups_of(customer)
        }

    @cached_property
    def streams(self) -> tuple[Stream, ...]:
        """Those with something to collect."""
        present = {stream for _, stream in self.pickups}
        return tuple(stream for stream in Stream if stream in present)

    @cached_property
    def straight_lines(self) -> StraightLines:
        settings = self.settings
        return StraightLines(
            self.geographic, settings.speed_kmh, settings.detour_factor, self.rounding
        )

    @property
    def travel(self) -> Travel:
        return self.straight_lines if self.roads is None else self.roads

    def opening_cost(self, depot: Depot) -> float:
        return self.settings.opening_cost if depot.opening_cost is None else depot.opening_cost

    def capacity(self, depot: Depot, stream: Stream | None = None) -> float:
        """The most dm³ that the depot takes in a day, in all or of one stream; may be infinite."""
        capacity = self.settings.depot_capacity if depot.capacity is None else depot.capacity
        share = self.settings.organic_share
        if capacity is None:
            return math.inf
        if stream is None or share is None:
            return capacity
        return capacity * (share if stream is Stream.ORGANIC else 1 - share)

    def truck_limit(self, depot: Depot) -> float:
        """The most trucks that the depot sends out in a day for each stream; may be infinite."""
        trucks = self.settings.trucks_per_depot if depot.trucks is None else depot.trucks
        return math.inf if trucks is None else trucks

    def allowed_days(self, customer: Customer) -> Pattern:
        return tuple(
            day
            for day in self.settings.working_days
            if day <= self.horizon and (customer.days is None or day in customer.days)
        )

    def _pickups_of(self, customer: Customer) -> Iterator[Pickup]:
        days, service = self.allowed_days(customer), self.settings.service_minutes
        if demand := customer.demand:
            patterns = tuple(pattern for pattern in demand.patterns if set(pattern) <= set(days))
            visits, service = len(demand.patterns[0]), service + demand.service_minutes
            yield Pickup(customer, Stream.NON_ORGANIC, demand.load, visits, patterns, service)
        volumes = customer.volumes
        for stream, wanted in (
            (Stream.ORGANIC, customer.organic_visits),
            (Stream.NON_ORGANIC, customer.non_organic_visits),
        ):
            if wastes := [waste for waste in volumes if waste.stream is stream]:
                visits = wanted or max(waste.visits for waste in wastes)
                load = sum(volumes[waste] for waste in wastes) / visits
                yield Pickup(customer, stream, load, visits, week_patterns(visits, days), service)


def fixed_and_free(scenario: Scenario) -> tuple[list[Depot], list[Depot]]:
    """The depots that must be open, and the candidates."""
    fixed = [depot for depot in scenario.depots if depot.status is DepotStatus.OPEN]
    return fixed, [depot for depot in scenario.depots if depot.status is DepotStatus.CANDIDATE]


def with_only(scenario: Scenario, depots: Collection[str]) -> Scenario:
    """The scenario with these depots open and all others closed."""
    for depot in depots:
        if depot not in scenario.depot_by_id:
            raise InputError(f"There is no depot with the id {depot!r}.")
    marks = {True: DepotStatus.OPEN, False: DepotStatus.CLOSED}
    marked = (replace(depot, status=marks[depot.id in depots]) for depot in scenario.depots)
    return replace(scenario, depots=tuple(marked))


def _require_distinct_ids(places: Sequence[Place]) -> None:
    for id_, count in Counter(place.id for place in places).items():
        if count > 1:
            raise InputError(f"{type(places[0]).__name__} id {id_!r} is used {count} times.")
