"""One line of search: a set of open depots and the routes being improved for it."""

import math
from collections.abc import Collection
from typing import NamedTuple, Self

import numpy as np

from plrp_core.effort import Level
from plrp_core.search import schedule
from plrp_core.search.encoding import Depots, Encoding, Tours
from plrp_core.search.kernels.anneal import anneal
from plrp_core.search.kernels.jit import Array
from plrp_core.search.kernels.state import INTAKE, LOAD, SHIFT
from plrp_core.search.kernels.tours import complete, follow_tours, record_current
from plrp_core.search.layout import empty_state

FORBIDDING = 100
"""While a plan is first built, any excess costs this many times the dearest new route."""
FIRST_PRICE = 3
"""Afterwards it starts at this multiple of its base, at which infeasible trials are also ranked."""
PRICE_RANGE = (0.1, 1e4)
STOPS_A_SHIFT = 20
"""Only sets the scale of the price of overtime."""


class Start(NamedTuple):
    depots: Depots
    tours: Tours | None = None
    fleet: Array | None = None


class Trial:
    def __init__(
        self, encoding: Encoding, depots: Depots, levels: Collection[Level], seed: int
    ) -> None:
        """An empty trial, to be priced and then filled."""
        self.encoding, self.depots = encoding, depots
        self.state = empty_state(encoding, depots, seed)
        self.state.changes_routes = Level.ROUTES in levels
        self.state.changes_days = Level.DAYS in levels
        self.random = np.random.default_rng(seed)
        self.opening_cost = encoding.opening_cost(depots)
        self.leg_cost = 0.0
        self.steps_counted = 0
        self.fleet: Array | None = None

    @classmethod
    def built(cls, encoding: Encoding, start: Start, levels: Collection[Level], seed: int) -> Self:
        """A trial filled so that it keeps the limits wherever a greedy choice can."""
        trial = cls(encoding, start.depots, levels, seed)
        trial._forbid_excess()
        if start.fleet is not None:
            trial.hold_fleet(start.fleet)
        trial.fill(start.tours)
        trial._price_excess()
        trial.note_best()
        return trial

    @property
    def feasible(self) -> bool:
        """Whether it has had a plan that keeps every limit."""
        return self.state.best_cost < math.inf

    @property
    def cost(self) -> float:
        """The total of its best feasible plan, with every depot of the set paid for."""
        return self.opening_cost + self.state.best_cost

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
        return self.opening_cost + state.cost + FIRST_PRICE * float(penalty)

    def depots_paid_for(self) -> Depots:
        """Its set, less the candidates that its best plan leaves unused and need not open."""
        if self.encoding.depot_count:
            return self.depots
        used = np.unique(self.state.tours["depot"][: self.state.tour_count]).tolist()
        return tuple(sorted({*self.encoding.fixed, *(self.depots[index] for index in used)}))

    def hold_fleet(self, fleet: Array) -> None:
        """Before filling, take these trucks, by depot and stream, as bought and as the limit."""
        yards = self.state.yards
        held = np.minimum(yards["limit"], fleet[yards["depot"], yards["stream"]])
        if np.bincount(yards["stream"], held)[self.encoding.problem.pickups["stream"]].all():
            yards["limit"] = yards["paid"] = held
            self.fleet = fleet

    def take_prices(self, limits: Array, leg_cost: float) -> None:
        """Before filling, go on from the prices that another trial had learnt."""
        for name in ("price", "base", "breach"):
            self.state.limits[name] = limits[name]
        self.leg_cost = leg_cost

    def fill(self, start: Tours | None) -> None:
        """Take over what fits of `start`, and insert the rest greedily."""
        if start is not None and len(start.routes):
            self._follow(start)
        # Large and frequent pickups go first, since small ones fit in the gaps they leave.
        pickups = self.encoding.problem.pickups
        bulk = pickups["load"] * pickups["visits"] * self.random.uniform(1, 1.5, len(pickups))
        self.state.loose["pickup"] = np.argsort(-bulk, kind="stable")
        complete(self.state)

    def advance(self, steps: int, hot: float, cold: float) -> None:
        """Anneal between two temperatures, given as multiples of a typical leg's cost."""
        self.state.cheapest, self.state.dearest = self._price_range(cold)
        anneal(self.state, steps, hot * self.leg_cost, (cold / hot) ** (1 / steps))

    def note_best(self) -> None:
        """Keep the current routes as its best, if they are."""
        anneal(self.state, 0, 0.0, 1.0)

    def best(self) -> Tours:
        """Its best feasible routes or, if it has had none, the current ones."""
        return self._recorded() if self.feasible else self.current()

    def current(self) -> Tours:
        state = self.state
        best = state.tours, state.stops, state.tour_count
        state.tours, state.stops = np.empty_like(state.tours), np.empty_like(state.stops)
        record_current(state)
        tours = self._recorded()
        state.tours, state.stops, state.tour_count = best
        return tours

    def _price_range(self, temperature: float) -> tuple[float, float]:
        if self.fleet is None:
            return PRICE_RANGE
        dearest = max(1.0, schedule.HELD_DEAREST / temperature**2)
        return min(dearest, schedule.HELD_CHEAPEST / temperature), dearest

    def _recorded(self) -> Tours:
        routes = self.state.tours[: self.state.tour_count].copy()
        routes["depot"] = np.array(self.depots)[routes["depot"]]
        return Tours(routes, self.state.stops.copy())

    def _follow(self, start: Tours) -> None:
        """Routes from a depot outside the set go to the nearest within it, after its own."""
        state, routes, sizes = self.state, start.routes.copy(), start.sizes
        firsts = np.cumsum(sizes) - sizes
        position = np.minimum(np.searchsorted(self.depots, routes["depot"]), len(self.depots) - 1)
        stays = np.array(self.depots)[position] == routes["depot"]
        nearest = state.near_depots[start.stops[firsts + sizes // 2], 0]
        routes["depot"] = np.where(stays, position, nearest)
        order = np.lexsort((routes["truck"], ~stays))
        moved: Array = firsts[order] - (np.cumsum(sizes[order]) - sizes[order])
        stops = start.stops[np.arange(len(start.stops)) + np.repeat(moved, sizes[order])]
        state.tours[: len(routes)], state.tour_count = routes[order], len(routes)
        state.stops[: len(stops)] = stops
        follow_tours(state)

    def _forbid_excess(self) -> None:
        problem, limits, breach = self.encoding.problem, self.state.limits, self.state.tuning.breach
        limits["breach"][[LOAD, INTAKE]] = breach * (problem.pickups["load"].mean() or 1)
        limits["breach"][SHIFT] = breach * (problem.shift / STOPS_A_SHIFT if problem.timed else 1)
        longest = 2 * (self.encoding.proximity.across or 1)
        dearest = problem.route_price + problem.truck_price + longest * problem.km_price
        limits["price"] = FORBIDDING * dearest / limits["breach"]

    def _price_excess(self) -> None:
        """At its base price, a typical stop too many costs what a typical visit does."""
        state, limits = self.state, self.state.limits
        visits = state.nodes[: state.first_home]
        leg_km = float(visits["km"][visits["route"] > 0].mean()) or 1.0
        self.leg_cost = leg_km * self.encoding.problem.km_price
        visit_cost = max(state.cost / self.encoding.visits, self.leg_cost)
        limits["base"] = visit_cost * state.tuning.breach / limits["breach"]
        limits["price"] = FIRST_PRICE * limits["base"]
        state.penalty = 0.0
