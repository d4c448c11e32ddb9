"""The visits of some of a plan's routes, as a problem of their own."""

import numpy as np

from plrp_core.search.encoding import Encoding, Tours
from plrp_core.search.kernels.jit import Array


class Excerpt(Encoding):
    """Sites and depots keep their numbers. A pickup that other routes visit too keeps its days."""

    is_whole = False

    def __init__(self, whole: Encoding, tours: Tours) -> None:
        vars(self).update(vars(whole))
        self._kept, stops = np.unique(tours.stops, return_inverse=True)
        self.start = Tours(tours.routes, stops.astype(np.uint32))
        """The same routes, in this problem's numbers."""
        self.visits, self.pickups = len(stops), [whole.pickups[i] for i in self._kept.tolist()]
        pickups, patterns = self._pinned(whole.problem.pickups[self._kept], whole.problem.patterns)
        neighbours = self._near(whole.problem.neighbours)
        self.problem = whole.problem.replaced(
            pickups=pickups, patterns=patterns, neighbours=neighbours
        )

    def restored(self, tours: Tours) -> Tours:
        """Routes of this problem, in the numbers of the whole."""
        return Tours(tours.routes, self._kept[tours.stops])

    def _pinned(self, pickups: Array, patterns: Array) -> tuple[Array, Array]:
        routes, stops = self.start
        visits = np.bincount(stops)
        shared = visits < pickups["visits"]
        days = np.bincount(stops, np.repeat(1 << routes["day"], self.start.sizes))[shared]
        pickups["visits"], pickups["any_day"][shared] = visits, days
        pickups["first_pattern"][shared] = len(patterns) + np.arange(len(days))
        pickups["end_pattern"][shared] = pickups["first_pattern"][shared] + 1
        return pickups, np.concatenate([patterns, days.astype(np.uint32)])

    def _near(self, neighbours: Array) -> Array:
        absent = len(self._kept)
        number = np.full(len(neighbours) + 1, absent, np.uint32)
        number[self._kept] = np.arange(absent)
        near: Array = number[neighbours[self._kept]]
        gapped = near[rows := (near == absent).any(axis=1)]
        order = np.argsort(gapped == absent, axis=1, kind="stable")
        near[rows] = np.take_along_axis(gapped, order, axis=1)
        return near
