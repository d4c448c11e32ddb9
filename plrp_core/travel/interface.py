"""What the model needs to know about getting from one point to another."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

Point = tuple[float, float]
"""East, then north: (lon, lat) in degrees, or (x, y) in km."""

Line = tuple[Point, ...]
Table = NDArray[np.float64]


class Leg(NamedTuple):
    km: float
    minutes: float


class Travel(Protocol):
    """Distances and driving times, which may differ by direction."""

    @property
    def description(self) -> str:
        """The kind of distance in words that fit after "Distances:"."""

    def leg(self, origin: Point, destination: Point) -> Leg:
        """One drive."""

    def tables(
        self, origins: Sequence[Point], destinations: Sequence[Point]
    ) -> tuple[Table, Table]:
        """Km and minutes of every drive, each shaped (origins, destinations)."""

    def line(self, points: Sequence[Point]) -> Sequence[Point]:
        """The line to draw for a drive through the points."""
