"""Measuring every drive between some points, and finding those that the roads do not serve."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
from numpy.typing import NDArray

from plrp_core.language import english
from plrp_core.travel.interface import Point
from plrp_core.travel.osrm.router import Report, Router, TooBigError

MOST_POINTS = 5_000
FARTHEST_METRES = 300.0
"""From a point to its road."""
NO_ROAD = -1

Tenths = NDArray[np.int32]
"""Of metres or seconds, which is all that OSRM states, in half the memory of floats."""


@dataclass(frozen=True, eq=False)
class Survey:
    router: Router
    points: tuple[Point, ...]
    lengths: Tenths
    times: Tenths
    off_road: dict[Point, str]
    """Why each is of no use, in words that follow its name. All others reach each other."""


def survey(router: Router, points: Sequence[Point], report: Report) -> Survey:
    """`points` are distinct. The table is asked for in the largest blocks that the router takes."""
    side = min(router.points_at_once, len(points))
    while True:
        try:
            lengths, times, to_road = _measure(router, points, side, report)
        except TooBigError:
            if side == 1:
                raise
            side //= 2
        else:
            reasons = _reasons(lengths != NO_ROAD, to_road)
            off_road = {points[index]: reasons[index] for index in sorted(reasons)}
            return Survey(router, tuple(points), lengths, times, off_road)


def _measure(
    router: Router, points: Sequence[Point], side: int, report: Report
) -> tuple[Tenths, Tenths, NDArray[np.float64]]:
    count = len(points)
    lengths, times = np.empty((2, count, count), np.int32)
    to_road = np.zeros(count)
    # Even blocks: OSRM snaps to a cut-off scrap of road if a request's every point is near it.
    cuts = np.linspace(0, count, math.ceil(count / side) + 1).round().astype(int)
    spans = [slice(*ends) for ends in pairwise(cuts.tolist())]
    for done, (rows, columns) in enumerate(product(spans, spans)):
        report(
            english("Measuring the roads between {count:,} places", count=count),
            done / len(spans) ** 2,
        )
        block = router.table(points[rows], points[columns])
        driven = np.isfinite(block.metres + block.seconds)
        for table, values in ((lengths, block.metres), (times, block.seconds)):
            # Two points on one spot of a street can come out a few decimetres below zero.
            table[rows, columns] = np.where(driven, np.rint(10 * values).clip(0), NO_ROAD)
        to_road[rows] = np.maximum(to_road[rows], block.metres_to_road)
    np.fill_diagonal(lengths, 0)
    np.fill_diagonal(times, 0)
    return lengths, times, to_road


def _reasons(driven: NDArray[np.bool_], to_road: NDArray[np.float64]) -> dict[int, str]:
    near = to_road <= FARTHEST_METRES
    reasons = {index: _too_far(to_road[index]) for index in np.flatnonzero(~near).tolist()}
    served = _connected(driven & driven.T, near)
    for index in np.flatnonzero(near & ~served).tolist():
        there, back = driven[served, index].all(), driven[index, served].all()
        if there:
            reasons[index] = english("is cut off: no road leads back from it")
        elif back:
            reasons[index] = english("is cut off: no road leads to it")
        else:
            reasons[index] = english("is cut off: no road leads to it or back from it")
    return reasons


def _connected(both_ways: NDArray[np.bool_], among: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Sheds the worst-connected point until all that are left reach each other."""
    kept = among.copy()
    gaps = (~both_ways[:, kept]).sum(axis=1) * kept
    while gaps.max() > 0:
        worst = gaps.argmax()
        kept[worst] = False
        gaps = (gaps - ~both_ways[worst]) * kept
    return kept


def _too_far(metres: float) -> str:
    if metres < 1000:
        return english("is {metres:,.0f} m from the nearest usable road", metres=metres)
    return english("is {km:,.1f} km from the nearest usable road", km=metres / 1000)
