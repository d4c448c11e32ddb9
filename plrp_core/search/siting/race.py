"""The sites and fleets that estimates favour are given routes, and the worse drop out."""

import math
from functools import partial
from itertools import takewhile

from plrp_core.effort import Level
from plrp_core.search import tuning
from plrp_core.search.annealing.annealer import Annealer
from plrp_core.search.annealing.rounds import starting_heat
from plrp_core.search.first_plan.construction import Builder, Sites
from plrp_core.search.problem.tours import Depots
from plrp_core.search.siting.fleets import DRIVING_ERROR, equip
from plrp_core.search.siting.screening import Screening

MOST_ENTRANTS = 64
FAIR_RACE = 8
"""With so many places, one goes to the best set with no fleet fixed. In a shorter race its spare
trucks would win, as a tight fleet has no time to show that it fits."""
DOUBT = 0.02
"""A set whose estimate is dearer than the best by this part of the running cost is not raced."""


def race(
    screening: Screening, builder: Builder, leader: Annealer, attempt: float
) -> list[Annealer]:
    """The one or two most promising annealers, found in a part of the attempt."""
    budget, encoding = builder.budget, builder.workload.encoding
    free = screening.has_choice and Level.DEPOTS in budget.effort.levels
    priced = encoding.buys_fleets
    if not (free or priced) or not budget.left:
        return [leader]
    garages = int(encoding.working(leader.depots).any(axis=1).sum())
    share = attempt * tuning.RACE_SHARE * min(1, tuning.RACE_DEPOTS / garages)
    steps = encoding.visits * (tuning.FLEET_STEPS if priced else tuning.ENTRANT_STEPS)
    count, sets = _places(budget.steps_in(share) / steps), [leader.depots]
    thoroughness = min(
        1, budget.steps_in(attempt) / screening.encoding.visits / tuning.THOROUGH_STEPS
    )
    if free:
        work = tuning.SCREENING_WORK * budget.steps_in(attempt) * thoroughness
        (sets,) = budget.each([partial(screening.shortlist, leader.depots, count, work)])
    # Where annealing has found no plan so far, the estimate's fleets may all be too small.
    holds = priced and (budget.best is not None or not budget.steps)
    sites: list[Sites] = [(depots, None) for depots in sets]
    if holds:
        sites = _with_fleets(screening, sets, count, tuning.HASTY_DRIVING * (1 - thoroughness))
    del sites[count:]
    if holds and count >= FAIR_RACE:
        sites[count - 1 :] = [(sets[0], None)]
    every = screening.every_set(count) if free else []
    plain = {depots for depots, fleet in sites if fleet is None}
    sites += [(depots, None) for depots in every if depots not in plain]
    # Forcing routes within their limits tangles them, and a short race cannot undo that.
    hurried = count < FAIR_RACE and not every
    entrants = builder.build(sites, lenient=hurried and budget.best is not None)
    if budget.best and (budget.steps or not priced) and not encoding.coarse:
        entered = any(one.depots == budget.best.solution.depots for one in entrants)
        if budget.effort.start or not entered:
            entrants += builder.resume([budget.best.solution])

    def standing(entrant: Annealer) -> float:
        """A short run is a poor judge of a fleet, so the estimate has an equal say, if trusted."""
        return entrant.promise + (_estimate(screening, entrant) if priced and not every else 0)

    rounds = math.ceil(math.log2(len(entrants)))
    for _ in range(rounds):
        part = share / max(rounds, 2)
        hot = starting_heat(encoding, budget.steps_in(part) / len(entrants))
        budget.anneal(entrants, part, min(hot, tuning.RACE_HOT), tuning.COOL)
        entrants.sort(key=standing)
        del entrants[max(2, math.ceil(len(entrants) / 2)) :]
    return entrants


def _estimate(screening: Screening, entrant: Annealer) -> float:
    """Its set's, with any trucks that it holds beyond those which that counts on."""
    cost = screening.estimate(entrant.depots)
    if entrant.fleet is None:
        return cost
    spare = entrant.fleet.sum() - equip(screening.estimates, entrant.depots).fleet.sum()
    return cost + max(0, int(spare)) * screening.encoding.problem.truck_price


def _places(first_rounds: float) -> int:
    """The largest power of two whose race takes no more than so many entrants' first rounds."""
    count = 1
    while count < MOST_ENTRANTS and 2 * count * math.log2(2 * count) <= first_rounds:
        count *= 2
    return count


def _with_fleets(screening: Screening, sets: list[Depots], count: int, more: float) -> list[Sites]:
    """The best sets with fleets for so much `more` driving, but first the best of each kind.

    A kind is a number of depots and of trucks. Estimates rank well within one, and less between.
    The best two sets also enter with the fleets that they need if the estimate is off either way.
    A roomy fleet takes a place that no other kind wants, or the only place.
    """
    best = screening.estimate(sets[0])
    doubt = best + DOUBT * (best - screening.estimates.opening[list(sets[0])].sum())
    close = [sets[0], *takewhile(lambda depots: screening.estimate(depots) <= doubt, sets[1:])]
    brimful = [
        (depots, error, False)
        for rank, depots in enumerate(close)
        for error in ((0, -DRIVING_ERROR, DRIVING_ERROR) if rank < 2 else (0,))
    ]
    leaders: dict[tuple[int, int], Sites] = {}
    others = []
    for depots, error, roomy in brimful * (count > 1) + [(one, 0, True) for one in close[:2]]:
        if len(leaders) >= count:
            break
        fleet = equip(screening.estimates, depots, more + error, roomy).fleet
        if (kind := (len(depots), fleet.sum())) not in leaders:
            leaders[kind] = depots, fleet
        elif not (error or roomy):
            others.append((depots, fleet))
    return [*leaders.values(), *others]
