"""Opening, closing and swapping depots by estimate, to find the sets worth giving routes."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from plrp_core.model.scenario import SLACK
from plrp_core.search.catchments import Catchments
from plrp_core.search.encoding import Depots, Encoding
from plrp_core.search.kernels.jit import Array

NEAR_SWAPS = 40
"""Among very many candidates, a depot is swapped only for one of the nearest."""
MUTATION_CHOICES = 6


class Siting:
    def __init__(
        self,
        encoding: Encoding,
        random: np.random.Generator,
        interrupted: Callable[[], bool],
    ) -> None:
        self.encoding, self.random, self.interrupted = encoding, random, interrupted
        self.catchments = Catchments(encoding)
        self.candidates = np.setdiff1d(np.arange(len(encoding.depots)), encoding.fixed)
        count = encoding.depot_count
        self.least, self.most = count or 1, count or len(encoding.depots)
        """The sizes of set that are proposed."""
        self._estimates: dict[Depots, float] = {}

    @property
    def has_choice(self) -> bool:
        return len(self.encoding.fixed) < self.most and self.least < len(self.encoding.depots)

    def estimate_by(self, catchments: Catchments) -> None:
        self.catchments = catchments
        self._estimates.clear()

    def first_set(self, given: Iterable[int]) -> Depots:
        """The usable depots of those `given`, or a greedy choice, made up to enough room."""
        usable = {int(depot) for depot in given if depot < len(self.encoding.depots)}
        depots = tuple(sorted({*usable, *self.encoding.fixed}))
        while len(depots) > self.most:
            depots = min(self._closings(depots), key=self.estimate)
        while len(depots) < self.most:
            larger = self._openings(depots, 1)[0]
            enough = len(depots) >= self.least and self.estimate(depots) < self._prohibitive
            if enough and (usable or self.estimate(larger) >= self.estimate(depots)):
                break
            if self.estimate(larger) >= self.estimate(depots) and len(depots) >= self.least:
                break
            depots = larger
        return depots

    def grown(self, depots: Depots, more: int) -> Depots:
        """The set with up to so many more depots: first for those out of reach, then the best."""
        for _ in range(min(more, self.most - len(depots))):
            depots = self._reaching_further(depots) or self._openings(depots, 1)[0]
        return depots

    def shortlist(self, starts: Sequence[Depots], count: int, work: float) -> list[Depots]:
        """The most promising sets found from these in about so much `work`, best first."""
        done = self.catchments.work

        def tired(part: float = 1) -> bool:
            return self.catchments.work > done + part * work or self.interrupted()

        for index, start in enumerate(starts):
            if not (index and tired()):
                self._descend(self.grown(start, self.least - len(start)), tired)
        for _ in range(3 * count):
            if tired():
                break
            leaders = self._ranked()[:4]
            self._descend(self._shaken(leaders[self.random.integers(len(leaders))]), tired)
        expanded: set[Depots] = set()
        while not tired(1.5):
            depots = next((d for d in self._ranked()[:count] if d not in expanded), None)
            if depots is None:
                break
            expanded.add(depots)
            breadth = max(2, count // len(depots))
            swaps = [s for depot in self._free(depots) for s in self._swaps(depots, depot, breadth)]
            for neighbour in (*swaps, *self._closings(depots), *self._openings(depots, breadth)):
                if not tired(2):
                    self.estimate(neighbour)
        ranked = self._ranked()
        return [d for d in ranked if self._estimates[d] < self._prohibitive][:count] or ranked[:1]

    def mutated(self, depots: Depots) -> Depots | None:
        """A likely set one swap, closing or opening away, if the draw finds one."""
        free, kind = self._free(depots), self.random.random()
        if kind < 0.1:
            sets = self._openings(depots, MUTATION_CHOICES)
        elif kind < 0.2:
            sets = self._closings(depots)
        else:
            sets = self._swaps(depots, free[0], MUTATION_CHOICES) if free else []
        if not sets:
            return None
        chosen = sets[int(len(sets) * self.random.random() ** 2)]
        opening = self.catchments.opening[list(depots)].sum()
        # The estimate leaves much out, but not so much as all that it counts for driving.
        hopeful = self.estimate(chosen) <= 2 * self.estimate(depots) - opening
        return chosen if hopeful and self.estimate(chosen) < self._prohibitive else None

    @property
    def _prohibitive(self) -> float:
        return self.catchments.prohibitive

    def estimate(self, depots: Depots) -> float:
        if depots not in self._estimates:
            self._estimates[depots] = self.catchments.estimate(depots)[0]
        return self._estimates[depots]

    def _ranked(self) -> list[Depots]:
        sets = (depots for depots in self._estimates if self.least <= len(depots) <= self.most)
        return sorted(sets, key=self.estimate)

    def _descend(self, depots: Depots, tired: Callable[[], bool]) -> None:
        before, depots = None, self._best_of([depots])
        while depots != before and not tired():
            before = depots
            for leaving in self._free(depots):
                if not tired():
                    depots = self._best_of([depots, *self._swaps(depots, leaving, 3)])
            if not tired():
                depots = self._best_of(
                    [depots, *self._closings(depots), *self._openings(depots, 2)]
                )

    def _best_of(self, sets: list[Depots]) -> Depots:
        """The cheapest, whose tolls become the next guess, and whose bound is tightened."""
        best = min(sets, key=self.estimate)
        estimate, self.catchments.tolls[list(best)] = self.catchments.estimate(best)
        self._estimates[best] = max(estimate, self._estimates[best])
        return best

    def _free(self, depots: Depots) -> list[int]:
        """Those that may close, in random order."""
        free = [depot for depot in depots if depot not in self.encoding.fixed]
        self.random.shuffle(free)
        return free

    def _closed(self, depots: Depots) -> Array:
        return np.setdiff1d(self.candidates, depots, assume_unique=True)

    def _closings(self, depots: Depots) -> list[Depots]:
        free = self._free(depots) if len(depots) > self.least else []
        return [_without(depots, depot) for depot in free]

    def _openings(self, depots: Depots, most: int) -> list[Depots]:
        if len(depots) >= self.most:
            return []
        catchments, others = self.catchments, self._closed(depots)
        opening = catchments.opening[others]
        if missing := catchments.shortfall(depots):
            # A small depot leaves room to be found, and paid for, elsewhere.
            part = np.minimum(catchments.rooms[others, 0] / (missing * catchments.peaks[0]), 1)
            opening = (opening + SLACK) / np.maximum(part / (part.max() or 1), SLACK)
        order = np.argsort(opening + catchments.cost_with_each(depots, others), kind="stable")
        return [_with(depots, depot) for depot in others[order[:most]].tolist()]

    def _swaps(self, depots: Depots, leaving: int, most: int) -> list[Depots]:
        catchments, others, rest = self.catchments, self._closed(depots), _without(depots, leaving)
        if len(others) > 4 * NEAR_SWAPS and len(depots) > 4:
            xyz = self.encoding.proximity.xyz[self.encoding.problem.depots["site"]]
            away = np.linalg.norm(xyz[others] - xyz[leaving], axis=1)
            others = others[np.argsort(away, kind="stable")[:NEAR_SWAPS]]
        catchments.tolls[others] = toll = catchments.tolls[leaving]
        total = catchments.opening[others] + catchments.cost_with_each(rest, others, toll)
        spare = catchments.rooms[list(rest)].sum(axis=0) - catchments.peaks + SLACK
        lacking = np.maximum(0, -(catchments.rooms[others] + spare).min(axis=1))
        order = np.lexsort((total, lacking))
        return [_with(rest, depot) for depot in others[order[:most]].tolist()]

    def _shaken(self, depots: Depots) -> Depots:
        """A few depots exchanged at random, and at times one more or one fewer."""
        closed = self.random.permutation(self._closed(depots)).tolist()
        leaving = self._free(depots)[: min(len(closed), int(self.random.integers(1, 4)))]
        size = np.clip(len(depots) + self.random.integers(-1, 2), self.least, self.most)
        coming = closed[: max(0, size - len(depots) + len(leaving))]
        return tuple(sorted({*depots, *coming} - set(leaving)))

    def _reaching_further(self, depots: Depots) -> Depots | None:
        """The set with the nearest depot of a pickup that is beyond a shift's reach, if any is."""
        problem, proximity = self.encoding.problem, self.encoding.proximity
        if not problem.timed:
            return None
        pickups, homes = problem.pickups, problem.depots["site"]
        minutes = proximity.round_trips(pickups["site"], homes[list(depots)])[1].min(axis=1)
        minutes += pickups["service"] + problem.unload
        if minutes.max() <= problem.shift + SLACK:
            return None
        others = self._closed(depots)
        to_others = proximity.round_trips(pickups["site"][[minutes.argmax()]], homes[others])[1]
        return _with(depots, int(others[to_others.argmin()]))


def _with(depots: Depots, depot: int) -> Depots:
    return tuple(sorted((*depots, depot)))


def _without(depots: Depots, depot: int) -> Depots:
    return tuple(other for other in depots if other != depot)
