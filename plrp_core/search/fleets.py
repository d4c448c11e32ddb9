"""Fleets to try, as arrays by open depot and stream.

One truck can cost more than all that a move saves in driving, so annealing alone seldom gives one
up. Trials are therefore handed a fleet as already bought, and made to do with it.
"""

import numpy as np

from plrp_core.search import schedule
from plrp_core.search.encoding import Depots
from plrp_core.search.kernels.jit import Array
from plrp_core.search.member import Member


def lean(workload: Array) -> Array:
    """The fewest trucks that cover each stream's work, dealt to the depots most in need."""
    need = workload / schedule.USE
    fleet = np.floor(need).astype(np.int64)
    for stream in range(need.shape[1]):
        for _ in range(max(1, int(np.ceil(need[:, stream].sum()))) - fleet[:, stream].sum()):
            fleet[np.argmax(need[:, stream] - fleet[:, stream]), stream] += 1
    return fleet


def varied(member: Member, random: np.random.Generator) -> Array:
    """The member's fleet with a little-used truck given up, or moved to another depot."""
    fleet = member.fleet.copy()
    idle = np.where(fleet > 0, np.maximum(fleet - member.workload, 0) ** 2 + 0.01, 0)
    depot, stream = divmod(random.choice(idle.size, p=idle.ravel() / idle.sum()), fleet.shape[1])
    fleet[depot, stream] -= 1
    if fleet[:, stream].sum() < member.workload[:, stream].sum() or random.random() < 0.3:
        fleet[random.integers(len(fleet)), stream] += 1
    return fleet


def moved(member: Member, depots: Depots) -> Array:
    """The member's fleet after one depot is swapped for another, which takes over its trucks."""
    (leaving,) = set(member.depots) - set(depots)
    rows = [member.depots.index(d if d in member.depots else leaving) for d in depots]
    fleet: Array = member.fleet[rows]
    return fleet
