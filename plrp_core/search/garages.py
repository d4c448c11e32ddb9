"""What a set of depots would cost when trucks are dear: they come whole, and serve one stream.

A depot with one truck can serve only so much, and one with none for a stream serves none of it. So
the best sites depend on where the trucks stand, and both are estimated together.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from plrp_core.search import fleets
from plrp_core.search.catchments import Catchments
from plrp_core.search.encoding import Depots
from plrp_core.search.kernels.assignment import serve
from plrp_core.search.kernels.jit import Array
from plrp_core.search.trial import Trial

FULLEST_LOAD = 0.98
"""Loads come in lumps, so trips are never quite full."""
COMPACT_ROUTES = 2
"""A depot's routes a day, from which on their length grows in full with its distance."""


class Garages(Catchments):
    """Catchments whose work is measured on a pilot: a trial annealed with no fleet given."""

    def __init__(self, plain: Catchments, pilot: Trial) -> None:
        vars(self).update(vars(plain))
        self.streams = [_Stream(self, pilot, s) for s in range(len(pilot.encoding.problem.shares))]

    def estimate(self, depots: Depots) -> tuple[float, Array]:
        cost, tolls = super().estimate(depots)
        if cost < self.prohibitive:
            # What remains is for opening, and for the detours that full depots force.
            cost -= self.cost[:, list(depots)].min(axis=1).sum()
            cost += sum(stream.equipped(depots, 1.0).cost for stream in self.streams)
        return cost, tolls

    def fleet(self, depots: Depots, use: float) -> Array:
        """The best trucks for the set, if each may be busy for that part of its time."""
        return np.stack([stream.equipped(depots, use).trucks for stream in self.streams], axis=1)


class _Equipped(NamedTuple):
    cost: float
    """Of the trucks and of the drives out."""
    trucks: Array
    """At each depot of the set."""


class _Stream:
    """One stream's demand points. Work is counted in trucks kept busy all week."""

    def __init__(self, catchments: Catchments, pilot: Trial, stream: int) -> None:
        self.catchments, self.problem = catchments, pilot.encoding.problem
        self._known: dict[tuple[Depots, float], _Equipped] = {}
        problem, days = self.problem, fleets.days_worked(pilot)
        pickups = problem.pickups[problem.pickups["stream"] == stream]
        starts, km, minutes = catchments.sample(pickups["site"])
        shifts, loads, routes = fleets.work_done(pilot)[:, :, stream].sum(axis=1)
        # The few long routes of a light stream pass near any depot, wherever it is.
        routes *= min(1, routes / (COMPACT_ROUTES * days * len(pilot.depots)))
        trips = _dealt_out(routes, np.add.reduceat(catchments.trips(pickups), starts))[:, None]
        self.cost = problem.km_price * km * trips
        self.cost[catchments.unreachable(pickups, starts, minutes)] = catchments.prohibitive
        volume = np.add.reduceat(pickups["visits"] * pickups["load"], starts)
        self.loads = _dealt_out(loads / (FULLEST_LOAD * days), volume)
        self.shifts = minutes * trips / (problem.shift * days)
        # The rest of the pilot's time was spent at the stops, between them and unloading.
        rest = max(0, shifts / days - self.shifts[:, list(pilot.depots)].min(axis=1).sum())
        self.shifts += _dealt_out(rest, np.add.reduceat(pickups["visits"], starts))[:, None]
        self.pace = minutes.sum() / (km.sum() or 1) / (problem.km_price * problem.shift * days)
        """The work that comes with a unit of driving cost."""

    def equipped(self, depots: Depots, use: float) -> _Equipped:
        if (depots, use) not in self._known:
            self._known[depots, use] = self._equip(np.array(depots), use)
        return self._known[depots, use]

    def _equip(self, depots: Array, use: float) -> _Equipped:
        """Trucks enough for every point's nearest depot, or fewer and some longer drives."""
        cost, price = self.cost[:, depots], self.problem.truck_price
        nearest, least = cost.argmin(axis=1), float(cost.min(axis=1).sum())
        shifts = self.shifts[np.arange(len(cost)), depots[nearest]] / use
        loads = self.loads / min(use, 1)
        by_time, by_load = (np.bincount(nearest, w, len(depots)) for w in (shifts, loads))
        work = np.where((by_time > by_load)[nearest], shifts, loads) + 1e-9
        need, limit = np.bincount(nearest, work, len(depots)), self.problem.depots["trucks"][depots]
        ample = np.ceil(need).astype(np.int64)
        best = _Equipped(least + price * ample.sum(), np.minimum(ample, limit))
        fewest = max(1, math.ceil(max(shifts.sum(), loads.sum())))
        for count in (fewest, fewest + 1):
            for trucks in _garagings(count, need):
                if least + price * count >= best.cost or (trucks > limit).any():
                    continue
                driving = self._drive(cost, work * min(1, count / work.sum()), trucks, least)
                fits = shifts.sum() + (driving - least) * self.pace / use <= count
                if fits and driving + price * count < best.cost:
                    best = _Equipped(driving + price * count, trucks)
        return best

    def _drive(self, cost: Array, work: Array, trucks: Array, least: float) -> float:
        cost, room = np.ascontiguousarray(cost[:, trucks > 0]), trucks[trucks > 0].astype(float)
        self.catchments.work += 10_000 + 10 * cost.size
        tolls, scratch = np.zeros(len(room)), np.empty((2, len(room)))
        return serve(cost, work, room, least / work.sum(), tolls, scratch)


def _dealt_out(total: float, weights: Array) -> Array:
    parts: Array = weights * (total / (weights.sum() or 1))
    return parts


def _garagings(count: int, need: Array) -> Iterator[Array]:
    """So many trucks dealt by need, then with one of the least needed moved to the neediest."""
    need = _dealt_out(count, need)
    trucks = np.floor(need).astype(np.int64)
    trucks[np.argsort(trucks - need, kind="stable")[: count - trucks.sum()]] += 1
    yield trucks
    order = np.argsort(trucks - need, kind="stable")
    for giver in [depot for depot in order[::-1] if trucks[depot] > need[depot]][:2]:
        for taker in [depot for depot in order if trucks[depot] < need[depot]][:2]:
            moved = trucks.copy()
            moved[[giver, taker]] += -1, 1
            yield moved
