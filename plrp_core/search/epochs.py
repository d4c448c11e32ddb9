"""The search's course: a first plan, then epochs that race depot sets, anneal and breed."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from plrp_core.effort import Level
from plrp_core.search import divisions, fleets, schedule
from plrp_core.search.crew import Crew
from plrp_core.search.encoding import Depots, Encoding
from plrp_core.search.population import Population
from plrp_core.search.race import Race
from plrp_core.search.regions import Division, Regions
from plrp_core.search.siting import Siting
from plrp_core.search.trial import Start, Trial

GAIN = 1e-9
"""The least relative fall in cost that counts as progress."""


class Search:
    """Leaves its result in `crew.best`."""

    def __init__(self, encoding: Encoding, crew: Crew) -> None:
        self.encoding, self.crew, self.levels = encoding, crew, crew.effort.levels
        self.random = np.random.default_rng(crew.effort.seed)
        self.siting = Siting(encoding, self.random, crew.interrupted)
        self.given = encoding.tours(crew.effort.start) if crew.effort.start else None

    def run(self) -> None:
        crew = self.crew
        depots = self.siting.first_set(() if self.given is None else self.given.routes["depot"])
        if not self.encoding.problem.depots["trucks"][list(depots)].any():
            return  # The depots that must be open fill the count asked for, and have no trucks.
        steps = max(schedule.SHORTEST_EPOCH, schedule.EPOCH_STEPS * self.encoding.visits**2)
        longest = steps / crew.steps_in(1)
        leader, fruitless = self._first_plan(depots, min(1, longest)), 0
        while (left := crew.left) and fruitless < schedule.FRUITLESS_EPOCHS:
            before = crew.best
            leader = self._epoch(leader, left / max(1, round(left / longest)))
            gained = not (before and crew.best) or crew.best.cost < before.cost * (1 - GAIN)
            fruitless = 0 if gained else fruitless + 1

    @property
    def _chooses_days(self) -> bool:
        pickups = self.encoding.problem.pickups
        return bool((pickups["end_pattern"] - pickups["first_pattern"] > 1).any())

    def _build(self, starts: Sequence[Start]) -> list[Trial]:
        """A trial for each start or, once interrupted, for the first at least."""

        def build(index: int, seed: int) -> Trial | None:
            if index and self.crew.interrupted():
                return None
            return Trial.built(self.encoding, starts[index], self.levels, seed)

        seeds = self.random.integers(2**63, size=len(starts)).tolist()
        built = self.crew.each([partial(build, *job) for job in enumerate(seeds)])
        trials = [trial for trial in built if trial]
        self.crew.settle(trials)
        return trials

    def _first_plan(self, depots: Depots, epoch: float) -> Trial:
        """Build on the likeliest depots. If that breaks a limit, add depots, or else anneal."""
        crew = self.crew
        (first,) = self._build([Start(depots, self.given)])
        if self.given is not None:
            crew.stage = "Improving the last plan"
            crew.anneal([first], schedule.WARM_SHARE * epoch, schedule.WARM, schedule.COLD)
            if not crew.best:
                self._build([Start(depots)])
        more = 1
        while not crew.best and not crew.interrupted():
            if (larger := self.siting.grown(depots, more)) == depots:
                break
            depots, more = larger, 2 * more
            self._build([Start(depots)])
        if not crew.best and crew.left:
            crew.anneal([first], schedule.WARM_SHARE * epoch / 5, schedule.WARM, schedule.COLD)
        return first

    def _epoch(self, leader: Trial, share: float) -> Trial:
        end = self.crew.left - share
        finalists = self._choose_depots(leader, share)
        if self.crew.left:
            self.crew.stage = "Improving routes and days"
            self._improve(finalists, max(self.crew.left - end, share / 10))
        return finalists[0]

    def _choose_depots(self, leader: Trial, share: float) -> list[Trial]:
        """The best trials of a race. If its sets prove too small to be feasible, race larger."""
        crew, finalists = self.crew, [leader]
        if Level.DEPOTS not in self.levels:
            return finalists
        if self.siting.has_choice or self.encoding.problem.truck_price:
            crew.stage = "Comparing depot sites"
            race = Race(crew, self.siting, self._build, self.given)
            finalists = race.run(leader.depots, share)
            size = len(finalists[0].depots)
            if not finalists[0].feasible and crew.best and len(crew.best.depots) > size:
                self.siting.least = size + 1
                finalists = race.run(crew.best.depots, share / 2)
        if finalists[0].feasible or not crew.best:
            return finalists
        feasible = [trial for trial in finalists if trial.feasible]
        return feasible or self._build([Start(crew.best.depots, crew.best.tours)])

    def _improve(self, finalists: list[Trial], share: float) -> None:
        encoding, crew, winner = self.encoding, self.crew, finalists[0]
        starts = [Start(winner.depots, winner.best())]
        if encoding.problem.truck_price:
            starts = [Start(t.depots, t.best(), fleets.held(t)) for t in finalists]
        areas = min(crew.effort.threads, divisions.most_areas(encoding, winner.best()))
        if winner.feasible and areas > 1:
            division = partial(divisions.by_area, encoding, areas, self.random)
            regions = self._regions(starts[0], division)
            regions.anneal(share, schedule.REGION_HOT, schedule.AREA_ROUNDS)
        elif self._streams_apart(finalists, share):
            division = partial(divisions.by_stream, encoding, winner.depots)
            self._regions(starts[0], division).anneal(share, schedule.HOT, schedule.STREAM_ROUNDS)
        else:
            self._found_and_breed(starts, finalists, share)

    def _regions(self, start: Start, division: Division) -> Regions:
        return Regions(self._build([start])[0], division, self.crew, self.random)

    def _streams_apart(self, finalists: list[Trial], share: float) -> bool:
        """A thread for each stream beats breeding when time is short and the winner is clear.

        It is not while a finalist that would save a truck may yet become feasible.
        """
        encoding, winner = self.encoding, finalists[0]
        to_beat = winner.promise - encoding.problem.truck_price / 3
        return (
            1 < len(encoding.problem.shares) <= self.crew.effort.threads <= schedule.STREAM_THREADS
            and self.crew.steps_in(share) < schedule.STREAM_STEPS * encoding.visits**2
            and winner.feasible
            and all(trial.promise >= to_beat for trial in finalists)
        )

    def _found_and_breed(self, starts: list[Start], finalists: list[Trial], share: float) -> None:
        """Anneal a few founders from the starts and, if there is time to, breed them."""
        crew, visits = self.crew, self.encoding.visits
        steps, end = crew.steps_in(share), crew.left - share
        founding, count = 1.0, crew.effort.threads
        if steps >= schedule.BREEDING_STEPS * visits and self.levels >= {Level.ROUTES, Level.DAYS}:
            wanted = schedule.FOUNDING_STEPS * visits**2 / steps
            founding = float(np.clip(wanted, *schedule.FOUNDING_SHARES))
            affordable = founding * steps / (schedule.FOUNDER_STEPS * visits**2)
            count *= max(1, int(min(affordable, schedule.MOST_FOUNDERS) / count))
        founders = self._build((starts * count)[:count])
        heat = (schedule.HOT, schedule.COLD) if self._chooses_days else schedule.ROUTES_ONLY
        crew.anneal(founders, founding * share, *heat)
        if founding < 1 and (left := crew.left - end) > 0:
            Population([*founders, *finalists], crew, self.siting, self.random).evolve(left)
