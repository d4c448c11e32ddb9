"""A run: a first plan, one attempt or several to improve it, and then compact routes."""

from plrp_core.search import tuning
from plrp_core.search.budget import Best, Budget
from plrp_core.search.problem.encoding import Encoding
from plrp_core.search.stages import compactness
from plrp_core.search.stages.context import Attempt, Search
from plrp_core.search.stages.first_plan import first_plan
from plrp_core.search.stages.fleet import fit_fleet
from plrp_core.search.stages.routes import anneal, breed, polish, sketch
from plrp_core.search.stages.sites import choose_sites

STAGES = (choose_sites, sketch, breed, anneal, fit_fleet, polish)
"""Those of an attempt. One that does not suit the scenario leaves its time to the next."""

GAIN = 1e-9
"""The least relative fall in cost that counts as progress."""


def run(encoding: Encoding, budget: Budget) -> Best | None:
    """The plan to give. The cheapest that was found is `budget.best`.

    A large scenario has time for one attempt. A small one makes several, or ends early.
    """
    search, fruitless = Search(encoding, budget), 0
    budget.reserved = compactness.share(search)
    leader = first_plan(search)
    while leader and budget.left and fruitless < tuning.PATIENCE:
        before = budget.best
        attempt = Attempt(search, leader, heat=tuning.HEATS[fruitless % len(tuning.HEATS)])
        for stage in STAGES:
            if attempt.left:
                stage(attempt)
        if attempt.is_last:
            break
        gained = not (before and budget.best and budget.best.cost >= before.cost * (1 - GAIN))
        leader, fruitless = attempt.leaders[0], 0 if gained else fruitless + 1
    return compactness.compact(search)
