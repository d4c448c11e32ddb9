"""Distances between sites, and what lies near what, with or without a full matrix."""

import numpy as np

from plrp_core.model.scenario import Scenario
from plrp_core.search.kernels.jit import Array

LARGEST_MATRIX = 1200
"""Past so many sites, working a straight line out is quicker than fetching it from memory."""
NEIGHBOURS = 100
ROWS_AT_ONCE = 500


class Proximity:
    """Sites are the scenario's customers, in the order of `customers`, then its usable depots."""

    def __init__(self, scenario: Scenario) -> None:
        self.travel = scenario.travel
        lines = scenario.straight_lines
        # Customers that are close on the map are kept close in memory.
        order = _z_order(np.array([customer.point for customer in scenario.customers]))
        self.customers = [scenario.customers[index] for index in order]
        self.points = [place.point for place in (*self.customers, *scenario.usable_depots)]
        self.xyz = lines.in_space(self.points)
        self.km = self.minutes = np.empty((0, 0))
        if scenario.roads is not None:
            tables = scenario.roads.tables(self.points, self.points)
            self.km, self.minutes = (np.require(table, np.float64, ["C", "W"]) for table in tables)
        elif len(self.points) <= LARGEST_MATRIX:
            self.km = lines.tables(self.points, self.points)[0]
        corners = np.min(self.points, axis=0), np.max(self.points, axis=0)
        self.across = float(self.km.max()) if len(self.km) else lines.leg(*map(tuple, corners)).km
        """About the longest drive, in km."""

    def round_trips(self, sites: Array, others: Array) -> tuple[Array, Array]:
        """Km and minutes there and back, each shaped (sites, others)."""
        if len(self.minutes):
            there, back = np.ix_(sites, others), np.ix_(others, sites)
            return self.km[there] + self.km[back].T, self.minutes[there] + self.minutes[back].T
        km, minutes = self.travel.tables(*([self.points[i] for i in s] for s in (sites, others)))
        return 2 * km, 2 * minutes

    def nearest(self, sites: Array, others: Array, count: int) -> Array:
        """For each site, the positions in `others` of the nearest few, nearest first."""
        count = min(count, len(others))
        if not len(self.km):
            from scipy.spatial import KDTree  # Slow to import, and only large scenarios need it.

            found = KDTree(self.xyz[others]).query(self.xyz[sites], count)[1]
            return np.asarray(found, np.uint32).reshape(len(sites), count)
        nearest = np.empty((len(sites), count), np.uint32)
        for start in range(0, len(sites), ROWS_AT_ONCE):
            some = sites[start : start + ROWS_AT_ONCE]
            km = self.km[np.ix_(some, others)] + self.km[np.ix_(others, some)].T
            few = np.argpartition(km, count - 1, axis=1)[:, :count]
            order = np.argsort(np.take_along_axis(km, few, axis=1), axis=1, kind="stable")
            nearest[start : start + ROWS_AT_ONCE] = np.take_along_axis(few, order, axis=1)
        return nearest

    def neighbours(self, sites: Array, streams: Array) -> Array:
        """`Problem.neighbours` for pickups with these sites and streams."""
        table = np.full((len(sites), min(NEIGHBOURS, len(sites) + 1)), len(sites), np.uint32)
        for stream in np.unique(streams):
            members = np.flatnonzero(streams == stream).astype(np.uint32)
            near = members[self.nearest(sites[members], sites[members], NEIGHBOURS)]
            # Where pickups share a position, another may have been ranked before the pickup itself.
            itself = (near == members[:, None]).argmax(axis=1)
            near[np.arange(len(members)), itself] = near[:, 0]
            near[:, 0] = members
            table[members, : near.shape[1]] = near
        return table


def _z_order(points: Array, bits: int = 10) -> Array:
    cells = (points - points.min(axis=0)) / (np.ptp(points, axis=0).max() or 1) * (2**bits - 1)
    east, north = cells.astype(np.int64).T
    keys = sum((east >> b & 1) << 2 * b | (north >> b & 1) << 2 * b + 1 for b in range(bits))
    return np.argsort(keys, kind="stable")
