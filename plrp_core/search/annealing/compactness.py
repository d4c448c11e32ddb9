"""Giving some of a plan's cost for routes that keep to their own areas."""

import math

import numpy as np

from plrp_core.model.judging.measures import covered_stops
from plrp_core.search import tuning
from plrp_core.search.annealing.annealer import Annealer
from plrp_core.search.annealing.rounds import Rounds
from plrp_core.search.budget import Best, Budget
from plrp_core.search.problem.encoding import Encoding
from plrp_core.search.problem.tours import Tours

SHARE = 0.3
"""Of a run."""
FIRST_PULL, STRONGEST_PULL = 0.2, 1.0
"""Of a stop towards its route's centre. At 1, a round route's spread costs about as much as the
drives between its stops."""
PULL_STEPS = 0.6, 1.35
"""The most that it is multiplied by after a round, down and up."""
AIM = 0.7
"""The part of the allowance that the pull is steered to spend."""


def compacted(
    encoding: Encoding, cheapest: Best, budget: Budget, share: float, random: np.random.Generator
) -> Best:
    """Anneal with a price on the routes' spread, and keep the least overlap that is allowed."""
    whole = Annealer.of(encoding, cheapest.solution, budget.effort.levels, seed=0)
    allowance = encoding.scenario.settings.compactness / 100 * whole.state.cost
    rounds, pull = Rounds(whole, budget, random), FIRST_PULL
    unit = 2 * math.pi * encoding.problem.km_price / cheapest.solution.tours.sizes.mean()
    rounds.spread_price = pull * unit
    kept, least = cheapest, _covered(encoding, cheapest.solution.tours)
    for repaired in rounds.anneal(share, tuning.WARM):
        budget.offer([repaired])
        given = repaired.state.cost - whole.state.cost  # With any truck that it had to buy.
        pull *= np.clip(AIM * allowance / given, *PULL_STEPS) if given > 0 else PULL_STEPS[1]
        pull = min(pull, STRONGEST_PULL)
        rounds.spread_price = pull * unit
        if repaired.feasible and budget.best:
            found, ceiling = Best.of(repaired), budget.best.cost + allowance
            if kept.cost > ceiling:
                kept, least = budget.best, _covered(encoding, budget.best.solution.tours)
            if found.cost <= ceiling:
                covered = _covered(encoding, found.solution.tours)
                if (covered, found.cost) < (least, kept.cost):
                    kept, least = found, covered
    return kept


def _covered(encoding: Encoding, tours: Tours) -> int:
    places = encoding.proximity.flat[encoding.problem.pickups["site"][tours.stops]]
    points = list(zip(*places.T.tolist(), strict=True))
    spans = zip(tours.firsts.tolist(), tours.sizes.tolist(), strict=True)
    groups = zip(tours.routes["day"].tolist(), encoding.streams_of(tours).tolist(), strict=True)
    return covered_stops(groups, [points[first : first + size] for first, size in spans])
