"""What a set of depots would cost, estimated without making routes."""

import numpy as np

from plrp_core.model.bounds import daily_room, peak_load
from plrp_core.model.scenario import SLACK
from plrp_core.search.encoding import Depots, Encoding
from plrp_core.search.kernels.assignment import serve
from plrp_core.search.kernels.jit import Array

MOST_POINTS = 2000
MOST_CELLS = 4_000_000
DRIVING_ALLOWANCE = 1.5
"""A stop takes about this multiple of its service time out of a shift."""


class Catchments:
    """A set costs its opening, plus each demand point's share of the drives out to it."""

    def __init__(self, encoding: Encoding) -> None:
        self.encoding, scenario = encoding, encoding.scenario
        self.opening = encoding.problem.depots["opening_cost"]
        streams = (None, *scenario.streams)
        self.peaks = np.array([peak_load(scenario, stream).load for stream in streams])
        rooms = [[daily_room(scenario, depot, s) for s in streams] for depot in encoding.depots]
        self.rooms = np.minimum(rooms, 1e3 * (self.peaks[0] + 1))
        """(depots, 1 + streams), like `peaks`: in all, then for each stream."""
        self.tolls = np.zeros(len(self.opening))
        """What each depot charges on volume so as not to be overrun; a guess while it is closed."""
        self.work = 0
        """Table cells read, a measure of effort that does not depend on the clock."""
        self._sample_demand()

    def shortfall(self, depots: Depots) -> float:
        """The largest fraction of a busiest day's load for which the set has no room."""
        missing = self.peaks - SLACK - self.rooms[list(depots)].sum(axis=0)
        return max(0.0, float((missing / np.maximum(self.peaks, SLACK)).max()))

    def estimate(self, depots: Depots) -> tuple[float, Array]:
        """The set's cost, which is at least `prohibitive` if it cannot serve, and its tolls."""
        chosen = list(depots)
        tolls = self.tolls[chosen]
        self.work += 3000
        if (missing := self.shortfall(depots)) or not depots:
            return self.prohibitive * len(self.cost) * (2 + missing), tolls
        cost = np.ascontiguousarray(self.cost[:, chosen])
        least = cost.min(axis=1)
        step = least[least < self.prohibitive].sum() / (self.volume.sum() or 1)
        room = np.maximum(self.rooms[chosen, 0], SLACK)
        serving = serve(cost, self.volume, room, step, tolls, np.empty((2, len(chosen))))
        self.work += cost.size * (10 if tolls.any() else 1)
        return float(self.opening[chosen].sum() + serving), tolls

    def cost_with_each(self, depots: Depots, candidates: Array, toll: float = 0.0) -> Array:
        """Roughly what serving costs if each candidate in turn joins the set, at that toll."""
        chosen = list(depots)
        prices = self.cost[:, chosen] + np.outer(self.volume, self.tolls[chosen] - toll)
        paying = prices.min(axis=1, initial=self.prohibitive)
        self.work += 10_000 + len(paying) * (len(chosen) + len(candidates))
        costs: Array = np.minimum(paying[:, None], self.cost[:, candidates]).sum(axis=0)
        return costs

    def _sample_demand(self) -> None:
        """Set `cost`, shaped (points, depots), and `volume`, a point's part of the busiest day."""
        problem = self.encoding.problem
        pickups, homes = problem.pickups, problem.depots["site"]
        fill = pickups["load"] / problem.truck_capacity
        fill = np.maximum(fill, DRIVING_ALLOWANCE * pickups["service"] / problem.shift)
        # However light a stream is, someone drives out for it on every day that it is visited.
        fill = np.maximum(fill, 1 / np.bincount(pickups["stream"])[pickups["stream"]])
        trips = np.bincount(pickups["site"], pickups["visits"] * fill)
        volume = np.bincount(pickups["site"], pickups["visits"] * pickups["load"])
        standing = np.zeros(len(trips))
        np.maximum.at(standing, pickups["site"], pickups["service"] + problem.unload)
        # Sites are in map order, so a run of them is a neighbourhood.
        most = min(MOST_POINTS, MOST_CELLS // len(homes))
        starts = np.unique(np.linspace(0, len(trips), most, endpoint=False).astype(int))
        km, minutes = self.encoding.proximity.round_trips(starts, homes)
        minute_price = problem.truck_price / (problem.shift * problem.horizon)
        self.cost = km * problem.km_price + minutes * minute_price
        self.cost *= np.add.reduceat(trips, starts)[:, None]
        self.prohibitive = float(self.opening.sum() + self.cost.max(axis=1).sum() + 1)
        self.cost[minutes + standing[starts, None] > problem.shift + SLACK] = self.prohibitive
        self.cost[:, self.rooms[:, 0] < pickups["load"].min()] = self.prohibitive
        self.cost[:, problem.depots["trucks"] == 0] = self.prohibitive
        self.volume = np.add.reduceat(volume, starts) * (self.peaks[0] / (volume.sum() or 1))
