"""Customers and depots."""

from dataclasses import KW_ONLY, dataclass
from enum import StrEnum

from plrp_core.errors import InputError
from plrp_core.model.patterns import LONGEST_HORIZON, WEEK, Pattern
from plrp_core.model.validate import as_days, require_number, require_whole
from plrp_core.model.waste import Waste
from plrp_core.travel.interface import Point

FARTHEST_KM = 1e9
WHICH_WASTES = "waste"
"""In `Customer.assumed`: not even the kinds of waste were given."""
_WASTE_FIELDS = {waste: waste.value for waste in Waste}
"""Several times quicker to walk than the enum, which counts in a file of 50,000 customers."""
_ASSUMABLE = frozenset({WHICH_WASTES, *Waste})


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

    def __post_init__(self) -> None:
        if not isinstance(self.id, str) or not self.id.strip():
            raise InputError(f"{type(self).__name__} ids must be text, not {self.id!r}.")
        label = self.label
        if self.x is None and self.y is None:
            require_number(f"{label}: lat", self.lat, -90, 90)
            require_number(f"{label}: lon", self.lon, -180, 180)
        elif self.lat is None and self.lon is None:
            require_number(f"{label}: x", self.x, -FARTHEST_KM, FARTHEST_KM)
            require_number(f"{label}: y", self.y, -FARTHEST_KM, FARTHEST_KM)
        else:
            raise InputError(f"{label} has both lat/lon and x/y; give one pair.")

    @property
    def label(self) -> str:
        """How messages name it, such as "Customer 17 (Market hall)"."""
        return f"{type(self).__name__} {self.id}" + (f" ({self.name})" if self.name else "")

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
    """A pickup stated outright, as the field's benchmarks do. It travels as non-organic."""

    load: float
    patterns: tuple[Pattern, ...] = ((1,),)
    service_minutes: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Customer(Place):
    """A site with waste to collect, in dm³ a week of each kind."""

    organic: float = 0.0
    plastic: float = 0.0
    paper: float = 0.0
    glass: float = 0.0
    metal: float = 0.0
    organic_visits: int | None = None
    """Visits a week, in place of the number that its wastes call for."""
    non_organic_visits: int | None = None
    days: Pattern | None = None
    """The only days on which it may be visited."""
    demand: Demand | None = None
    """In place of wastes."""
    assumed: tuple[str, ...] = ()
    """What nobody stated: a waste's name for its volume, and "waste" for which wastes it has."""

    def __post_init__(self) -> None:
        super().__post_init__()
        label = self.label
        for name in _WASTE_FIELDS.values():
            require_number(f"{label}: {name}", getattr(self, name))
        for name in ("organic_visits", "non_organic_visits"):
            if getattr(self, name) is not None:
                require_whole(f"{label}: {name}", getattr(self, name), 1, len(WEEK))
        if self.days is not None:
            object.__setattr__(self, "days", as_days(f"{label}: days", self.days, LONGEST_HORIZON))
        if self.demand is not None:
            self._check_demand(self.demand)
        elif not self.volumes:
            raise InputError(f"{label} has no waste to collect.")
        object.__setattr__(self, "assumed", self._assumed_in_order())

    def _assumed_in_order(self) -> tuple[str, ...]:
        """Each name once, without the wastes that it does not have."""
        if not self.assumed:
            return ()
        if isinstance(self.assumed, str) or not _ASSUMABLE.issuperset(self.assumed):
            raise InputError(
                f"{self.label}: assumed must be a list of any of {WHICH_WASTES}, "
                f"{', '.join(Waste)}, not {self.assumed!r}."
            )
        return tuple(str(name) for name in (WHICH_WASTES, *self.volumes) if name in self.assumed)

    def _check_demand(self, demand: Demand) -> None:
        if self.volumes:
            raise InputError(f"{self.label} has both wastes and a demand; give one of them.")
        require_number(f"{self.label}: demand", demand.load)
        require_number(f"{self.label}: service time", demand.service_minutes)
        if len({len(pattern) for pattern in demand.patterns}) != 1:
            raise InputError(f"{self.label} needs day patterns with one number of visits.")
        for pattern in demand.patterns:
            if as_days(f"{self.label}: a pattern", pattern, LONGEST_HORIZON) != pattern:
                raise InputError(f"{self.label}: the days of pattern {pattern} must rise.")

    @property
    def volumes(self) -> dict[Waste, float]:
        """Weekly dm³ of each waste that it has."""
        return {waste: dm3 for waste, name in _WASTE_FIELDS.items() if (dm3 := getattr(self, name))}


class DepotStatus(StrEnum):
    CANDIDATE = "candidate"
    OPEN = "open"
    CLOSED = "closed"


@dataclass(frozen=True, kw_only=True)
class Depot(Place):
    """A site where trucks may start and unload. A figure left `None` comes from the settings."""

    opening_cost: float | None = None
    capacity: float | None = None
    trucks: int | None = None
    status: DepotStatus = DepotStatus.CANDIDATE

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("opening_cost", "capacity"):
            if getattr(self, name) is not None:
                require_number(f"{self.label}: {name}", getattr(self, name))
        if self.trucks is not None:
            require_whole(f"{self.label}: trucks", self.trucks)
        if self.status not in tuple(DepotStatus):
            raise InputError(
                f"{self.label}: status must be candidate, open or closed, not {self.status!r}."
            )
        object.__setattr__(self, "status", DepotStatus(self.status))
