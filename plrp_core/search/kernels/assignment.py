"""A quick estimate of what it costs to serve demand points from a set of depots."""

import math
from typing import Annotated

import numpy as np

from plrp_core.search.kernels.jit import Array, entry
from plrp_core.search.kernels.structs import rows

Vector = Annotated[Array, rows(np.float64)]
ROUNDS = 40


@entry
def serve(
    cost: Annotated[Array, rows(np.float64, 2)],
    volume: Vector,
    room: Vector,
    step: float,
    tolls: Vector,
    scratch: Annotated[Array, rows(np.float64, 2)],
) -> float:
    """A Lagrangian bound on assigning points to depots within their room.

    `cost` is (points, depots). Crowded depots charge a toll on volume, raised by `step` for each
    multiple of their room that they are over. `tolls` is read as a first guess and left at its
    best; `scratch` is (2, depots).
    """
    points, depots = cost.shape
    best = -math.inf
    for depot in range(depots):
        scratch[1, depot] = tolls[depot]
    for _ in range(ROUNDS):
        total = 0.0
        for depot in range(depots):
            scratch[0, depot] = -room[depot]
            total -= scratch[1, depot] * room[depot]
        for point in range(points):
            nearest, least = 0, math.inf
            for depot in range(depots):
                price = cost[point, depot] + scratch[1, depot] * volume[point]
                if price < least:
                    nearest, least = depot, price
            scratch[0, nearest] += volume[point]
            total += least
        if total > best:
            best = total
            for depot in range(depots):
                tolls[depot] = scratch[1, depot]
        else:
            step *= 0.7
        settled = True
        for depot in range(depots):
            toll = max(0.0, scratch[1, depot] + step * scratch[0, depot] / room[depot])
            settled &= toll == scratch[1, depot]
            scratch[1, depot] = toll
        if settled:
            break
    return best
