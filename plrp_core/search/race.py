"""Choosing depots: the sets that estimates favour are given routes, and the worse drop out."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import takewhile

from plrp_core.search import schedule
from plrp_core.search.crew import Crew
from plrp_core.search.encoding import Depots, Tours
from plrp_core.search.garages import Garages
from plrp_core.search.kernels.jit import Array
from plrp_core.search.siting import Siting
from plrp_core.search.trial import Start, Trial

LEADING_KINDS = 3
SETS_AN_ENTRANT = 6
"""How far down the shortlist to look for other kinds."""


class Race:
    def __init__(
        self,
        crew: Crew,
        siting: Siting,
        build: Callable[[Sequence[Start]], list[Trial]],
        given: Tours | None,
    ) -> None:
        self.crew, self.siting, self.build, self.given = crew, siting, build, given
        self.encoding = siting.encoding

    def run(self, depots: Depots, epoch: float) -> list[Trial]:
        """The most promising trials, found from these depots in a part of the epoch."""
        if self.encoding.problem.truck_price:
            return self._with_fleets(depots, epoch)
        share = epoch * schedule.RACE_SHARE * min(1, schedule.RACE_DEPOTS / len(depots))
        count = _entrants(self.crew.steps_in(share) / self.encoding.visits)
        sets, best = self._shortlist([depots], count, epoch), self.crew.best
        if best and self.crew.steps and best.depots not in sets:
            sets = [*sets[: count - 1], best.depots]
        trials = self.build([Start(depots, self.given) for depots in sets])
        rounds = max(1, math.ceil(math.log2(len(trials))))
        for _ in range(rounds):
            self._heat(trials, share / max(rounds, 3))
            del trials[max(2, math.ceil(len(trials) / 2)) :]
        return trials

    def _with_fleets(self, depots: Depots, epoch: float) -> list[Trial]:
        """A fleet takes long to fill well, so after a pilot a few entrants get one long round.

        A feasible trial comes first, and then the others by their promise.
        """
        crew = self.crew
        sets = self._shortlist([depots], schedule.FLEET_STARTS, epoch / 5)
        trials = self.build([Start(depots, self.given) for depots in sets[:2]])
        self._heat(trials, schedule.PILOT_SHARE * epoch)
        if crew.left:
            (garages,) = crew.each([partial(Garages, self.siting.catchments, trials[0])])
            self.siting.estimate_by(garages)
            sets = self._shortlist(sets, schedule.MOST_ENTRANTS, 0.7 * epoch)
            doubt = self.siting.estimate(sets[0]) + schedule.DOUBT * trials[0].state.cost
            sets = sets[:1] + list(takewhile(lambda d: self.siting.estimate(d) < doubt, sets[1:]))
            share = schedule.FLEET_SHARE * epoch
            pairs = crew.steps_in(share) / (2 * schedule.FLEET_STEPS * self.encoding.visits)
            chosen = _varied(garages, sets, 2 * int(min(max(pairs, 1), schedule.MOST_PAIRS)))
            entrants = self.build([Start(depots, self.given, fleet) for depots, fleet in chosen])
            self._heat(entrants, share, schedule.FLEET_HOT)
            # So short a run errs more than the estimate does, but in other ways.
            trials += entrants
            trials.sort(key=lambda t: t.promise + 2 * self.siting.estimate(t.depots))
        first = next((trial for trial in trials if trial.feasible), trials[0])
        return [first, *(trial for trial in trials if trial is not first)]

    def _shortlist(self, starts: list[Depots], count: int, epoch: float) -> list[Depots]:
        work = schedule.SCREENING_WORK * self.crew.steps_in(epoch)
        return self.crew.each([partial(self.siting.shortlist, starts, count, work)])[0]

    def _heat(self, trials: list[Trial], share: float, hot: float = schedule.RACE_HOT) -> None:
        self.crew.anneal(trials, share, hot, schedule.COLD)
        trials.sort(key=lambda trial: trial.promise)


def _entrants(steps_a_visit: float) -> int:
    """The largest power of two whose race still gives each entrant a fair first round."""
    count = 2
    while count < schedule.MOST_ENTRANTS:
        if 2 * count * math.log2(2 * count) * schedule.ENTRANT_STEPS > steps_a_visit:
            break
        count *= 2
    return count


def _varied(garages: Garages, sets: list[Depots], count: int) -> list[tuple[Depots, Array]]:
    """The best sets with their fleets, but first the best of a few kinds.

    A kind is a number of depots and of trucks. Estimates rank well within one, and less between.
    """
    entrants = []
    for depots in sets[: SETS_AN_ENTRANT * count]:
        daring, likely = (garages.fleet(depots, use) for use in schedule.USES[:2])
        if daring.sum() < likely.sum():
            entrants.append((depots, daring))
        entrants.append((depots, likely))
        if (
            depots is sets[0]
            and (safe := garages.fleet(depots, schedule.USES[2])).sum() > likely.sum()
        ):
            entrants.append((depots, safe))
    kinds = [(len(depots), fleet.sum()) for depots, fleet in entrants]
    leaders = sorted(map(kinds.index, set(kinds)))[:LEADING_KINDS]
    order = [*leaders, *(index for index in range(len(kinds)) if index not in leaders)]
    return [entrants[index] for index in order[:count]]
