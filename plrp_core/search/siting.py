"""Screening sets of depots by a quick estimate, before any is given routes."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from plrp_core.model.bounds import daily_room, peak_load
from plrp_core.model.scenario import SLACK
from plrp_core.search.encoding import Encoding
from plrp_core.search.kernels.catchments import serve
from plrp_core.search.kernels.jit import Array
from plrp_core.search.trial import Depots

MOST_POINTS = 2000
MOST_CELLS = 4_000_000
NEAR_SWAPS = 40


class Siting:
    """Estimates a set's cost as its opening plus each customer's share of the drives out to it."""

    def __init__(self, encoding: Encoding, count: int | None, random: np.random.Generator) -> None:
        """With a `count`, only sets of that size are proposed."""
        self.encoding, self.count, self.random = encoding, count, random
        scenario, problem = encoding.scenario, encoding.problem
        self.opening = problem.depots["opening_cost"]
        streams = (None, *scenario.streams)
        self.peaks = np.array([peak_load(scenario, stream).load for stream in streams])
        rooms = [[daily_room(scenario, depot, s) for s in streams] for depot in encoding.depots]
        self.rooms = np.minimum(rooms, 1e3 * (self.peaks[0] + 1))
        self.usable = self.rooms[:, 0] > 0 if self.peaks[0] else problem.depots["trucks"] > 0
        self._sample_demand()
        self.estimates: dict[Depots, float] = {}
        self._tolls = np.zeros(len(self.opening))
        self.work = 0

    def _sample_demand(self) -> None:
        encoding, problem = self.encoding, self.encoding.problem
        pickups, homes = problem.pickups, problem.depots["site"]
        fill = pickups["load"] / problem.truck_capacity
        if problem.timed:
            fill = np.maximum(fill, 1.5 * pickups["service"] / problem.shift)
        # However light a stream is, someone drives out for it on every day that it is visited.
        crowd = np.bincount(pickups["stream"])[pickups["stream"]]
        trips = np.bincount(pickups["site"], pickups["visits"] * np.maximum(fill, 1 / crowd))
        volume = np.bincount(pickups["site"], pickups["visits"] * pickups["load"])
        standing = np.zeros(len(trips))
        np.maximum.at(standing, pickups["site"], pickups["service"] + problem.unload)
        most = min(MOST_POINTS, MOST_CELLS // len(homes))
        # Sites are in map order, so a run of them is a neighbourhood.
        starts = np.unique(np.linspace(0, len(trips), most, endpoint=False).astype(int))
        km, minutes = encoding.proximity.round_trips(starts, homes)
        price = km * problem.km_price
        if problem.timed:
            price += minutes * problem.truck_price / (problem.shift * problem.horizon)
        self.cost = price * np.add.reduceat(trips, starts)[:, None]
        self.out_of_reach = self.opening.sum() + self.cost.max(axis=1).sum() + 1
        self.cost[minutes + standing[starts, None] > problem.shift + SLACK] = self.out_of_reach
        self.cost[:, ~self.usable] = self.out_of_reach
        self.volume = np.add.reduceat(volume, starts) * (self.peaks[0] / (volume.sum() or 1))

    def shortfall(self, depots: Iterable[int]) -> float:
        """The largest fraction of a busiest day's load for which the set has no room."""
        missing = self.peaks - SLACK - self.rooms[list(depots)].sum(axis=0)
        return max(0.0, float((missing / np.maximum(self.peaks, SLACK)).max()))

    def estimate(self, depots: Depots) -> float:
        if depots not in self.estimates:
            self.estimates[depots] = self._estimate(depots)[0]
        return self.estimates[depots]

    def _estimate(self, depots: Depots) -> tuple[float, Array]:
        chosen = list(depots)
        tolls = self._tolls[chosen]
        if not depots or self.shortfall(depots):
            return self.out_of_reach * len(self.cost) * (1 + self.shortfall(depots)), tolls
        cost = np.ascontiguousarray(self.cost[:, chosen])
        least = cost.min(axis=1)
        step = least[least < self.out_of_reach].sum() / (self.volume.sum() or 1)
        room = np.maximum(self.rooms[chosen, 0], SLACK)
        serving = serve(cost, self.volume, room, step, tolls, np.empty((2, len(chosen))))
        self.work += 3000 + cost.size * (10 if tolls.any() else 1)
        return float(self.opening[chosen].sum() + serving), tolls

    def first_set(self) -> Depots:
        """Add depots greedily until there is room for everything and another would not pay."""
        depots = self.encoding.fixed
        while len(depots) < (self.count or len(self.opening)):
            larger = self.grown(depots)
            if not self.count and depots and not self.shortfall(depots):
                if self.estimate(larger) >= self.estimate(depots):
                    break
            depots = larger
        return depots

    def grown(self, depots: Depots) -> Depots:
        """The set with the one more depot that looks best."""
        return self._additions(depots, 1)[0]

    def _additions(self, depots: Depots, most: int) -> list[Depots]:
        paying = self._paying(depots)
        total = np.minimum(paying[:, None], self.cost).sum(axis=0)
        if missing := self.shortfall(depots):
            # A small depot leaves room to be found, and paid for, elsewhere.
            part = np.minimum(self.rooms[:, 0] / (missing * self.peaks[0]), 1)
            total += self.opening / np.maximum(part / (part.max() or 1), 1e-9)
        else:
            total += self.opening
        total[list(depots)] = math.inf
        best = np.argsort(total, kind="stable")[: min(most, len(total) - len(depots))]
        self.work += self.cost.size // 4
        return [_with(depots, int(depot)) for depot in best]

    def _paying(self, depots: Iterable[int]) -> Array:
        """What each point pays, toll included, at its best depot among these."""
        chosen = list(depots)
        prices = self.cost[:, chosen] + np.outer(self.volume, self._tolls[chosen])
        return np.asarray(prices.min(axis=1, initial=self.out_of_reach))

    def neighbours(self, depots: Depots, breadth: int) -> Iterator[Depots]:
        """Sets one swap, closing or opening away; `breadth` of each kind for each depot."""
        free = [depot for depot in depots if depot not in self.encoding.fixed]
        for depot in self.random.permutation(free).tolist():
            yield from self._swaps(depots, depot, breadth)
        if not self.count:
            yield from (_without(depots, depot) for depot in free if len(depots) > 1)
            yield from self._additions(depots, breadth)

    def _swaps(self, depots: Depots, leaving: int, most: int) -> list[Depots]:
        rest = _without(depots, leaving)
        paying = self._paying(rest) - self.volume * self._tolls[leaving]
        others = np.setdiff1d(np.arange(len(self.opening)), depots)
        if len(others) > 4 * NEAR_SWAPS and len(depots) > 4:
            xyz = self.encoding.proximity.xyz[self.encoding.problem.depots["site"]]
            away = np.linalg.norm(xyz[others] - xyz[leaving], axis=1)
            others = others[np.argsort(away, kind="stable")[:NEAR_SWAPS]]
        total = np.minimum(paying[:, None], self.cost[:, others]).sum(axis=0) + self.opening[others]
        spare = self.rooms[list(rest)].sum(axis=0) - self.peaks + SLACK
        lacking = np.maximum(0, -(self.rooms[others] + spare).min(axis=1))
        self._tolls[others] = self._tolls[leaving]
        self.work += 10_000 + len(paying) * (len(others) + len(depots))
        return [_with(rest, int(depot)) for depot in others[np.lexsort((total, lacking))[:most]]]

    def improved(self, depots: Depots, work: float) -> Depots:
        """Descend by swaps, closings and openings, until none helps or the `work` is done."""
        while self.work < work:
            before = depots
            for leaving in self.random.permutation(depots).tolist():
                if leaving not in self.encoding.fixed and self.work < work:
                    depots = self._settle(
                        min([depots, *self._swaps(depots, leaving, 3)], key=self.estimate)
                    )
            if not self.count and self.work < work:
                closings = [_without(depots, d) for d in depots if d not in self.encoding.fixed]
                depots = self._settle(
                    min([depots, *closings, *self._additions(depots, 2)], key=self.estimate)
                )
            if depots == before:
                break
        return depots

    def _settle(self, depots: Depots) -> Depots:
        estimate, self._tolls[list(depots)] = self._estimate(depots)
        self.estimates[depots] = max(estimate, self.estimates.get(depots, estimate))
        return depots

    def shortlist(self, start: Depots, count: int, work: float) -> list[Depots]:
        """The most promising sets found in about so much `work`, best first."""
        self.estimate(start)
        self.improved(start, work)
        for _ in range(3 * count):
            if self.work >= work:
                break
            best = self._ranked()
            self.improved(self._shaken(best[self.random.integers(min(len(best), 4))]), work)
        expanded: set[Depots] = set()
        while self.work < 1.5 * work:
            waiting = [depots for depots in self._ranked()[:count] if depots not in expanded]
            if not waiting:
                break
            expanded.add(waiting[0])
            for depots in self.neighbours(waiting[0], max(2, count // len(waiting[0]))):
                self.estimate(depots)
        ranked = self._ranked()
        fair = [d for d in ranked if self.estimates[d] < self.out_of_reach]
        return (fair or ranked[:1])[:count]

    def _ranked(self) -> list[Depots]:
        sets = (d for d in self.estimates if d and len(d) == (self.count or len(d)))
        return sorted(sets, key=self.estimates.__getitem__)

    def _shaken(self, depots: Depots) -> Depots:
        """A few depots exchanged at random, and at times one more or one fewer."""
        free = [depot for depot in depots if depot not in self.encoding.fixed]
        closed = np.setdiff1d(np.arange(len(self.opening)), depots)
        leaving = self.random.permutation(free)[: self.random.integers(1, 4)][: len(closed)]
        change = 0 if self.count else self.random.integers(-1, 2)
        coming = self.random.permutation(closed)[: max(0, len(leaving) + change)]
        return tuple(sorted({*depots, *coming.tolist()} - set(leaving.tolist()))) or depots


def _with(depots: Depots, depot: int) -> Depots:
    return tuple(sorted((*depots, depot)))


def _without(depots: Depots, depot: int) -> Depots:
    return tuple(other for other in depots if other != depot)
