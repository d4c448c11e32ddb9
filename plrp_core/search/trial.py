"""One line of search: a set of open depots and the routes being improved for it."""

import math
from collections.abc import Collection

import numpy as np

from plrp_core.effort import Level
from plrp_core.search.encoding import Encoding, Tours
from plrp_core.search.kernels.anneal import anneal
from plrp_core.search.kernels.jit import Array
from plrp_core.search.kernels.state import INTAKE, LOAD, SHIFT
from plrp_core.search.kernels.tours import complete, follow_tours, record_current
from plrp_core.search.layout import empty_state

Depots = tuple[int, ...]
"""Positions in `Problem.depots`, in rising order."""

FORBIDDING = 100
"""While a plan is first built, any excess costs this many times the dearest new route."""
INFEASIBILITY = 3


class Trial:
    def __init__(
        self,
        encoding: Encoding,
        depots: Depots,
        levels: Collection[Level],
        seed: int,
        start: Tours | None = None,
    ) -> None:
        """Take over what fits of `start`, and insert the rest greedily."""
        self.encoding, self.depots = encoding, depots
        self.state = state = empty_state(encoding, depots, seed)
        state.changes_routes, state.changes_days = Level.ROUTES in levels, Level.DAYS in levels
        self._forbid_excess()
        wanted = self._follow(start) if start is not None and len(start.routes) else 0
        self._insert_missing(wanted, np.random.default_rng(seed))
        self._price_excess()
        self.advance(0, 0, 0)

    @property
    def feasible(self) -> bool:
        """Whether it has had a plan that keeps every limit."""
        return self.state.best_cost < math.inf

    @property
    def cost(self) -> float:
        """The total of its best feasible plan, with every depot of the set paid for."""
        return self.opening_cost + self.state.best_cost

    @property
    def opening_cost(self) -> float:
        return float(self.encoding.problem.depots["opening_cost"][list(self.depots)].sum())

    @property
    def promise(self) -> float:
        """Its cost or, until it has a feasible plan, a guess at what one would cost."""
        if self.feasible:
            return self.cost
        state, problem = self.state, self.encoding.problem
        excesses = (
            state.routes["load"] - problem.truck_capacity,
            state.bays["load"] - state.bays["capacity"],
            state.trucks["minutes"] - problem.shift,
        )
        penalty = sum(
            limit["base"] * (excess[excess > 0] + limit["breach"]).sum()
            for limit, excess in zip(state.limits, excesses, strict=True)
        )
        return self.opening_cost + state.cost + INFEASIBILITY * float(penalty)

    def advance(self, steps: int, hot: float, cold: float) -> None:
        """Anneal between two temperatures, given as multiples of a typical leg's cost."""
        cooling = (cold / hot) ** (1 / steps) if steps else 1.0
        anneal(self.state, steps, hot * self.leg_cost, cooling)

    def best(self) -> Tours:
        """Its best feasible routes or, if it has had none, the current ones."""
        return self._recorded() if self.feasible else self.current()

    def current(self) -> Tours:
        state = self.state
        kept = state.tours, state.stops, state.tour_count
        state.tours, state.stops = np.zeros_like(state.tours), np.zeros_like(state.stops)
        record_current(state)
        tours = self._recorded()
        state.tours, state.stops, state.tour_count = kept
        return tours

    def _recorded(self) -> Tours:
        routes = self.state.tours[: self.state.tour_count].copy()
        routes["depot"] = np.array(self.depots)[routes["depot"]]
        return Tours(routes, self.state.stops.copy())

    def _follow(self, start: Tours) -> Array:
        """Load the routes, and return the mask of days that each pickup has in them."""
        state, routes = self.state, start.routes.copy()
        sizes = routes["size"].astype(np.int64)
        firsts = np.cumsum(sizes) - sizes
        position = np.minimum(np.searchsorted(self.depots, routes["depot"]), len(self.depots) - 1)
        stays = np.array(self.depots)[position] == routes["depot"]
        nearest = state.near_depots[start.stops[firsts + sizes // 2], 0]
        routes["depot"] = np.where(stays, position, nearest)
        order = np.lexsort((routes["truck"], ~stays))
        shift = np.repeat(firsts[order] - (np.cumsum(sizes[order]) - sizes[order]), sizes[order])
        state.tours[: len(routes)], state.tour_count = routes[order], len(routes)
        state.stops[: len(shift)] = start.stops[np.arange(len(shift)) + shift]
        follow_tours(state)
        days = np.zeros(len(state.days), np.int64)
        np.bitwise_or.at(days, start.stops, np.repeat(1 << routes["day"].astype(np.int64), sizes))
        return days

    def _insert_missing(self, days: Array | int, random: np.random.Generator) -> None:
        """Large and frequent pickups go first, since small ones fit in the gaps they leave."""
        pickups, loose = self.encoding.problem.pickups, self.state.loose
        bulk = pickups["load"] * pickups["visits"] * random.uniform(1, 1.5, len(pickups))
        order = np.argsort(-bulk, kind="stable")
        loose["pickup"], loose["days"] = order, np.broadcast_to(days, len(pickups))[order]
        complete(self.state, 0, len(pickups))

    def _forbid_excess(self) -> None:
        problem, limits = self.encoding.problem, self.state.limits
        breach = self.state.tuning.breach
        limits["breach"][[LOAD, INTAKE]] = breach * (problem.pickups["load"].mean() or 1)
        limits["breach"][SHIFT] = breach * (problem.shift / 20 if problem.timed else 1)
        xyz = self.encoding.proximity.xyz
        across = problem.km.max() if len(problem.km) else 100 * np.ptp(xyz, axis=0).sum()
        dearest = problem.route_price + problem.truck_price + 2 * (across or 1) * problem.km_price
        limits["price"] = FORBIDDING * dearest / limits["breach"]

    def _price_excess(self) -> None:
        state, limits = self.state, self.state.limits
        legs = state.nodes["km"][: state.first_home][state.nodes["route"][: state.first_home] > 0]
        self.leg_cost = float(legs.mean() or 1) * self.encoding.problem.km_price
        per_visit = max(state.cost / self.encoding.visits, self.leg_cost)
        limits["base"] = per_visit * state.tuning.breach / limits["breach"]
        limits["price"] = 3 * limits["base"]
        state.penalty = 0.0
