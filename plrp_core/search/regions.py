"""Annealing a plan in regions: each some neighbouring depots with their routes, or one stream.

Regions share no route or truck, so threads work on them apart and all their gains add up. They are
drawn again for every round.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from plrp_core.search import schedule
from plrp_core.search.crew import Crew
from plrp_core.search.divisions import by_stream
from plrp_core.search.encoding import Tours
from plrp_core.search.excerpt import Excerpt
from plrp_core.search.kernels.jit import Array
from plrp_core.search.trial import Trial

Division = Callable[[Tours], Array]
"""The number of the region that has each depot's routes of each stream, or -1 for none."""


class Regions:
    def __init__(
        self, whole: Trial, division: Division, crew: Crew, random: np.random.Generator
    ) -> None:
        self.whole, self.division, self.crew, self.random = whole, division, crew, random
        self.limits: dict[int, Array] = {}
        """The prices that each region has learnt."""

    def anneal(self, share: float, hot: float, most_rounds: int) -> Tours:
        """The routes that it ends with, which need not be feasible."""
        crew, tours = self.crew, self.whole.best()
        end = max(0.0, crew.left - share)
        wanted = crew.steps_in(share) / (schedule.ROUND_STEPS * self.whole.encoding.visits)
        rounds = int(np.clip(wanted, schedule.FEWEST_ROUNDS, most_rounds))
        heat = np.geomspace(hot, schedule.COLD, rounds + 1)
        for done in range(rounds):
            if crew.left <= end:
                break
            regions = self._regions(tours)
            trials = [trial for _, trial in regions]
            crew.anneal(trials, max(0.0, crew.left - end) / (rounds - done), *heat[done : done + 2])
            self.limits = {number: trial.state.limits for number, trial in enumerate(trials)}
            tours = self._settle(regions)
            if done + 1 < (1 - schedule.SETTLING) * rounds:
                tours = Tours.joined(excerpt.restored(t.current()) for excerpt, t in regions)
        return tours

    def _settle(self, regions: list[tuple[Excerpt, Trial]]) -> Tours:
        """Join their best routes, and offer the plan to the crew."""
        trials, tours = [trial for _, trial in regions], _joined(regions)
        if all(trial.feasible for trial in trials) and not self._is_worse(trials):
            self.crew.settle([self._trial_of(tours)])
        return tours

    def _regions(self, tours: Tours) -> list[tuple[Excerpt, Trial]]:
        encoding, owners = self.whole.encoding, self.division(tours)
        numbers = owners[tours.routes["depot"], encoding.streams_of(tours)]
        parts = {n: tours.keeping(np.repeat(numbers == n, tours.sizes)) for n in np.unique(numbers)}
        uses = {number: (owners == number).any(axis=1) for number in parts}
        # The room that is left at a depot goes in equal parts to the regions that use it.
        spare = encoding.problem.depots["capacity"][:, None] - self._intake(tours)
        spare /= np.maximum(np.sum(list(uses.values()), axis=0), 1)[:, None]
        seeds = self.random.integers(2**63, size=len(parts)).tolist()
        jobs = [
            partial(self._region, index, part, np.flatnonzero(uses[number]), spare, seeds[index])
            for index, (number, part) in enumerate(parts.items())
        ]
        return self.crew.each(jobs)

    def _region(
        self, index: int, tours: Tours, depots: Array, spare: Array, seed: int
    ) -> tuple[Excerpt, Trial]:
        whole, excerpt = self.whole, Excerpt(self.whole.encoding, tours)
        trial = Trial(excerpt, tuple(depots.tolist()), self.crew.effort.levels, seed)
        trial.take_prices(self.limits.get(index, whole.state.limits), whole.leg_cost)
        if excerpt.problem.pooled:
            room, yards = (self._intake(tours) + spare)[depots], trial.state.yards
            trial.state.bays["capacity"][yards["bay"]] = room[yards["depot"], yards["day"]]
        if whole.fleet is not None:
            trial.hold_fleet(whole.fleet[np.searchsorted(whole.depots, depots)])
        trial.fill(excerpt.start)
        trial.note_best()
        return excerpt, trial

    def _intake(self, tours: Tours) -> Array:
        """Shaped (depots, days)."""
        problem, routes = self.whole.encoding.problem, np.repeat(tours.routes, tours.sizes)
        intake = np.zeros((len(problem.depots), problem.horizon))
        np.add.at(intake, (routes["depot"], routes["day"]), problem.pickups["load"][tours.stops])
        return intake

    def _is_worse(self, trials: list[Trial]) -> bool:
        """Whether joining their best routes, which takes a while, would be in vain."""
        best, running = self.crew.best, sum(trial.state.best_cost for trial in trials)
        used = {depot for trial in trials for depot in trial.depots_paid_for()}
        return bool(best and running + self.whole.encoding.opening_cost(tuple(used)) > best.cost)

    def _trial_of(self, tours: Tours) -> Trial:
        trial = Trial(self.whole.encoding, self.whole.depots, (), seed=0)
        trial.fill(tours)
        trial.note_best()
        return trial


class Streams(Regions):
    """A region for each stream. They stay the same, so each one's best may be of any round."""

    def __init__(self, whole: Trial, crew: Crew, random: np.random.Generator) -> None:
        super().__init__(whole, partial(by_stream, whole.encoding, whole.depots), crew, random)
        self.bests: list[tuple[Excerpt, Trial]] = []

    def _settle(self, regions: list[tuple[Excerpt, Trial]]) -> Tours:
        self.bests = [
            min(pair, key=lambda region: region[1].state.best_cost)
            for pair in zip(regions, self.bests or regions, strict=True)
        ]
        # Routes of different rounds may together overfill a depot.
        if self.bests == regions or self._trial_of(_joined(self.bests)).feasible:
            return super()._settle(self.bests)
        if all(trial.feasible for _, trial in regions):
            self.bests = regions
        return super()._settle(regions)


def _joined(regions: list[tuple[Excerpt, Trial]]) -> Tours:
    return Tours.joined(excerpt.restored(trial.best()) for excerpt, trial in regions)
