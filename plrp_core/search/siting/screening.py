"""Opening, closing and swapping depots by estimate, to find the sets worth giving routes."""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations

import numpy as np

from plrp_core.model.load import SLACK
from plrp_core.search.kernels.jit import Array
from plrp_core.search.problem.tours import Depots
from plrp_core.search.siting.estimates import Estimates
from plrp_core.search.siting.fleets import equip
from plrp_core.search.siting.multipliers import MANY_DEPOTS

MUTATION_CHOICES = 6
FEW_SETS = 8
"""A shortlist is never sought with less breadth."""
FIRST_MOVES = 3
"""Times that all the depots of a first set are moved to the middle of their territories."""


class Screening:
    def __init__(
        self, estimates: Estimates, random: np.random.Generator, interrupted: Callable[[], bool]
    ) -> None:
        self.estimates, self.random, self.interrupted = estimates, random, interrupted
        self.encoding = encoding = estimates.encoding
        self.candidates = np.setdiff1d(estimates.candidates, encoding.fixed)
        count = encoding.depot_count
        counted = self._size(tuple(estimates.candidates))
        self.least, self.most = (1, counted) if count is None else (count, count)
        """The sizes of set that are proposed."""
        self._rooms = estimates.workload.rooms
        self._known: dict[Depots, float] = {}
        self._whole_trucks = False

    @property
    def has_choice(self) -> bool:
        counted = self.encoding.counted
        some = self._size(self.encoding.fixed) < self.most
        some &= self.least < self._size(tuple(self.estimates.candidates))
        return bool(some or not counted[self.candidates].all())

    def first_set(self, given: Iterable[int]) -> Depots:
        """The usable depots of those `given`, or a greedy choice, made up to enough room."""
        usable = {int(depot) for depot in given if depot < len(self.encoding.depots)}
        depots = tuple(sorted({*usable, *self.encoding.fixed}))
        while self._size(depots) > self.most:
            fewer = [one for one in self._closings(depots) if self._size(one) < self._size(depots)]
            depots = min(fewer, key=self.estimate)
        if self.encoding.problem.tipping:
            depots = self._serving(depots)
        elif (fewest := self._fewest()) > MANY_DEPOTS:
            depots = self.estimates.made_up(depots, fewest - 1)
        while larger := self._next(depots):
            if self._size(depots) >= self.least and not self.estimates.shortfall(depots):
                serves = self.estimate(depots) < self.estimates.prohibitive
                if (serves and usable) or self.estimate(larger) >= self.estimate(depots):
                    break
            depots = larger
        for _ in range(0 if usable else FIRST_MOVES):
            depots = self._best_of([depots, self._recentred(depots)])
        return depots

    def grown(self, depots: Depots, more: int) -> Depots:
        """The set with up to so many more depots: first for those out of reach, then the best."""
        for _ in range(more):
            if larger := self._next(depots):
                depots = self._reaching_further(depots) or larger
        return depots

    def every_set(self, most: int) -> list[Depots]:
        """All that serve each stream, or none if there are more than so many."""
        free, fixed = self.candidates.tolist(), self.encoding.fixed
        if 2 ** len(free) > 4 * most:
            return []
        added = (some for size in range(len(free) + 1) for some in combinations(free, size))
        sets = (tuple(sorted((*fixed, *some))) for some in added)
        sized = (depots for depots in sets if self.least <= self._size(depots) <= self.most)
        serving = list(filter(self.encoding.serves, sized))
        return serving if len(serving) <= most else []

    def look_about(self, start: Depots, work: float) -> None:
        """Get ahead with the next `shortlist`."""
        if self.has_choice:
            self._explore([start], FEW_SETS, _worth(work, start))

    def shortlist(self, start: Depots, count: int, work: float) -> list[Depots]:
        """The most promising sets found from this one in about so much `work`, best first."""
        starts, count, work = [start], max(count, FEW_SETS), _worth(work, start)
        if not self.encoding.buys_fleets:
            return self._explore(starts, count, work)
        if not self._whole_trucks:
            starts = self._ranked()[:1] or starts
            self._known.clear()
            self._explore(starts, count, work / 3)
            # Whole trucks may favour another number of depots, so go on from the best of each.
            by_size = {len(depots): depots for depots in self._ranked()[::-1]}
            starts = sorted(by_size.values(), key=self.estimate)[:3] + self._ranked()[1:4]
            self._known, self._whole_trucks = {}, True
        return self._explore(sorted(starts, key=self.estimate), count, work * 2 / 3)

    def _explore(self, starts: Sequence[Depots], count: int, work: float) -> list[Depots]:
        done = self.estimates.work

        def tired(part: float = 1) -> bool:
            return self.estimates.work > done + part * work or self.interrupted()

        for index, start in enumerate(starts):
            if not (index and tired()):
                self._descend(self.grown(start, self.least - self._size(start)), tired)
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
        return [d for d in ranked if self._known[d] < self.estimates.prohibitive][:count] or ranked[
            :1
        ]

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
        opening = self.estimates.opening[list(depots)].sum()
        # The estimate leaves much out, but not so much as all that it counts for driving.
        hopeful = self.estimate(chosen) <= 2 * self.estimate(depots) - opening
        return chosen if hopeful and self.estimate(chosen) < self.estimates.prohibitive else None

    def estimate(self, depots: Depots) -> float:
        if depots not in self._known:
            cost = self.estimates.estimate(depots)[0]
            if self._whole_trucks and cost < self.estimates.prohibitive:
                cost = equip(self.estimates, depots).cost
            self._known[depots] = cost
        return self._known[depots]

    def _next(self, depots: Depots) -> Depots | None:
        """With the best depot more. The multipliers tell whether intake or trucks are lacking."""
        return next(iter(self._openings(self._best_of([depots]), 1)), None)

    def _fewest(self) -> int:
        """No set that is proposed, and has room, is smaller."""
        demanded = self.estimates.needs[0] / (self._rooms[:, 0].max() or 1)
        return min(max(self.least, int(demanded)), self.most)

    def _size(self, depots: Depots) -> int:
        """Of those that are counted."""
        return int(np.count_nonzero(self.encoding.counted[list(depots)]))

    def _ranked(self) -> list[Depots]:
        sets = (depots for depots in self._known if self.least <= self._size(depots) <= self.most)
        return sorted(sets, key=self.estimate)

    def _descend(self, depots: Depots, tired: Callable[[], bool]) -> None:
        before, depots = None, self._best_of([depots])
        while depots != before and not tired():
            before = depots
            depots = self._best_of([depots, self._recentred(depots)])
            if depots != before:
                continue
            for leaving in self._free(depots):
                if not tired():
                    depots = self._best_of([depots, *self._swaps(depots, leaving, 3)])
            if not tired():
                depots = self._best_of(
                    [depots, *self._closings(depots), *self._openings(depots, 2)]
                )
            if depots == before and self.encoding.problem.tipping:
                for garage in self._free(depots):
                    if garage in depots and not tired():
                        depots = self._best_of([depots, *self._with_its_tip(depots, garage)])

    def _best_of(self, sets: list[Depots]) -> Depots:
        """The cheapest, whose multipliers become the next guess."""
        best = min(sets, key=self.estimate)
        if len(sets) == 1 or best != sets[0]:
            self.estimates.multipliers[list(best)] = self.estimates.estimate(best)[1]
        return best

    def _recentred(self, depots: Depots) -> Depots:
        """Each moved to the best site for its own territory, unless another has that site."""
        if self.encoding.problem.tipping or self.estimates.shortfall(depots):
            return depots
        moved = set(depots)
        for depot, better in zip(depots, self.estimates.recentred(depots).tolist(), strict=True):
            if better not in moved and depot not in self.encoding.fixed:
                moved ^= {depot, better}
                self.estimates.multipliers[better] = self.estimates.multipliers[depot]
        return tuple(sorted(moved))

    def _free(self, depots: Depots) -> list[int]:
        """Those that may close, in random order."""
        free = [depot for depot in depots if depot not in self.encoding.fixed]
        self.random.shuffle(free)
        return free

    def _closed(self, depots: Depots) -> Array:
        return np.setdiff1d(self.candidates, depots, assume_unique=True)

    def _closings(self, depots: Depots) -> list[Depots]:
        spare, counted = self._size(depots) > self.least, self.encoding.counted
        return [_without(depots, one) for one in self._free(depots) if spare or not counted[one]]

    def _openings(self, depots: Depots, most: int) -> list[Depots]:
        estimates, others, size = self.estimates, self._closed(depots), self._size(depots)
        if not self.least <= size < self.most:
            others = others[self.encoding.counted[others] == (size < self.least)]
        if not len(others):
            return []
        opening, lacking = estimates.opening[others], estimates.lacking(depots)
        if lacking.any():
            # A small depot leaves room to be found, and paid for, elsewhere.
            worst = lacking.argmax()
            missing = lacking[worst] * estimates.needs[worst]
            part = np.minimum(self._rooms[others, worst] / missing, 1)
            opening = (opening + SLACK) / np.maximum(part / (part.max() or 1), SLACK**2)
            opening += estimates.prohibitive * len(estimates.cost) * (part == 0)
        order = np.argsort(opening + estimates.cost_with_each(depots, others), kind="stable")
        return [_with(depots, depot) for depot in others[order[:most]].tolist()]

    def _swaps(self, depots: Depots, leaving: int, most: int) -> list[Depots]:
        estimates, others, rest = self.estimates, self._closed(depots), _without(depots, leaving)
        others = others[self.encoding.counted[others] == self.encoding.counted[leaving]]
        estimates.multipliers[others] = estimates.multipliers[leaving]
        total = estimates.opening[others] + estimates.cost_with_each(rest, others, leaving)
        spare = self._rooms[list(rest)].sum(axis=0) - estimates.needs + SLACK
        lacking = np.maximum(0, -(self._rooms[others] + spare).min(axis=1))
        order = np.lexsort((total, lacking))
        return [_with(rest, depot) for depot in others[order[:most]].tolist()]

    def _with_its_tip(self, depots: Depots, garage: int) -> list[Depots]:
        """A garage swapped together with its nearest tip, as neither may gain by moving alone."""
        encoding, rows = self.encoding, self.encoding.problem.depots
        tips = [tip for tip in self._free(depots) if rows["shared"][tip] and tip != garage]
        if not (tips and rows["trucks"][garage]):
            return []
        km = encoding.proximity.drives(rows["site"][[garage]], rows["site"][tips])[0]
        moved = self._swaps(depots, garage, 3)
        return [both for one in moved for both in self._swaps(one, tips[km.argmin()], 1)]

    def _shaken(self, depots: Depots) -> Depots:
        """A few depots exchanged at random, at times one more or one fewer, and then enough room.

        So one large depot can give way to several small ones.
        """
        closed = self.random.permutation(self._closed(depots)).tolist()
        leaving = self._free(depots)[: min(len(closed), int(self.random.integers(1, 4)))]
        size = self._size(depots) + int(self.random.integers(-1, 2))
        size = min(max(size, self.least), self.most)
        kept, counted = tuple(set(depots) - set(leaving)), self.encoding.counted
        coming = [one for one in closed if counted[one]][: max(0, size - self._size(kept))]
        coming += [one for one in closed if not counted[one]][: np.count_nonzero(~counted[leaving])]
        shaken = tuple(sorted({*kept, *coming}))
        while self.estimates.shortfall(shaken):
            others = [one for one in self._openings(shaken, 4) if set(one).isdisjoint(leaving)]
            if not others:
                break
            shaken = others[0]
        return shaken

    def _serving(self, depots: Depots) -> Depots:
        """The set with a garage and a tip for each stream, if it may have so many sites."""
        estimates = self.estimates
        for stream in range(self.encoding.streams):
            if not self.encoding.working(depots)[:, stream].any():
                takes = self.encoding.takes[estimates.links["tip"], stream]
                depots = self._linked(depots, np.where(takes, estimates.cost.sum(axis=0), np.inf))
        return depots

    def _reaching_further(self, depots: Depots) -> Depots | None:
        """The set with the best sites for a pickup that it cannot serve, if there is one."""
        workload, stranded = self.estimates.workload, np.arange(len(self.encoding.pickups))
        for link in workload.links(np.array(depots, int)).reshape(-1, 1, 1):
            costs = workload.assignments(stranded, link)["cost"][:, 0]
            stranded = stranded[costs >= workload.prohibitive]
            if not len(stranded):
                return None
        costs = workload.assignments(stranded[:1], self.estimates.links[None])["cost"][0]
        larger = self._linked(depots, np.where(costs < workload.prohibitive, costs, np.inf))
        return larger if larger != depots else None

    def _linked(self, depots: Depots, costs: Array) -> Depots:
        sets = self.estimates.with_links(depots, costs)
        return next((larger for larger in sets if self._size(larger) <= self.most), depots)


def _worth(work: float, depots: Depots) -> float:
    """Among many depots, one site for another changes little."""
    return work * min(1, MANY_DEPOTS / len(depots))


def _with(depots: Depots, depot: int) -> Depots:
    return tuple(sorted((*depots, depot)))


def _without(depots: Depots, depot: int) -> Depots:
    return tuple(other for other in depots if other != depot)
