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

    def trips(self, pickups: Array) -> Array:
        """The part of a trip that each pickup takes up, over all its visits."""
        problem = self.encoding.problem
        fill = pickups["load"] / problem.truck_capacity
        fill = np.maximum(fill, DRIVING_ALLOWANCE * pickups["service"] / problem.shift)
        # However light a stream is, someone drives out for it on every day that it is visited.
        fill = np.maximum(fill, 1 / np.bincount(pickups["stream"])[pickups["stream"]])
        trips: Array = pickups["visits"] * fill
        return trips

    def sample(self, sites: Array) -> tuple[Array, Array, Array]:
        """Where each point starts among sites in map order, and its round trips' km and minutes.

        A run of such sites is a neighbourhood, for which its first stands.
        """
        homes = self.encoding.problem.depots["site"]
        most = min(MOST_POINTS, MOST_CELLS // len(homes))
        starts = np.unique(np.linspace(0, len(sites), most, endpoint=False).astype(int))
        return starts, *self.encoding.proximity.round_trips(sites[starts], homes)

    def unreachable(self, pickups: Array, starts: Array, minutes: Array) -> Array:
        """(points, depots): where the depot cannot serve the point's first pickup at all."""
        problem = self.encoding.problem
        standing = pickups["service"][starts, None] + problem.unload
        useless = (self.rooms[:, 0] < pickups["load"].min()) | (problem.depots["trucks"] == 0)
        barred: Array = (minutes + standing > problem.shift + SLACK) | useless
        return barred

    def _sample_demand(self) -> None:
        """Set `cost`, shaped (points, depots), and `volume`, a point's part of the busiest day."""
        problem = self.encoding.problem
        pickups = problem.pickups[np.argsort(problem.pickups["site"], kind="stable")]
        sites, firsts = np.unique(pickups["site"], return_index=True)
        starts, km, minutes = self.sample(sites)
        starts = firsts[starts]
        minute_price = problem.truck_price / (problem.shift * problem.horizon)
        self.cost = km * problem.km_price + minutes * minute_price
        self.cost *= np.add.reduceat(self.trips(pickups), starts)[:, None]
        dearest = self.cost.max(axis=1).sum() + problem.truck_price * self.encoding.visits
        self.prohibitive = float(self.opening.sum() + dearest + 1)
        self.cost[self.unreachable(pickups, starts, minutes)] = self.prohibitive
        volume = np.add.reduceat(pickups["visits"] * pickups["load"], starts)
        self.volume = volume * (self.peaks[0] / (volume.sum() or 1))
