"""Travel by road between surveyed points."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

import numpy as np

from plrp_core.errors import InputError
from plrp_core.language import english
from plrp_core.travel.interface import Leg, Line, Point, Table
from plrp_core.travel.osrm.router import Router
from plrp_core.travel.roads.network import Ends, Roads
from plrp_core.travel.roads.survey import Survey, Tenths
from plrp_core.travel.straight import StraightLines

TENTHS_IN_A_KM = 10_000
TENTHS_IN_A_MINUTE = 600
POINTS_IN_A_ROUTE = 100
SAMPLE_SIZE = 300


@dataclass(frozen=True, kw_only=True)
class MeasuredRoads(Roads):
    """Holds every distance and time, and asks the router for a drive's line when first needed."""

    router: Router
    index: Mapping[Point, int] = field(repr=False, hash=False)
    by_straight_line: frozenset[Point] = field(repr=False)
    lengths: Tenths = field(repr=False, compare=False)
    times: Tenths = field(repr=False, compare=False)
    traced: dict[Ends, Line] = field(default_factory=dict, repr=False, compare=False)
    router_failed: bool = False

    def without_router(self) -> "MeasuredRoads":
        """The same distances, with any drive that is not yet traced drawn as a straight line."""
        description = english(
            "{roads}; some are drawn as straight lines, because OSRM failed to give their shapes",
            roads=self.description,
        )
        return replace(self, description=description, router_failed=True)

    def covers(self, points: Iterable[Point]) -> bool:
        return all(point in self.index for point in points)

    def leg(self, origin: Point, destination: Point) -> Leg:
        cell = self._position(origin), self._position(destination)
        return Leg(
            self.lengths.item(cell) / TENTHS_IN_A_KM, self.times.item(cell) / TENTHS_IN_A_MINUTE
        )

    def tables(
        self, origins: Sequence[Point], destinations: Sequence[Point]
    ) -> tuple[Table, Table]:
        cells = np.ix_(*(list(map(self._position, side)) for side in (origins, destinations)))
        return self.lengths[cells] / TENTHS_IN_A_KM, self.times[cells] / TENTHS_IN_A_MINUTE

    def _position(self, point: Point) -> int:
        if point not in self.index:
            raise InputError(
                "The roads were not measured for the place at lat {lat}, lon {lon}. "
                "Measure them again for the scenario as it is now.",
                lat=point[1],
                lon=point[0],
            )
        return self.index[point]

    def _lines(self, points: Sequence[Point]) -> list[Line]:
        points = [point for point, _ in groupby(points)]
        for point in points:
            self._position(point)
        for straight, run in groupby(points, self.by_straight_line.__contains__):
            if not (straight or self.router_failed):
                self._trace(list(run))
        return [self.traced.get(ends, ends) for ends in pairwise(points)]

    def _trace(self, points: Sequence[Point]) -> None:
        for first in range(0, len(points) - 1, POINTS_IN_A_ROUTE - 1):
            some = points[first : first + POINTS_IN_A_ROUTE]
            if not all(ends in self.traced for ends in pairwise(some)):
                # Points that all lie by one cut-off scrap of road would be snapped to it, unlike
                # in the table. A last drive to somewhere far away prevents that.
                lines = self.router.lines([*some, self._farthest(some[-1])])
                for ends, line in zip(pairwise(some), lines[:-1], strict=True):
                    self.traced.setdefault(ends, line)

    def _farthest(self, point: Point) -> Point:
        lengths = self.lengths[self.index[point]].tolist()
        on_road = (other for other in self.index if other not in self.by_straight_line)
        return max(on_road, key=lambda other: lengths[self.index[other]])


def typical_drive(survey: Survey, otherwise: StraightLines) -> StraightLines:
    """Straight lines with the detour and speed of the surveyed roads.

    Bare straight lines would make a point off the roads a short cut, or the best of depots.
    """
    served = [i for i, point in enumerate(survey.points) if point not in survey.off_road]
    sample = served[:: len(served) // SAMPLE_SIZE + 1]
    points, cells = [survey.points[i] for i in sample], np.ix_(sample, sample)
    direct = StraightLines(True, otherwise.speed_kmh).tables(points, points)[0].sum()
    km = survey.lengths[cells].sum() / TENTHS_IN_A_KM
    hours = survey.times[cells].sum() / TENTHS_IN_A_MINUTE / 60
    if not (direct and km and hours):
        return otherwise
    return StraightLines(True, float(km / hours), max(1.0, round(float(km / direct), 2)))


def with_straight_lines(survey: Survey, lines: StraightLines) -> tuple[Tenths, Tenths]:
    """The survey's lengths and times, with every drive to or from an off-road point replaced."""
    lengths, times = survey.lengths.copy(), survey.times.copy()
    off = [index for index, point in enumerate(survey.points) if point in survey.off_road]
    km, minutes = lines.tables([survey.points[index] for index in off], survey.points)
    for table, tenths in ((lengths, km * TENTHS_IN_A_KM), (times, minutes * TENTHS_IN_A_MINUTE)):
        table[off] = np.ceil(tenths).clip(max=np.iinfo(table.dtype).max)
        table[:, off] = table[off].T
    return lengths, times
