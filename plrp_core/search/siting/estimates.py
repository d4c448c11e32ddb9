"""What a set of depots would cost, estimated on a coarse city of a few hundred points."""

from collections.abc import Iterator

import numpy as np

from plrp_core.model.load import SLACK
from plrp_core.search.kernels.assignment import assign
from plrp_core.search.kernels.jit import Array
from plrp_core.search.problem.proximity import z_order
from plrp_core.search.problem.tours import Depots
from plrp_core.search.siting.workload import NEAR_DEPOTS, Workload, count_within

POINTS = 300
"""For each stream, or `POINTS_A_DEPOT` for each depot that capacity demands if that is more."""
POINTS_A_DEPOT = 12
CANDIDATES = 400
CANDIDATES_A_DEPOT = 6
PAIRED_CANDIDATES = 40
"""Of garages, and of tips, where each is weighed with each."""
ROUNDS = 30


class Estimates:
    """A set costs its opening, its trips, and trucks that are here paid for by the hour."""

    def __init__(self, workload: Workload, wanted: Depots = ()) -> None:
        """Of very many depots, it weighs only a spread of cheap ones, and the `wanted`."""
        self.workload, self.encoding = workload, workload.encoding
        self.opening = self.encoding.problem.depots["opening_cost"]
        self.prohibitive = workload.prohibitive
        self.needed = workload.points["volume"].sum() / (workload.rooms[:, 0].mean() or 1)
        """About how many depots capacity demands."""
        self.candidates = self._thinned(wanted)
        self.links = workload.links(self.candidates)
        self.points, self.assignments, self.serving = self._coarse_city()
        """`assignments` has a row for each point, and a column for each link."""
        self.shifts = self.assignments["shifts"].copy()
        trucks = np.maximum(self.shifts, self.points["loads"][:, None])
        self.cost = self.assignments["cost"] + self.encoding.problem.truck_price * trucks
        self.needs = np.zeros(workload.rooms.shape[1])
        """What any set must have room for, laid out as its resources are."""
        self.needs[0] = self.points["volume"].sum()
        self.needs[2::2] = np.bincount(self.points["stream"], self.points["loads"])
        self.multipliers = np.zeros(workload.rooms.shape)
        """The prices on each depot's room that keep it from being overrun; a guess if closed."""
        self.work = 0
        """Table cells read, a measure of effort that does not depend on the clock."""

    def lacking(self, depots: Depots) -> Array:
        """The fraction of each of the `needs` for which the set has no room."""
        missing = self.needs * (1 - 1e-9) - self.workload.rooms[list(depots)].sum(axis=0)
        lacking: Array = (missing / np.maximum(self.needs, SLACK)).clip(0)
        return lacking

    def shortfall(self, depots: Depots) -> float:
        """The largest of those, or more than any if some stream has no truck or no tip."""
        return float(self.lacking(depots).max()) + 2 * (not self.encoding.serves(depots))

    def estimate(self, depots: Depots) -> tuple[float, Array]:
        """The set's cost, at least `prohibitive` if it cannot serve, and its multipliers."""
        self.work += 30_000
        if missing := self.shortfall(depots):
            return self.prohibitive * len(self.cost) * (2 + missing), self.multipliers[list(depots)]
        cost, multipliers, taken = self.serve(depots)
        shifts = np.bincount(self.points["stream"], taken["shifts"])
        trucks = self.workload.rooms[list(depots), 1::2].sum(axis=0)
        overtime = max(0.0, (shifts / trucks).max() - 1)
        return (self.opening[list(depots)].sum() + cost) * (1 + 10 * overtime), multipliers

    def serve(self, depots: Depots) -> tuple[float, Array, Array]:
        """The running cost, the multipliers, and the assignment that each point takes."""
        chosen = list(depots)
        assignments = self.assignments_from(depots)
        assignments["cost"] = self.cost[:, self._columns(depots)]
        return self.assigned(
            self.points, assignments, self.workload.rooms[chosen], self.multipliers[chosen]
        )

    def assignments_from(self, depots: Depots) -> Array:
        assignments = self.assignments.take(self._columns(depots), axis=1)
        count_within(assignments, depots)
        return assignments

    def _ends_within(self, depots: Depots) -> tuple[Array, Array]:
        """For each link, whether its garage is in the set, and whether its tip is."""
        within = np.zeros(len(self.opening), bool)
        within[list(depots)] = True
        return within[self.links["depot"]], within[self.links["tip"]]

    def _columns(self, depots: Depots) -> Array:
        return np.flatnonzero(np.logical_and(*self._ends_within(depots)))

    def with_links(self, depots: Depots, costs: Array) -> Iterator[Depots]:
        """The set with each link in turn that has a finite cost, the cheapest to open first."""
        garages, tips = self.links["depot"], self.links["tip"]
        has_garage, has_tip = self._ends_within(depots)
        costs = costs + self.opening[garages] * ~has_garage
        costs += self.opening[tips] * (~has_tip & (tips != garages))
        for link in self.links[np.argsort(costs, kind="stable")[: np.isfinite(costs).sum()]]:
            yield tuple(sorted({*depots, *link.tolist()}))

    def assigned(
        self, points: Array, assignments: Array, rooms: Array, multipliers: Array
    ) -> tuple[float, Array, Array]:
        self.work += 30_000 + 5 * assignments.size
        if assignments.shape[1] > 2 * NEAR_DEPOTS:
            near = np.argpartition(assignments["cost"], NEAR_DEPOTS, axis=1)[:, :NEAR_DEPOTS]
            assignments = np.ascontiguousarray(np.take_along_axis(assignments, near, axis=1))
        resources = self.workload.resources(rooms, points, assignments)
        resources["multiplier"] = multipliers
        cost = assign(points, assignments, resources, ROUNDS)
        if (
            multipliers.any() and cost < assignments["cost"].min(axis=1).sum()
        ):  # Worse than no guess.
            return self.assigned(points, assignments, rooms, 0 * multipliers)
        self.work += assignments.size * (ROUNDS if resources["multiplier"].any() else 1)
        return cost, resources["multiplier"], assignments[np.arange(len(points)), points["choice"]]

    def cost_with_each(
        self, depots: Depots, candidates: Array, leaving: int | None = None
    ) -> Array:
        """Roughly what serving costs if each candidate in turn joins the set.

        One that takes the place of a depot that is `leaving` takes over its multipliers.
        """
        columns, garages, tips = self._columns(depots), self.links["depot"], self.links["tip"]
        prices = self.cost[:, columns] + self._charges(columns, self.multipliers)
        for own in np.flatnonzero((garages == leaving) & (tips == leaving)):
            prices -= self._charges(np.array([own]), self.multipliers)
        paying = prices.min(axis=1, initial=self.prohibitive)
        has_garage, has_tip = self._ends_within(depots)
        gained = np.flatnonzero((has_garage != has_tip) | (~has_tip & (garages == tips)))
        joining = np.where(has_tip, garages, tips)[gained]
        self.work += 30_000 + len(paying) * (3 * len(columns) + len(gained))
        best, costs = self.cost[:, gained], np.full(len(self.opening), paying.sum())
        if self.encoding.problem.tipping and len(gained):  # A site may bring several links.
            multipliers = np.zeros_like(
                self.multipliers
            )  # Their ends that are open already charge as before.
            multipliers[list(depots)] = self.multipliers[list(depots)]
            best += self._charges(gained, multipliers)
            order = np.argsort(joining, kind="stable")
            joining, starts = np.unique(joining[order], return_index=True)
            best = np.minimum.reduceat(best[:, order], starts, axis=1)
        costs[joining] = np.minimum(paying[:, None], best).sum(axis=0)
        each: Array = costs[candidates]
        return each

    def made_up(self, depots: Depots, size: int) -> Depots:
        """The set grown greedily to a size, where each depot is its own tip and never full.

        Each step reads only the points that the new depot wins, which are ever fewer.
        """
        rooms, held = self.workload.rooms[self.candidates, 0], np.isin(self.candidates, depots)
        opening = (self.opening[self.candidates] + SLACK) * rooms.max() / (rooms + SLACK**2)
        paying = self.cost[:, held].min(axis=1, initial=self.prohibitive)
        totals = opening + np.minimum(paying[:, None], self.cost).sum(axis=0)
        for _ in range(size - len(depots)):
            best = np.where(held, np.inf, totals).argmin()
            won = self.cost[:, best] < paying
            rows, before = self.cost[won], paying[won, None]
            totals -= (np.minimum(before, rows) - np.minimum(rows[:, [best]], rows)).sum(axis=0)
            held[best], paying[won] = True, rows[:, best]
        return tuple(self.candidates[held].tolist())

    def recentred(self, depots: Depots) -> Array:
        """For each depot of the set, the candidate that would serve the same points for least."""
        taken = self.serve(depots)[2]["depot"]
        costs = np.zeros((len(depots), len(self.candidates)))
        for depot in np.unique(taken):
            costs[depot] = self.cost[taken == depot].sum(axis=0)
        rooms = self.workload.rooms[:, 0]
        costs[rooms[self.candidates] < rooms[list(depots), None]] = np.inf
        self.work += self.cost.size
        best: Array = self.candidates[(costs + self.opening[self.candidates]).argmin(axis=1)]
        return best

    def _thinned(self, wanted: Depots) -> Array:
        """Of each run of neighbouring depots of one sort, the one whose room costs least."""
        problem, rooms = self.encoding.problem, self.workload.rooms
        most = int(max(CANDIDATES, CANDIDATES_A_DEPOT * self.needed))
        order = z_order(self.encoding.proximity.flat[problem.depots["site"]])
        price = self.opening / (rooms[:, 0] + SLACK)
        kept = [depot for depot in (*wanted, *self.encoding.fixed) if depot < len(order)]
        sorts = np.column_stack([rooms[order, 1] > 0, self.encoding.takes[order]])
        sort_of = np.unique(sorts * problem.tipping, axis=0, return_inverse=True)[1]
        for sort in range(sort_of.max() + 1):
            alike = order[sort_of == sort]
            runs = np.array_split(
                alike, min(PAIRED_CANDIDATES if problem.tipping else most, len(alike))
            )
            kept += [run[price[run].argmin()] for run in runs]
        return np.unique(kept)

    def _charges(self, columns: Array, multipliers: Array) -> Array:
        links, points = self.links[columns], self.points
        garages = multipliers[links["depot"]].T
        charges: Array = np.outer(points["volume"], multipliers[links["tip"], 0])
        charges += garages[1 + 2 * points["stream"]] * self.shifts[:, columns]
        charges += garages[2 + 2 * points["stream"]] * points["loads"][:, None]
        return charges

    def _coarse_city(self) -> tuple[Array, Array, Array]:
        """Pickups are in map order, so a run is a neighbourhood. Its middle stands for it."""
        workload, fine = self.workload, self.workload.points
        wanted = max(POINTS, POINTS_A_DEPOT * self.needed)
        bounds = np.searchsorted(fine["stream"], np.arange(self.encoding.streams + 1))
        starts = np.unique(
            np.linspace(
                bounds[:-1], bounds[1:], int(min(wanted, len(fine))), endpoint=False
            ).astype(int)
        )
        middles = (starts + np.append(starts[1:], len(fine))) // 2
        points, assignments = fine[starts], workload.assignments(middles, self.links[None])
        for name in ("volume", "loads"):
            points[name] = np.add.reduceat(fine[name], starts)
        # A point costs what its middle does, in the ratio that holds on its cheapest link.
        nearest = self.links[assignments["cost"].argmin(axis=1)]
        own = workload.assignments(
            np.arange(len(fine)), np.repeat(nearest, np.diff(starts, append=len(fine)))[:, None]
        )[:, 0]
        barred = assignments["cost"] >= self.prohibitive
        ratio = np.add.reduceat(own["trips"], starts) / own["trips"][middles]
        assignments["cost"] = np.where(
            barred, self.prohibitive, assignments["cost"] * ratio[:, None]
        )
        extra = assignments["shifts"] - own["shifts"][middles, None]
        assignments["shifts"] = (
            np.add.reduceat(own["shifts"], starts)[:, None] + extra * ratio[:, None]
        )
        pickups = self.encoding.problem.pickups
        serving = (
            pickups["visits"]
            * pickups["service"]
            * workload.peaks[fine["stream"]]
            / self.encoding.usable_shift
        )
        return points, assignments, np.add.reduceat(serving, starts)
