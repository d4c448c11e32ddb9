"""The first plan: built on the likeliest sites, or taken over from the start plan."""

import math
from functools import partial

from plrp_core.effort import Level
from plrp_core.language import english
from plrp_core.search import tuning
from plrp_core.search.annealing.annealer import Annealer
from plrp_core.search.problem.tours import Depots, Solution
from plrp_core.search.stages.context import Search


def first_plan(search: Search) -> Annealer | None:
    """`None` if the number of sites asked for leaves some stream with no truck or no tip."""
    depots = search.screening.first_set(search.started)
    if not search.encoding.serves(depots):
        return None
    first = _on_enough_sites(search, depots)
    if search.city.coarse and not search.budget.best:  # Blocks may be too large for some limit.
        search.begin_with(search.encoding)
        first = _on_enough_sites(search, depots)
    if not search.starts_afresh:
        search.builder.keep_to(first.best())
    return first


def _on_enough_sites(search: Search, depots: Depots) -> Annealer:
    """The plan on these depots. While no plan keeps the limits, others are built on more."""
    budget, builder, screening = search.budget, search.builder, search.screening
    if search.given is None:
        looks = [partial(screening.look_about, depots, tuning.BUILDING_WORK * search.city.visits)]
        (first,) = builder.build([(depots, None)], beside=looks * (Level.DEPOTS in search.levels))
    else:
        (first,) = builder.resume([Solution(depots, search.given)])
        budget.stage = english("Improving the last plan")
        share = tuning.START_SHARE * min(1, search.longest)
        budget.anneal([first], share, tuning.WARM, tuning.COLD)
        if not budget.best:
            builder.build([(depots, None)])
    more = math.ceil(tuning.SPARE_INTAKE * len(depots))
    while not budget.best and not budget.interrupted():
        if (larger := screening.grown(depots, more)) == depots:
            break
        depots, more = larger, 2 * more
        builder.build([(depots, None)])
    return first
