"""The sites and fleets that estimates favour are given routes, and the worse drop out."""

import math
from functools import partial
from itertools import takewhile

from plrp_core.effort import Level
from plrp_core.language import english
from plrp_core.search import tuning
from plrp_core.search.annealing.annealer import Annealer
from plrp_core.search.annealing.rounds import starting_heat
from plrp_core.search.first_plan.construction import Sites
from plrp_core.search.problem.tours import Depots
from plrp_core.search.siting.fleets import equip
from plrp_core.search.siting.screening import Screening
from plrp_core.search.stages.context import Attempt


def choose_sites(attempt: Attempt) -> None:
    """Leave the one or two most promising entrants as the attempt's leaders."""
    budget, screening, builder = attempt.budget, attempt.search.screening, attempt.search.builder
    encoding, leader, whole = builder.workload.encoding, attempt.leaders[0], attempt.left
    free = screening.has_choice and Level.DEPOTS in budget.effort.levels
    priced = encoding.buys_fleets
    if not (free or priced):
        return
    budget.stage = english("Comparing depot sites")
    garages = int(encoding.working(leader.depots).any(axis=1).sum())
    share = whole * tuning.RACE_SHARE * min(1, tuning.RACE_DEPOTS / garages)
    steps = encoding.visits * (tuning.FLEET_STEPS if priced else tuning.ENTRANT_STEPS)
    count, sets = _places(budget.steps_in(share) / steps), [leader.depots]
    thoroughness = min(
        1, budget.steps_in(whole) / screening.encoding.visits / tuning.THOROUGH_STEPS
    )
    if free:
        work = tuning.SCREENING_WORK * budget.steps_in(whole) * thoroughness
        (sets,) = budget.each([partial(screening.shortlist, leader.depots, count, work)])
    # Where annealing has found no plan so far, the estimate's fleets may all be too small.
    holds = priced and (budget.best is not None or not budget.steps)
    sites: list[Sites] = [(depots, None) for depots in sets]
    if holds:
        sites = _with_fleets(screening, sets, count)
    del sites[count:]
    if holds and count >= tuning.FAIR_RACE:
        sites[count - 1 :] = [(sets[0], None)]
    every = screening.every_set(count) if free else []
    plain = {depots for depots, fleet in sites if fleet is None}
    sites += [(depots, None) for depots in every if depots not in plain]
    # Forcing routes within their limits tangles them, and a short race cannot undo that.
    hurried = count < tuning.FAIR_RACE and not every
    entrants = builder.build(sites, lenient=hurried and budget.best is not None)
    if budget.best and (budget.steps or not priced) and not encoding.coarse:
        entered = any(one.depots == budget.best.solution.depots for one in entrants)
        if budget.effort.start or not entered:
            entrants += builder.resume([budget.best.solution])

    def standing(entrant: Annealer) -> float:
        """A short run is a poor judge of a fleet, so the estimate has an equal say, if trusted."""
        return entrant.promise + (screening.estimate(entrant.depots) if priced and not every else 0)

    rounds = math.ceil(math.log2(len(entrants)))
    for _ in range(rounds):
        part = share / max(rounds, 2)
        hot = starting_heat(encoding, budget.steps_in(part) / len(entrants))
        budget.anneal(entrants, part, min(hot, tuning.RACE_HOT), tuning.COOL)
        entrants.sort(key=standing)
        del entrants[max(2, math.ceil(len(entrants) / 2)) :]
    attempt.leaders = entrants


def _places(first_rounds: float) -> int:
    """The largest power of two whose race takes no more than so many entrants' first rounds."""
    count = 1
    while count < tuning.MOST_ENTRANTS and 2 * count * math.log2(2 * count) <= first_rounds:
        count *= 2
    return count


def _with_fleets(screening: Screening, sets: list[Depots], count: int) -> list[Sites]:
    """The best sets with their fleets, but first the best for each number of depots and trucks.

    Estimates rank well where those numbers are the same, and less well between them.
    """
    best = screening.estimate(sets[0])
    doubt = best + tuning.DOUBT * (best - screening.estimates.opening[list(sets[0])].sum())
    leaders: dict[tuple[int, int], Sites] = {}
    others = []
    for depots in [sets[0], *takewhile(lambda one: screening.estimate(one) <= doubt, sets[1:])]:
        if len(leaders) >= count:
            break
        fleet = equip(screening.estimates, depots).fleet
        if leaders.setdefault((len(depots), fleet.sum()), (depots, fleet))[0] != depots:
            others.append((depots, fleet))
    return [*leaders.values(), *others]
