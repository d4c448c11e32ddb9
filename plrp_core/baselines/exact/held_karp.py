"""The best order of a few stops, proven by Held and Karp's recursion."""

import numpy as np
from numpy.typing import NDArray


class BestOrders:
    """The cheapest way through each subset of the stops. A subset is a bit mask.

    `legs` is square, and need not be symmetric. Its last row holds the legs from the start, and its
    last column those to the end, which may be another place.
    """

    def __init__(self, legs: NDArray[np.float64]) -> None:
        self._legs, count = legs, len(legs) - 1
        subsets = np.arange(1 << count)
        sizes = np.bitwise_count(subsets)
        self._path = np.full((len(subsets), count), np.inf)  # From the start, by last stop.
        self._path[1 << np.arange(count), np.arange(count)] = legs[-1, :-1]
        for size in range(2, count + 1):
            layer = subsets[sizes == size]
            for last in range(count):
                ending = layer[layer >> last & 1 == 1]
                arrivals = self._path[ending ^ 1 << last] + legs[:-1, last]
                self._path[ending, last] = arrivals.min(axis=1)
        self.cost: NDArray[np.float64] = (self._path + legs[:-1, -1]).min(axis=1)
        """By subset. That of the empty one is infinite."""

    def stops(self, subset: int) -> list[int]:
        """The subset's stops in their best order."""
        backwards = [len(self._legs) - 1]
        while subset:
            backwards.append(int(np.argmin(self._path[subset] + self._legs[:-1, backwards[-1]])))
            subset ^= 1 << backwards[-1]
        return backwards[:0:-1]
