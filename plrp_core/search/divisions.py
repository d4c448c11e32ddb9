"""The two ways of cutting a plan into regions. Each is a `regions.Division`."""

import numpy as np

from plrp_core.search import schedule
from plrp_core.search.encoding import Depots, Encoding, Tours
from plrp_core.search.kernels.jit import Array


def most_areas(encoding: Encoding, tours: Tours) -> int:
    """As many as the plan has the depots and visits for."""
    by_depots = len(np.unique(tours.routes["depot"])) // schedule.REGION_DEPOTS
    return min(by_depots, encoding.visits // schedule.REGION_VISITS)


def by_stream(encoding: Encoding, depots: Depots, tours: Tours) -> Array:
    """Each stream, with all the open depots."""
    owners = np.full((len(encoding.depots), len(encoding.problem.shares)), -1)
    owners[list(depots)] = np.arange(owners.shape[1])
    return owners


def by_area(encoding: Encoding, count: int, random: np.random.Generator, tours: Tours) -> Array:
    """So many groups of neighbouring depots, with about equal numbers of visits."""
    xyz = encoding.proximity.xyz[encoding.problem.depots["site"]]
    visits = np.bincount(tours.routes["depot"], tours.sizes)
    owners = np.full((len(encoding.depots), len(encoding.problem.shares)), -1)

    def split(depots: Array, first: int, count: int) -> None:
        """Cut across a random direction, in proportion to the areas wanted on each side."""
        owners[depots] = first
        if count > 1 and len(depots) > 1:
            spread = xyz[depots] - xyz[depots].mean(axis=0)
            direction = random.normal(size=len(depots)) @ spread
            depots, half = depots[np.argsort(spread @ direction, kind="stable")], count // 2
            passed = np.cumsum(visits[depots])
            cut = 1 + int(np.abs(passed[:-1] - passed[-1] * half / count).argmin())
            split(depots[:cut], first, half)
            split(depots[cut:], first + half, count - half)

    split(np.flatnonzero(visits), 0, count)
    return owners
