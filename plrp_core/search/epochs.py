"""The search's course: a first plan, then epochs that race depot sets, anneal and breed."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from plrp_core.effort import Level
from plrp_core.search import fleets, schedule
from plrp_core.search.crew import Crew
from plrp_core.search.encoding import Depots, Encoding, Tours
from plrp_core.search.population import Population
from plrp_core.search.siting import Siting
from plrp_core.search.trial import Trial

GAIN = 1e-9
"""The least relative fall in running cost that counts as progress."""


class Search:
    """Leaves its result in `crew.best`."""

    def __init__(self, encoding: Encoding, crew: Crew) -> None:
        self.encoding, self.crew, self.levels = encoding, crew, crew.effort.levels
        self.threads = crew.effort.threads
        self.random = np.random.default_rng(crew.effort.seed)
        self.siting = Siting(encoding, self.random, crew.interrupted)
        self.start = encoding.tours(crew.effort.start) if crew.effort.start else None

    def run(self) -> None:
        crew = self.crew
        steps = max(schedule.SHORTEST_EPOCH, schedule.EPOCH_STEPS * self.encoding.visits**2)
        longest = steps / crew.steps_in(1)
        depots = self.siting.first_set(() if self.start is None else self.start.routes["depot"])
        if not self.encoding.problem.depots["trucks"][list(depots)].any():
            return  # The depots that must be open fill the count asked for, and have no trucks.
        leader = self._first_plan(depots, min(1, longest))
        fruitless = 0
        while crew.left and fruitless < schedule.FRUITLESS_EPOCHS:
            before = crew.best
            leader = self._epoch(leader, crew.left / max(1, round(crew.left / longest)))
            gained = not (before and crew.best) or crew.best.cost < before.cost * (1 - GAIN)
            fruitless = 0 if gained else fruitless + 1

    def _build(self, starts: Sequence[tuple]) -> list[Trial]:
        def build(
            seed: int, needed: bool, depots: Depots, tours: Tours | None, fleet=None
        ) -> Trial | None:
            if self.crew.interrupted() and not needed:
                return None
            return Trial.built(self.encoding, depots, self.levels, seed, tours, fleet)

        jobs = [partial(build, self._seed(), not i, *start) for i, start in enumerate(starts)]
        trials = [trial for trial in self.crew.each(jobs) if trial]
        self.crew.settle(trials)
        return trials

    def _seed(self) -> int:
        return int(self.random.integers(2**63))

    def _first_plan(self, depots: Depots, epoch: float) -> Trial:
        """Build on the likeliest depots, adding more until the plan is feasible."""
        crew, siting = self.crew, self.siting
        (first,) = self._build([(depots, self.start)])
        if self.start is not None:
            crew.stage = "Improving the last plan"
            crew.anneal([first], schedule.WARM_SHARE * epoch, schedule.WARM, schedule.COLD)
            if not crew.best:
                self._build([(first.depots, None)])
        depots, more = first.depots, 1
        while not crew.best and not crew.interrupted():
            if (larger := siting.grown(depots, more)) == depots:
                break
            depots, more = larger, 2 * more
            self._build([(depots, None)])
        return first

    def _epoch(self, leader: Trial, share: float) -> Trial:
        end = self.crew.left - share
        finalists = self._choose_depots(leader, share)
        if self.crew.left:
            self.crew.stage = "Improving routes and days"
            self._improve(finalists, max(self.crew.left - end, share / 10))
        return finalists[0]

    def _choose_depots(self, leader: Trial, share: float) -> list[Trial]:
        """The best trials of a race. If its sets prove too few to be feasible, race larger ones."""
        crew, siting = self.crew, self.siting
        if Level.DEPOTS not in self.levels or not siting.has_choice:
            finalists = [leader]
        else:
            crew.stage = "Comparing depot sites"
            finalists = self._race(leader.depots, share)
            size = len(finalists[0].depots)
            if not finalists[0].feasible and crew.best and len(crew.best.depots) > size:
                siting.least = size + 1
                finalists = self._race(crew.best.depots, share / 2)
        feasible = [trial for trial in finalists if trial.feasible]
        if feasible or not crew.best or Level.DEPOTS not in self.levels:
            return feasible or finalists
        return self._build([(crew.best.depots, crew.best.tours)])

    def _race(self, start: Depots, share: float) -> list[Trial]:
        """Anneal the shortlisted sets, and again the better half for twice as long, and so on."""
        crew = self.crew
        room = crew.steps_in(share * schedule.RACE_SHARE) / self.encoding.visits
        count = 2
        while count < schedule.MOST_ENTRANTS:
            if 2 * count * math.log2(2 * count) * schedule.ENTRANT_STEPS > room:
                break
            count *= 2
        work = schedule.SCREENING_WORK * crew.steps_in(share)
        (sets,) = crew.each([partial(self.siting.shortlist, start, count, work)])
        if crew.best and crew.best.depots not in sets and (self.start is not None or crew.steps):
            sets = [*sets[: max(1, count - 1)], crew.best.depots]
        trials = self._build([(depots, self.start) for depots in sets])
        if self.encoding.problem.truck_price:
            crew.anneal(trials, share * schedule.RACE_SHARE / 8, schedule.RACE_HOT, schedule.COLD)
            trials = self._build([(t.depots, t.best(), fleets.lean(t.workload())) for t in trials])
        rounds = max(1, math.ceil(math.log2(len(trials))))
        for _ in range(rounds):
            part = share * schedule.RACE_SHARE / max(rounds, 3)
            crew.anneal(trials, part, schedule.RACE_HOT, schedule.COLD)
            trials.sort(key=lambda trial: trial.promise)
            if schedule.DEBUG:
                print(
                    round(crew.elapsed, 2),
                    [
                        (
                            t.depots[:5],
                            len(t.depots),
                            round(t.promise),
                            t.feasible,
                            t.fleet(t.best()).tolist()[:4],
                            t.workload().sum(0).round(1).tolist(),
                        )
                        for t in trials[:4]
                    ],
                )
            del trials[max(2, math.ceil(len(trials) / 2)) :]
        return trials

    def _improve(self, finalists: list[Trial], share: float) -> None:
        """Anneal a few founders from the finalists and, if there is time to, breed them."""
        crew, visits = self.crew, self.encoding.visits
        steps, end = crew.steps_in(share), crew.left - share
        breeds = steps >= schedule.BREEDING_STEPS * visits and self.levels >= {
            Level.ROUTES,
            Level.DAYS,
        }
        founding = share * (schedule.FOUNDING_SHARE if breeds else 1)
        affordable = crew.steps_in(founding) / (schedule.FOUNDER_STEPS * visits**2)
        waves = max(1, int(min(affordable, schedule.MOST_MEMBERS) / self.threads))
        count = waves * self.threads if breeds else self.threads
        tours = finalists[0].best()
        fleet = finalists[0].fleet(tours) if self.encoding.problem.truck_price else None
        founders = self._build([(finalists[0].depots, tours, fleet)] * count)
        heats = np.geomspace(schedule.HOT, schedule.COLD, 2)
        crew.anneal(founders, founding, *heats)
        if schedule.DEBUG:
            print(round(crew.elapsed, 2), [round(t.promise) for t in founders])
        if breeds and crew.left > end:
            population = Population([*founders, *finalists], crew, self.siting, self.random)
            population.evolve(crew.left - end)
            if schedule.DEBUG:
                print([round(t.promise) for t in population.members])
