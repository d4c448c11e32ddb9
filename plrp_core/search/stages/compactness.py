"""Giving some of a plan's cost for routes that keep to their own areas."""

import math
from itertools import chain

import numpy as np

from plrp_core.effort import Level
from plrp_core.language import english
from plrp_core.model.judging.measures import covered_stops
from plrp_core.search import tuning
from plrp_core.search.annealing.annealer import Annealer
from plrp_core.search.annealing.rounds import Rounds
from plrp_core.search.budget import Best
from plrp_core.search.problem.encoding import Encoding
from plrp_core.search.problem.tours import Tours
from plrp_core.search.stages.context import Search


def share(search: Search) -> float:
    """Of the run, to keep back for `compact`."""
    wanted = search.encoding.scenario.settings.compactness and Level.ROUTES in search.levels
    return min(tuning.COMPACT_SHARE, search.longest) if wanted else 0.0


def compact(search: Search) -> Best | None:
    """Anneal with a price on the routes' spread, and keep the least overlap that is allowed."""
    encoding, budget, cheapest = search.encoding, search.budget, search.budget.best
    reserved, budget.reserved = budget.reserved, 0.0
    if not (reserved and cheapest and budget.left):
        return cheapest
    budget.stage = english("Making routes compact")
    whole = Annealer.of(encoding, cheapest.solution, budget.effort.levels, seed=0)
    allowance = encoding.scenario.settings.compactness / 100 * whole.state.cost
    rounds, pull = Rounds(whole, budget, search.random, reserved, tuning.WARM), tuning.FIRST_PULL
    unit = 2 * math.pi * encoding.problem.km_price / cheapest.solution.tours.sizes.mean()
    rounds.spread_price = pull * unit
    kept, least = cheapest, _covered(encoding, cheapest.solution.tours)
    for repaired in chain(rounds.loosely(tuning.POLISH_FROM), rounds.strictly()):
        budget.offer([repaired])
        given = repaired.state.cost - whole.state.cost  # With any truck that it had to buy.
        wanted = tuning.PULL_AIM * allowance / given if given > 0 else math.inf
        pull = min(pull * np.clip(wanted, *tuning.PULL_STEPS), 1.0)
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
