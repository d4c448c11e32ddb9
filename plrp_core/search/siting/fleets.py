"""Estimates in which trucks come whole, and each stands at one depot.

One truck can cost more than all that a better site saves in driving, so sites and trucks are chosen
together. That fleet is where the search for the smallest one starts.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from plrp_core.search import tuning
from plrp_core.search.kernels.jit import Array
from plrp_core.search.problem.tours import Depots
from plrp_core.search.siting.estimates import Estimates


class Equipped(NamedTuple):
    cost: float
    fleet: Array


def equip(estimates: Estimates, depots: Depots) -> Equipped:
    """The best fleet for the set."""
    chosen, workload = list(depots), estimates.workload
    _, multipliers, taken = estimates.serve(depots)
    assignments, rooms = estimates.assignments_from(depots), workload.rooms[chosen]
    # The streams go their own ways, each paying the multipliers that share out the intake.
    assignments["cost"] += estimates.points["volume"][:, None] * multipliers[assignments["tip"], 0]
    assignments = _by_garage(assignments, len(depots), estimates.prohibitive)
    cost = estimates.opening[chosen].sum() - multipliers[:, 0] @ rooms[:, 0]
    fleet = np.zeros((len(workload.rooms), estimates.encoding.streams), np.int64)
    for stream in range(fleet.shape[1]):
        own = estimates.points["stream"] == stream
        points = estimates.points[own]
        points["stream"], points["volume"] = 0, 0
        limits = rooms[:, [0, 1 + 2 * stream, 2 + 2 * stream]]
        doubt = tuning.DRIVING_ERROR * (taken["shifts"] - estimates.serving)[own].sum()
        part = _equip_stream(
            estimates, points, assignments[own], limits, taken["depot"][own], doubt
        )
        cost, fleet[chosen, stream] = cost + part.cost, part.fleet
    return Equipped(float(cost), fleet)


def _by_garage(assignments: Array, depots: int, prohibitive: float) -> Array:
    """A column for each depot, with its cheapest link for each point."""
    best = np.zeros((len(assignments), depots), assignments.dtype)
    rows = np.arange(len(assignments))
    best["cost"] = prohibitive
    for garage in np.unique(assignments["depot"][0]):
        own = assignments[:, assignments["depot"][0] == garage]
        best[:, garage] = own[rows, own["cost"].argmin(axis=1)]
    best["tip"] = 0
    return best


def _equip_stream(
    estimates: Estimates,
    points: Array,
    assignments: Array,
    limits: Array,
    choices: Array,
    doubt: float,
) -> Equipped:
    """Trucks enough for every point's first choice of depot, or fewer and some longer drives.

    `doubt` is how many more shifts than estimated the work may take.
    """
    price, least = estimates.encoding.problem.truck_price, assignments["cost"].min(axis=1).sum()
    shifts = np.bincount(
        choices, assignments["shifts"][np.arange(len(points)), choices], len(limits)
    )
    loads = np.bincount(choices, points["loads"], len(limits))
    need = np.maximum(shifts, loads) + 1e-9 * np.bincount(choices, minlength=len(limits))
    ample = np.minimum(np.ceil(need), limits[:, 1]).astype(np.int64)
    best = Equipped(math.inf, ample)
    fewest = max(1, math.ceil(max(shifts.sum(), loads.sum() - 1e-9)))
    counts = range(fewest, min(fewest + 2, ample.sum()))
    for trucks in (
        ample,
        *(trucks for count in counts for trucks in _garagings(count, need, limits)),
    ):
        rooms, manned = np.minimum(limits, trucks[:, None]), np.flatnonzero(trucks)
        has_room = (trucks <= limits[:, 1]).all() and rooms[:, 2].sum() >= loads.sum() - 1e-9
        if trucks is ample or (has_room and least + price * trucks.sum() < best.cost):
            some = assignments.take(manned, axis=1)
            some["depot"] = np.arange(len(manned))
            cost, _, taken = estimates.assigned(points, some, rooms[manned], np.zeros(3))
            odds = _odds_of_another(estimates, trucks.sum(), taken["shifts"].sum(), doubt)
            cost += price * (trucks.sum() + odds)
            if cost < best.cost:
                best = Equipped(cost, trucks)
    return best


def _odds_of_another(estimates: Estimates, trucks: int, shifts: float, doubt: float) -> float:
    """That so many trucks are one too few: shifts are seldom full, and driving is estimated."""
    encoding = estimates.encoding
    unfilled = trucks * tuning.TIGHT_STOPS * encoding.stop_minutes / encoding.problem.shift
    margin = max(unfilled, doubt)
    return max(0.0, 1 + (shifts - trucks) / margin) if margin else 0.0


def _garagings(count: int, need: Array, limits: Array) -> Iterator[Array]:
    """So many trucks dealt by need, then with one of the least needed moved to the neediest.

    Last, they are dealt so that each could be kept busy within its depot's intake.
    """
    need = need * count / need.sum()
    yield (trucks := _dealt(count, need, limits[:, 1]))
    order = np.argsort(trucks - need, kind="stable")
    for giver in [depot for depot in order[::-1] if trucks[depot] > need[depot]][:2]:
        for taker in [depot for depot in order if trucks[depot] < need[depot]][:2]:
            moved = trucks.copy()
            moved[[giver, taker]] += -1, 1
            yield moved
    if (trucks > limits[:, 2]).any():
        yield _dealt(count, need, np.floor(limits[:, 2]))


def _dealt(count: int, need: Array, most: Array) -> Array:
    trucks: Array = np.minimum(need, most).astype(np.int64)
    for _ in range(count - trucks.sum()):
        trucks[(need - trucks - count * (trucks >= most)).argmax()] += 1
    return trucks
