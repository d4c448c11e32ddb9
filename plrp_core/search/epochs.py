"""The search's course: a first plan, then epochs that race depot sets, anneal and breed."""

from collections import deque
from collections.abc import Sequence
from functools import partial

import numpy as np

from plrp_core.effort import Level
from plrp_core.search import divisions, fleets, schedule
from plrp_core.search.crew import Crew
from plrp_core.search.encoding import Depots, Encoding
from plrp_core.search.population import Population
from plrp_core.search.race import Race
from plrp_core.search.regions import Regions, Streams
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
        areas = min(crew.effort.threads, divisions.most_areas(encoding, winner.best()))
        if winner.feasible and areas > 1:
            division = partial(divisions.by_area, encoding, areas, self.random)
            regions = Regions(self._build([self._resumed(winner)])[0], division, crew, self.random)
            regions.anneal(share, schedule.REGION_HOT, schedule.AREA_ROUNDS)
        elif winner.feasible and self._suits_streams(share):
            self._streams_apart(finalists, share)
        else:
            self._found_and_breed(finalists[:2], share)

    def _suits_streams(self, share: float) -> bool:
        """A thread for each stream beats breeding when time is short."""
        encoding, crew = self.encoding, self.crew
        return (
            1 < len(encoding.problem.shares) <= crew.effort.threads <= schedule.STREAM_THREADS
            and crew.steps_in(share) < schedule.STREAM_STEPS * encoding.visits**2
        )

    def _streams_apart(self, finalists: list[Trial], share: float) -> None:
        """Anneal the winner, unless a finalist with fewer trucks can be made feasible.

        With a thread to itself, the stream that is short of a truck gets far more steps than it
        had in the race.
        """
        crew, winner, end = self.crew, finalists[0], self.crew.left - share
        rivals = deque(trial for trial in finalists if fleets.dares(trial, winner))
        for _ in range(schedule.DARING_TRIES):
            if not rivals or not crew.left:
                break
            tried = self._anneal_streams(rivals.popleft(), schedule.DARING_SHARE * share)
            (rival,) = self._build([tried])
            if rival.cost < winner.cost:
                winner = rival
                break
            if fleets.dares(rival, winner):
                rivals.append(rival)
        if crew.left:
            self._anneal_streams(winner, max(0.0, crew.left - end))

    def _anneal_streams(self, trial: Trial, share: float) -> Start:
        start = self._resumed(trial)
        streams = Streams(self._build([start])[0], self.crew, self.random)
        return start._replace(tours=streams.anneal(share, schedule.HOT, schedule.STREAM_ROUNDS))

    def _resumed(self, trial: Trial) -> Start:
        fleet = fleets.held(trial) if self.encoding.problem.truck_price else None
        return Start(trial.depots, trial.best(), fleet)

    def _found_and_breed(self, finalists: list[Trial], share: float) -> None:
        """Anneal a few founders from the finalists and, if there is time to, breed them."""
        crew, visits = self.crew, self.encoding.visits
        steps, end = crew.steps_in(share), crew.left - share
        founding, count = 1.0, crew.effort.threads
        if steps >= schedule.BREEDING_STEPS * visits and self.levels >= {Level.ROUTES, Level.DAYS}:
            wanted = schedule.FOUNDING_STEPS * visits**2 / steps
            founding = float(np.clip(wanted, *schedule.FOUNDING_SHARES))
            affordable = founding * steps / (schedule.FOUNDER_STEPS * visits**2)
            count *= max(1, int(min(affordable, schedule.MOST_FOUNDERS) / count))
        parents = finalists if self.encoding.problem.truck_price else finalists[:1]
        founders = self._build(([self._resumed(trial) for trial in parents] * count)[:count])
        heat = (schedule.HOT, schedule.COLD) if self._chooses_days else schedule.ROUTES_ONLY
        crew.anneal(founders, founding * share, *heat)
        if founding < 1 and (left := crew.left - end) > 0:
            Population([*founders, *finalists], crew, self.siting, self.random).evolve(left)
