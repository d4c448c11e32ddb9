"""A finished plan in the search's terms: light to keep, compare and breed from."""

from collections.abc import Collection

import numpy as np

from plrp_core.effort import Level
from plrp_core.search import fleets
from plrp_core.search.encoding import Depots, Tours
from plrp_core.search.trial import Trial


class Member:
    """A trial's best routes, with the prices that it had learnt."""

    def __init__(self, trial: Trial, tours: Tours | None = None) -> None:
        """With `tours`, those stand in for its best."""
        self.encoding, self.depots = trial.encoding, trial.depots
        self.feasible, self.promise = trial.feasible, trial.promise
        self.limits, self.leg_cost = trial.state.limits.copy(), trial.leg_cost
        self.tours = routes, stops = trial.best() if tours is None else tours
        problem, sizes = self.encoding.problem, self.tours.sizes
        if problem.truck_price:
            self.fleet, self.workload = fleets.needed(trial), fleets.workload(trial)
        count, lasts = len(problem.pickups), np.cumsum(sizes) - 1
        self.streams = self.encoding.streams_of(self.tours)
        """Of each route."""
        self.route_of = np.repeat(np.arange(len(routes)), sizes)
        self.day_of = routes["day"].astype(np.int64)[self.route_of]
        self.visit_of = self.day_of * count + stops
        """Like the two above, for each stop."""
        self.days = np.bincount(stops, 1 << self.day_of, count).astype(np.int64)
        """The mask of each pickup."""
        after, before = np.roll(stops, -1), np.roll(stops, 1)
        after[lasts] = before[lasts + 1 - sizes] = count + routes["depot"]
        self.links = np.full((2, count * problem.horizon), -1, np.int32)
        """What each visit lies between, whichever way its route runs."""
        self.links[:, self.visit_of] = np.minimum(after, before), np.maximum(after, before)

    def distance(self, other: "Member") -> float:
        """From 0 for the same routes to 1 for the same days but no leg in common, and beyond."""
        return np.count_nonzero(self.links != other.links) / (2 * len(self.visit_of))

    def heir(self, depots: Depots, levels: Collection[Level], seed: int) -> Trial:
        """An empty trial with this member's prices."""
        trial = Trial(self.encoding, depots, levels, seed)
        trial.take_prices(self.limits, self.leg_cost)
        return trial
