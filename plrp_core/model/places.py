"""Customers and depots."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, fields
from enum import StrEnum
from typing import Any

from plrp_core.errors import InputError
from plrp_core.language import tr
from plrp_core.language.nouns import inflected
from plrp_core.model.calls import Call
from plrp_core.model.hours import as_clock
from plrp_core.model.patterns import LONGEST_HORIZON, WEEK, Pattern
from plrp_core.model.validate import (
    as_days,
    as_labels,
    require_choice,
    require_label,
    require_number,
    require_whole,
)
from plrp_core.model.wastes import BUILT_IN, VISITS_SUFFIX, BuiltInColumns, Stream
from plrp_core.travel.interface import Point

FARTHEST_KM = 1e9
WHICH_WASTES = "waste"
"""In `Customer.assumed`: not even the kinds of waste were given."""
_BUILT_IN_WASTES = tuple(waste.name for waste in BUILT_IN)
_BUILT_IN_COLUMNS = tuple(column.name for column in fields(BuiltInColumns))


@dataclass(frozen=True)
class Place:
    """A named position: `lat` and `lon` in degrees, or `x` and `y` in km."""

    id: str
    _: KW_ONLY
    name: str = ""
    lat: float | None = None
    lon: float | None = None
    x: float | None = None
    y: float | None = None
    opens: str | None = None
    """With `closes`: when service or unloading may start, as HH:MM. They may cross midnight."""
    closes: str | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.id, str) or not self.id.strip():
            raise InputError(
                "{name} ids must be text, not {id!r}.", name=type(self).__name__, id=self.id
            )
        label = self.label
        if self.x is None and self.y is None:
            require_number(f"{label}: lat", self.lat, -90, 90)
            require_number(f"{label}: lon", self.lon, -180, 180)
        elif self.lat is None and self.lon is None:
            require_number(f"{label}: x", self.x, -FARTHEST_KM, FARTHEST_KM)
            require_number(f"{label}: y", self.y, -FARTHEST_KM, FARTHEST_KM)
        else:
            raise InputError("{label} has both lat/lon and x/y; give one pair.", label=label)
        for name in ("opens", "closes"):
            if (clock := getattr(self, name)) is not None:
                object.__setattr__(self, name, as_clock(f"{label}: {name}", clock))

    @property
    def noun(self) -> str:
        """What it is: "customer", "depot", "garage" or "tip"."""
        return type(self).__name__.lower()

    @property
    def label(self) -> str:
        """How messages name it, such as "Customer 17 (Market hall)"."""
        kind = inflected(self.noun, 1)
        if self.name:
            return tr("{kind!u} {id} ({name})", kind=kind, id=self.id, name=self.name)
        return tr("{kind!u} {id}", kind=kind, id=self.id)

    @property
    def geographic(self) -> bool:
        return self.lat is not None

    @property
    def point(self) -> Point:
        east, north = (self.lon, self.lat) if self.geographic else (self.x, self.y)
        assert east is not None
        assert north is not None
        return east, north


@dataclass(frozen=True)
class Demand:
    """A pickup stated outright, as the field's benchmarks do. It is of no waste."""

    load: float
    patterns: tuple[Pattern, ...] = ((1,),)
    service_minutes: float = 0.0
    window: tuple[float, float] | None = None
    """When service may start, in minutes into the shift."""


@dataclass(frozen=True, kw_only=True)
class Customer(BuiltInColumns, Place):
    """A site with waste to collect, in litres a week of each kind."""

    extra: Mapping[str, int | float] = field(default_factory=dict, hash=False)
    """The columns of wastes and streams that are not built in, such as `textiles_visits`."""
    address: str = ""
    service_minutes: float | None = None
    """At each of its stops, in place of the setting."""
    fixed_days: Pattern | None = None
    """The exact days of its visits, whatever their number and spacing."""
    days: Pattern | None = None
    """The only days on which it may be visited."""
    demand: Demand | None = None
    """In place of wastes."""
    assumed: tuple[str, ...] = ()
    """What nobody stated: a waste's name for its volume, and "waste" for which wastes it has."""
    today: tuple[Call, ...] = ()
    """The routes that serve it now. No search looks at them."""
    truck_kinds: tuple[str, ...] = ()
    """Those that can reach it. Naming none allows all."""

    def __post_init__(self) -> None:
        super().__post_init__()
        label = self.label
        if not isinstance(self.extra, Mapping):
            raise InputError(
                "{label}: extra must be figures by column, not {extra!r}.",
                label=label,
                extra=self.extra,
            )
        for name in self.extra:
            if not isinstance(name, str) or name in FIELDS:
                raise InputError(
                    "{label}: {name!r} cannot be an extra column.", label=label, name=name
                )
        for name in (*_BUILT_IN_COLUMNS, *self.extra):
            if not name.endswith(VISITS_SUFFIX):
                require_number(f"{label}: {name}", self.column(name))
            elif (visits := self.column(name)) is not None:
                require_whole(f"{label}: {name}", visits, 1, len(WEEK))
        object.__setattr__(self, "extra", {name: v for name, v in self.extra.items() if v})
        if not isinstance(self.address, str):
            raise InputError(
                "{label}: address must be text, not {address!r}.", label=label, address=self.address
            )
        if self.service_minutes is not None:
            require_number(f"{label}: service_minutes", self.service_minutes)
        if self.fixed_days is not None:
            fixed = as_days(f"{label}: fixed_days", self.fixed_days, len(WEEK))
            object.__setattr__(self, "fixed_days", fixed)
        if self.days is not None:
            object.__setattr__(self, "days", as_days(f"{label}: days", self.days, LONGEST_HORIZON))
        if self.truck_kinds != ():
            kinds = as_labels(f"{label}: truck_kinds", self.truck_kinds)
            object.__setattr__(self, "truck_kinds", kinds)
        if self.demand is not None:
            self._check_demand(self.demand)
        elif not self.volumes:
            raise InputError("{label} has no waste to collect.", label=label)
        if not (isinstance(self.today, tuple) and all(type(c) is Call for c in self.today)):
            raise InputError(
                "{label}: today must be a tuple of calls, not {today!r}.",
                label=label,
                today=self.today,
            )
        object.__setattr__(self, "assumed", self._assumed_in_order())

    def _assumed_in_order(self) -> tuple[str, ...]:
        """Each name once, without the wastes that it does not have."""
        if not self.assumed:
            return ()
        known = (WHICH_WASTES, *_BUILT_IN_WASTES, *self.extra)
        if isinstance(self.assumed, str) or not set(known).issuperset(self.assumed):
            raise InputError(
                "{label}: assumed must be a list of any of {known}, not {assumed!r}.",
                label=self.label,
                known=", ".join(known),
                assumed=self.assumed,
            )
        return tuple(str(name) for name in (WHICH_WASTES, *self.volumes) if name in self.assumed)

    def _check_demand(self, demand: Demand) -> None:
        if self.volumes:
            raise InputError(
                "{label} has both wastes and a demand; give one of them.", label=self.label
            )
        if self.fixed_days:
            raise InputError(
                "{label} has both fixed days and a demand's own patterns.", label=self.label
            )
        require_number(f"{self.label}: demand", demand.load)
        require_number(f"{self.label}: service time", demand.service_minutes)
        if demand.window:
            require_number(f"{self.label}: the earliest time", demand.window[0])
            require_number(f"{self.label}: the latest time", demand.window[1], demand.window[0])
        if len({len(pattern) for pattern in demand.patterns}) != 1:
            raise InputError(
                "{label} needs day patterns with one number of visits.", label=self.label
            )
        for pattern in demand.patterns:
            if as_days(f"{self.label}: a pattern", pattern, LONGEST_HORIZON) != pattern:
                raise InputError(
                    "{label}: the days of pattern {pattern} must rise.",
                    label=self.label,
                    pattern=pattern,
                )

    def column(self, name: str) -> Any:
        """A field or an extra column: 0 for a waste that it lacks, `None` for unstated visits."""
        if name in FIELDS:
            return getattr(self, name)
        return self.extra.get(name, None if name.endswith(VISITS_SUFFIX) else 0.0)

    @property
    def volumes(self) -> dict[str, float]:
        """Weekly litres of each waste that it has."""
        volumes = {name: litres for name in _BUILT_IN_WASTES if (litres := getattr(self, name))}
        if self.extra:
            volumes |= {n: v for n, v in self.extra.items() if not n.endswith(VISITS_SUFFIX)}
        return volumes


FIELDS = frozenset(each.name for each in fields(Customer))


def as_fields(columns: Mapping[str, Any]) -> dict[str, Any]:
    """Keywords for `Customer` from the columns of its table, of any wastes and streams."""
    extra = {name: value for name, value in columns.items() if name not in FIELDS}
    own = {name: value for name, value in columns.items() if name in FIELDS}
    return own | {"extra": {**own.get("extra", {}), **extra}}


class DepotStatus(StrEnum):
    CANDIDATE = "candidate"
    OPEN = "open"
    CLOSED = "closed"


class Role(StrEnum):
    BOTH = "both"
    GARAGE = "garage"
    """Trucks start and end their day there."""
    TIP = "tip"
    """They only unload there: a transfer station, sorting centre or landfill."""


@dataclass(frozen=True, kw_only=True)
class Depot(Place):
    """A site where trucks start, unload, or both. A figure left `None` comes from the settings."""

    opening_cost: float | None = None
    capacity: float | None = None
    trucks: int | None = None
    status: DepotStatus = DepotStatus.CANDIDATE
    role: Role = Role.BOTH
    accepts: tuple[Stream, ...] = ()
    """The streams that may be unloaded there. Naming none accepts all."""
    cost_per_tonne: float = 0.0
    """Gate fee and haulage onward, for what is unloaded there."""
    weekly_cost: float | None = None
    """Rent and staff, while it is open."""
    unload_minutes: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        for name, kind in (("role", Role), ("status", DepotStatus)):
            require_choice(f"{self.label}: {name}", getattr(self, name), tuple(kind))
            object.__setattr__(self, name, kind(getattr(self, name)))
        for name in ("opening_cost", "weekly_cost", "capacity", "unload_minutes"):
            if getattr(self, name) is not None:
                require_number(f"{self.label}: {name}", getattr(self, name))
        require_number(f"{self.label}: cost_per_tonne", self.cost_per_tonne)
        if self.trucks is not None:
            require_whole(f"{self.label}: trucks", self.trucks)
        if not isinstance(self.accepts, tuple | list):
            raise InputError(
                "{label}: accepts must be a list of streams, not {accepts!r}.",
                label=self.label,
                accepts=self.accepts,
            )
        for stream in self.accepts:
            require_label(f"{self.label}: a stream that it accepts", stream)
        object.__setattr__(self, "accepts", tuple(dict.fromkeys(self.accepts)))

    @property
    def noun(self) -> str:
        return str(self.role) if self.role in (Role.GARAGE, Role.TIP) else "depot"

    @property
    def is_garage(self) -> bool:
        """Whether trucks may be kept there."""
        return self.role is not Role.TIP

    def takes(self, stream: Stream | None = None) -> bool:
        """Whether the stream, or anything at all, may be unloaded there."""
        if self.role is Role.GARAGE:
            return False
        return stream is None or not self.accepts or stream in self.accepts
