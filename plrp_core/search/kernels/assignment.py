"""Sharing demand among depots whose room is limited, by Lagrange multipliers on what is scarce."""

import math
from typing import Annotated

import numpy as np

from plrp_core.search.kernels.jit import Array, entry, kernel, record
from plrp_core.search.kernels.structs import rows

POINT = record(stream=np.int64, volume=float, loads=float, choice=np.int64, latest=np.int64)
"""Some demand: its part of the busiest day's intake, and of a truck's loads on that day."""
ASSIGNMENT = record(depot=np.int32, tip=np.int32, cost=float, shifts=float, trips=float)
"""A depot and a tip that might serve a point, and the part of a shift that it would take."""
RESOURCE = record(room=float, multiplier=float, step=float, used=float, asked=float, over=float)
"""A depot has its intake and then, for each stream, its trucks' shifts and their loads."""

Points = Annotated[Array, rows(POINT)]
Assignments = Annotated[Array, rows(ASSIGNMENT, 2)]
Resources = Annotated[Array, rows(RESOURCE, 2)]


@entry
def assign(points: Points, assignments: Assignments, resources: Resources, rounds: int) -> float:
    """A Lagrangian bound on the cost of serving every point within the rooms.

    `assignments` is (points, few) and `resources` is (depots, 1 + 2 × streams). Each
    `multiplier` is read as a first guess. It and each point's `choice` among its assignments are
    left at their best.
    """
    best = -math.inf
    for depot in range(len(resources)):
        for resource in resources[depot]:
            resource.asked, resource.over = resource.multiplier, 0.0
    for _ in range(rounds):
        total = _choose(points, assignments, resources)
        if total > best:
            best = total
            for point in points:
                point.choice = point.latest
            for depot in range(len(resources)):
                for resource in resources[depot]:
                    resource.multiplier = resource.asked
        if not _move_multipliers(resources):
            break
    return best


@kernel
def _choose(points: Points, assignments: Assignments, resources: Resources) -> float:
    total = 0.0
    for depot in range(len(resources)):
        for resource in resources[depot]:
            resource.used = 0.0
            total -= resource.asked * resource.room if resource.asked else 0.0
    for index in range(len(points)):
        point, least = points[index], math.inf
        shifts, loads = 1 + 2 * point.stream, 2 + 2 * point.stream
        for rank in range(assignments.shape[1]):
            assignment = assignments[index, rank]
            price = assignment.cost + resources[assignment.tip, 0].asked * point.volume
            price += resources[assignment.depot, shifts].asked * assignment.shifts
            price += resources[assignment.depot, loads].asked * point.loads
            if price < least:
                point.latest, least = rank, price
        assignment = assignments[index, point.latest]
        resources[assignment.tip, 0].used += point.volume
        resources[assignment.depot, shifts].used += assignment.shifts
        resources[assignment.depot, loads].used += point.loads
        total += least
    return total


@kernel
def _move_multipliers(resources: Resources) -> bool:
    """As in Rprop, a multiplier's step grows while it goes one way, and shrinks when it turns."""
    moved = False
    for depot in range(len(resources)):
        for resource in resources[depot]:
            over = resource.used - resource.room
            if over > 0 or resource.asked:
                resource.step *= 0.55 if over * resource.over < 0 else 1.25
                resource.asked = max(0.0, resource.asked + math.copysign(resource.step, over))
                resource.over, moved = over, True
    return moved
