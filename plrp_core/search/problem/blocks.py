"""A city of many small stops, seen as fewer and larger ones: blocks of neighbouring pickups.

A move takes a few stops, so among thousands it can hardly shift a district to another day, truck or
tip. Among blocks it can.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from plrp_core.search.kernels.jit import Array
from plrp_core.search.kernels.problem import KM, STOPS
from plrp_core.search.problem.encoding import Encoding
from plrp_core.search.problem.tours import Tours, runs

FEWEST_VISITS = 5000
FEWER = 0.25
"""Blocks are worth having if there are fewer than so many for each pickup."""
PAIRINGS = 3
"""Times that blocks are paired, so that one has at most eight pickups."""
PARTNERS = 6
REACH = 2.2
"""Typical legs within which pickups pair. Blocks reach as much further as they are wider."""
FULLEST = 0.2
"""Of a truck, or of a shift."""
INNER_DRIVING = 0.8
"""The part of the legs that a block spares its route that is still driven within it."""


class Layout(NamedTuple):
    """Positions are complex numbers."""

    centres: Array
    sizes: Array
    members: Array
    """The pickups, block by block, each from its middle outwards."""

    @classmethod
    def of(cls, pickups: Array, block_of: Array) -> "Layout":
        sizes, points = np.bincount(block_of), _points(pickups)
        centres = np.bincount(block_of, points.real) + 1j * np.bincount(block_of, points.imag)
        centres /= sizes
        return cls(centres, sizes, np.lexsort((np.abs(points - centres[block_of]), block_of)))

    @property
    def firsts(self) -> Array:
        firsts: Array = np.cumsum(self.sizes) - self.sizes
        return firsts

    @property
    def middles(self) -> Array:
        middles: Array = self.members[self.firsts]
        return middles


class Blocks(Encoding):
    """Its pickups are blocks. Each stands at the pickup in its middle, and has the work of all."""

    coarse = True

    def __init__(self, full: Encoding, block_of: Array) -> None:
        vars(self).update(vars(full))  # Sites, trucks and prices are the same.
        pickups = full.problem.pickups
        self.full, self.layout = full, Layout.of(pickups, block_of)
        middles = self.layout.middles
        rows = pickups[middles]
        for name in ("size", "service"):
            rows[name] = np.bincount(block_of, pickups[name])
        self.loads = _summed(full.loads, block_of)
        legs = np.bincount(block_of, pickups["leg"])
        rows["leg"] = leg = legs / np.sqrt(self.layout.sizes)
        rows["service"] += INNER_DRIVING * (legs - leg) * full.problem.pace
        self.pickups = [full.pickups[index] for index in middles]
        self.kinds = full.kinds.merged(middles, block_of)
        neighbours = self.proximity.neighbours(rows["site"], rows["stream"])
        loads = _summed(full.problem.loads, block_of)
        self._adopt(full.problem.replaced(pickups=rows, loads=loads, neighbours=neighbours))

    def in_full(self, tours: Tours) -> Tours:
        """The routes through each block's pickups, taken in the direction of travel."""
        layout, routes = self.layout, tours.routes.copy()
        here, sizes = layout.centres[tours.stops], layout.sizes[tours.stops]
        before, after = np.roll(here, 1), np.roll(here, -1)
        tips = self.proximity.flat[self.problem.depots["site"][routes["tip"]]] @ [1, 1j]
        before[tours.firsts] = after[tours.firsts + tours.sizes - 1] = tips
        heading = np.exp(1j * np.angle(here - before)) + np.exp(1j * np.angle(after - here))
        stops = layout.members[runs(layout.firsts[tours.stops], sizes)]
        call = np.repeat(np.arange(len(sizes)), sizes)
        along = (_points(self.full.problem.pickups)[stops] * heading.conj()[call]).real
        routes["size"] = tours.totals(layout.sizes)
        return Tours(routes, stops[np.lexsort((along, call))].astype(np.uint32))


def in_blocks(encoding: Encoding) -> Encoding:
    """Its blocks, or itself if they would be no help, or would hide a limit or a pin."""
    hides = encoding.has_windows or np.isin(encoding.problem.limits["measure"], [KM, STOPS]).any()
    if hides or encoding.problem.pinned or encoding.visits < FEWEST_VISITS:
        return encoding
    block_of = np.arange(len(encoding.pickups))
    for done in range(PAIRINGS):
        block_of = _paired(encoding, block_of, REACH * encoding.leg_km * 2 ** (done / 2))
    return Blocks(encoding, block_of) if block_of.max() < FEWER * len(block_of) else encoding


def _paired(encoding: Encoding, block_of: Array, reach: float) -> Array:
    """Each pickup's block after the nearest that are served alike have paired off."""
    pickups = encoding.problem.pickups
    layout = Layout.of(pickups, block_of)
    middles, centres = pickups[layout.middles], layout.centres
    sorts = np.unique(middles["kinds"], return_inverse=True)[1]
    keys = np.array([middles["stream"], middles["first_pattern"], sorts])
    sorts = np.ravel_multi_index(keys, keys.max(axis=1) + 1)
    # A third axis keeps apart those that may not share a block.
    places = np.column_stack([centres.real, centres.imag, sorts * (4 * np.abs(centres).max() + 1)])
    gaps, near = KDTree(places).query(places, 1 + PARTNERS)
    one, rank = np.nonzero((np.arange(len(near))[:, None] < near) & (near < len(near)))
    other = near[one, rank]
    parts = np.bincount(
        block_of, np.maximum(encoding.kinds.fills, pickups["service"] / encoding.shift)
    )
    fits = (sorts[one] == sorts[other]) & (parts[one] + parts[other] < FULLEST)
    fits &= encoding.proximity.drives(middles["site"][one], middles["site"][other])[0] < reach
    order = np.flatnonzero(fits)[np.argsort(gaps[one, rank][fits], kind="stable")]
    leader, single = list(range(len(near))), [True] * len(near)
    for first, second in zip(one[order].tolist(), other[order].tolist(), strict=True):
        if single[first] and single[second]:
            leader[second], single[first], single[second] = first, False, False
    paired: Array = np.unique(leader, return_inverse=True)[1][block_of]
    return paired


def _summed(loads: Array, block_of: Array) -> Array:
    return np.column_stack([np.bincount(block_of, dimension) for dimension in loads.T])


def _points(pickups: Array) -> Array:
    points: Array = pickups["x"].astype(float) + 1j * pickups["y"]
    return points
