"""Annealing a large plan in regions, each some neighbouring depots with their routes.

Regions share no route, truck or depot, so threads work on them apart and all their gains add up.
The borders are drawn again for every round.
"""

from functools import partial

import numpy as np

from plrp_core.search import schedule
from plrp_core.search.crew import Crew
from plrp_core.search.encoding import Depots, Tours
from plrp_core.search.excerpt import Excerpt
from plrp_core.search.kernels.jit import Array
from plrp_core.search.trial import Trial


def count_regions(whole: Trial, threads: int) -> int:
    """One for each thread, as far as the plan has the depots and visits for them."""
    by_depots = len(np.unique(whole.best().routes["depot"])) // schedule.REGION_DEPOTS
    return min(threads, by_depots, whole.encoding.visits // schedule.REGION_VISITS)


class Regions:
    def __init__(self, whole: Trial, crew: Crew, random: np.random.Generator) -> None:
        self.whole, self.crew, self.random = whole, crew, random
        self.count = count_regions(whole, crew.effort.threads)
        self.limits = whole.state.limits.copy()

    def anneal(self, share: float) -> None:
        crew, tours = self.crew, self.whole.best()
        end = max(0.0, crew.left - share)
        wanted = crew.steps_in(share) / (schedule.ROUND_STEPS * self.whole.encoding.visits)
        rounds = int(np.clip(wanted, *schedule.ROUNDS))
        heat = np.geomspace(schedule.REGION_HOT, schedule.COLD, rounds + 1)
        for done in range(rounds):
            if crew.left <= end:
                return
            latest, best = self._round(tours, end, rounds - done, heat[done], heat[done + 1])
            tours = latest if done + 1 < (1 - schedule.SETTLING) * rounds else best

    def _round(
        self, tours: Tours, end: float, rounds_left: int, hot: float, cold: float
    ) -> tuple[Tours, Tours]:
        """The routes as the round leaves them, and those made of each region's best."""
        crew, groups = self.crew, self._divide(tours)
        seeds = self.random.integers(2**63, size=len(groups)).tolist()
        jobs = [partial(self._region, tours, *job) for job in zip(groups, seeds, strict=True)]
        regions = crew.each(jobs)
        trials = [trial for _, trial in regions]
        crew.anneal(trials, max(0.0, crew.left - end) / rounds_left, hot, cold)
        self.limits["price"] = np.median([trial.state.limits["price"] for trial in trials], axis=0)
        best = Tours.joined(excerpt.restored(trial.best()) for excerpt, trial in regions)
        if all(trial.feasible for trial in trials):
            crew.settle([self._trial_of(best)])
        return Tours.joined(excerpt.restored(trial.current()) for excerpt, trial in regions), best

    def _divide(self, tours: Tours) -> list[Depots]:
        encoding = self.whole.encoding
        xyz = encoding.proximity.xyz[encoding.problem.depots["site"]]
        visits = np.bincount(tours.routes["depot"], tours.sizes)

        def split(depots: Array, count: int) -> list[Depots]:
            """Cut across a random direction, in proportion to the regions wanted on each side."""
            if count == 1 or len(depots) == 1:
                return [tuple(sorted(depots.tolist()))]
            spread = xyz[depots] - xyz[depots].mean(axis=0)
            direction = self.random.normal(size=len(depots)) @ spread
            depots, first = depots[np.argsort(spread @ direction, kind="stable")], count // 2
            passed = np.cumsum(visits[depots])
            cut = 1 + int(np.abs(passed[:-1] - passed[-1] * first / count).argmin())
            return split(depots[:cut], first) + split(depots[cut:], count - first)

        return split(np.flatnonzero(visits), self.count)

    def _region(self, tours: Tours, depots: Depots, seed: int) -> tuple[Excerpt, Trial]:
        whole, inside = self.whole, np.repeat(np.isin(tours.routes["depot"], depots), tours.sizes)
        excerpt = Excerpt(whole.encoding, tours.keeping(inside))
        trial = Trial(excerpt, depots, self.crew.effort.levels, seed)
        trial.take_prices(self.limits, whole.leg_cost)
        if whole.fleet is not None:
            trial.hold_fleet(whole.fleet[np.searchsorted(whole.depots, depots)])
        trial.fill(excerpt.start)
        trial.note_best()
        return excerpt, trial

    def _trial_of(self, tours: Tours) -> Trial:
        trial = Trial(self.whole.encoding, self.whole.depots, (), seed=0)
        trial.fill(tours)
        trial.note_best()
        return trial
