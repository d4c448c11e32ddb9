"""Annealing one plan on all threads, in rounds for each of which it is cut into new regions."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import partial

import numpy as np

from plrp_core.search import tuning
from plrp_core.search.annealing.annealer import Annealer
from plrp_core.search.annealing.regions import Region, cut
from plrp_core.search.budget import Budget
from plrp_core.search.kernels.problem import OWNED
from plrp_core.search.problem.encoding import Encoding
from plrp_core.search.problem.tours import Solution, Tours

ROUND_STEPS = 8
"""For each visit, within these bounds on the number of rounds."""
ROUNDS = (3, 60)
SHORTEST_ROUND = 40_000
"""Steps, of which setting it up takes the time of some two thousand."""
REGION_VISITS = 50
"""A thread is not worth waking for fewer."""
SMALL_RUINS = 6, 7
"""`Tuning.route_visits` and `route_string` in a region, which gains more from many quick steps."""
REPAIR_FROM = 0.55
"""After this part of the rounds, each goes on from the regions' best feasible routes, and regions
that have none are mended."""
LAST_RESORT = 0.85
"""After this part, a fleet that has not fitted gets another truck. A near miss often still fits
before then, and little is lost if it does not."""
LEAST_PRICE = 5
"""On passing a limit, in multiples of the base: a round has little time to win back what it lets
slip."""
MOST_PRICE = 100
"""At more, routes would be spoilt for the sake of an excess that their fleet has no room for."""


def starting_heat(encoding: Encoding, steps: float) -> float:
    """The more steps each visit gets, the more of the first plan's shape may be melted."""
    pickups = encoding.problem.pickups
    if pickups["change_price"].any():
        return tuning.WARM
    chooses_days = (pickups["end_pattern"] - pickups["first_pattern"] > 1).any()
    hot = tuning.HOT * (1 if chooses_days or encoding.has_windows else tuning.ROUTES_ONLY)
    return max(tuning.WARM, hot * min(1.0, math.sqrt(steps / encoding.visits / tuning.HOT_STEPS)))


class Rounds:
    def __init__(self, whole: Annealer, budget: Budget, random: np.random.Generator) -> None:
        self.encoding, self.budget, self.random = whole.encoding, budget, random
        self.solution = whole.solution()
        self.penalties = [whole.state.penalties.copy() for _ in range(self.encoding.streams)]
        """With the prices that each stream has learnt."""
        for penalties in self.penalties:
            penalties["least"], penalties["most"] = LEAST_PRICE, MOST_PRICE
        self.spread_price, self.repairing = 0.0, False
        self.fewest_trucks = math.inf
        """The fewest in any repaired plan. A repair that needs more is no way out."""

    def anneal(self, share: float, hot: float) -> Iterator[Annealer]:
        """Cool `solution`, and yield a whole plan after each round that may have a good one."""
        for done, count, regions in self._rounds(share, hot, tuning.COOL):
            late = self.repairing = done + 1 >= REPAIR_FROM * count
            feasible = all(one.feasible for one in regions)
            tours = Tours.joined(one.best() if late else one.current() for one in regions)
            self.solution = self.solution._replace(tours=tours)
            if late or feasible or done % 4 == 1:
                repaired = self._repaired(Tours.joined(one.best() for one in regions))
                if repaired.feasible:
                    solution = repaired.solution()
                    self.fewest_trucks = min(self.fewest_trucks, _trucks(solution))
                    if late and not feasible and self._is_way_out(solution, (done + 1) / count):
                        self.solution = solution
                yield repaired

    def sketch(self, share: float, hot: float, cold: float) -> Iterator[Annealer]:
        """The same with no repair: `solution` may stay past a limit. Few plans are yielded."""
        for done, _, regions in self._rounds(share, hot, cold):
            tours = Tours.joined(one.current() for one in regions)
            self.solution = self.solution._replace(tours=tours)
            if done % 10 == 9:
                yield self._repaired(tours)

    def _rounds(
        self, share: float, hot: float, cold: float
    ) -> Iterator[tuple[int, int, list[Annealer]]]:
        """Each round's number, how many there are, and its annealed regions."""
        budget, end = self.budget, max(0.0, self.budget.left - share)
        wanted = budget.steps_in(share) / max(ROUND_STEPS * self.encoding.visits, SHORTEST_ROUND)
        count = int(np.clip(wanted, *ROUNDS))
        heat = np.geomspace(hot, cold, count + 1)
        for done in range(count):
            budget.report()
            if budget.left <= end:
                return
            part = (budget.left - end) / (count - done)
            yield done, count, self._round(part, *heat[done : done + 2])

    def _is_way_out(self, repaired: Solution, progress: float) -> bool:
        """Whether to go on from it. A truck that it bought is kept only as a last resort."""
        if _trucks(repaired) <= _trucks(self.solution):
            return True
        stuck = progress >= LAST_RESORT or any(
            (penalties["price"] > MOST_PRICE / 2 * penalties["base"]).any()
            for penalties in self.penalties
        )
        if stuck and _trucks(repaired) <= self.fewest_trucks:
            return True
        whole = Annealer.of(self.encoding, self.solution, (), seed=0)
        return whole.trucks_lacking(self.encoding.shift) > 0

    def _round(self, share: float, hot: float, cold: float) -> list[Annealer]:
        budget, end = self.budget, self.budget.left - share
        threads = min(budget.effort.threads, math.ceil(self.encoding.visits / REGION_VISITS))
        regions = cut(self.encoding, self.solution, threads, self.random)
        seeds = self.random.integers(2**63, size=len(regions)).tolist()
        annealers = budget.each(
            [partial(self._annealer, *job) for job in zip(regions, seeds, strict=True)]
        )
        pairs, share = list(zip(regions, annealers, strict=True)), max(share / 2, budget.left - end)
        turns = defaultdict(list)
        for region, annealer in pairs:
            turns[region.thread].append(annealer)
        budget.each([partial(budget.cool, own, share, hot, cold) for own in turns.values()])
        for stream, penalties in enumerate(self.penalties):
            prices = [
                annealer.state.penalties["price"]
                for region, annealer in pairs
                if region.stream == stream
            ]
            penalties["price"] = np.exp(np.log(prices).mean(axis=0))
        return annealers

    def _repaired(self, tours: Tours) -> Annealer:
        """The routes as a whole plan. What breaks a limit goes elsewhere, or on a new truck."""
        solution = Solution(self.solution.depots, tours)
        return Annealer.of(self.encoding, solution, self.budget.effort.levels, seed=0)

    def _annealer(self, region: Region, seed: int) -> Annealer:
        levels, visits = self.budget.effort.levels, len(region.tours.stops)
        annealer = Annealer(self.encoding, self.solution.depots, levels, seed, visits)
        state = annealer.state
        if self.solution.fleet is not None:
            annealer.hold_fleet(self.solution.fleet)
        own = state.depot_days["stream"] == region.stream
        most = state.depot_days["limit"]
        most[own] = np.minimum(most[own], region.trucks.ravel())
        state.out[:] = region.others.reshape(state.out.shape)
        state.excess[state.problem.limits["measure"] == OWNED, : len(region.stock)] = -region.stock
        intakes = state.depot_days["intake"][own].reshape(region.trucks.shape)
        state.excess[self.encoding.site_limits[:, None, None], intakes] = -region.intake.clip(0)
        state.tuning.route_visits, state.tuning.route_string = SMALL_RUINS
        state.spread_price, annealer.mends = self.spread_price, self.repairing
        annealer.take_prices(self.penalties[region.stream])
        annealer.follow(region.tours, days=region.days)
        state.focus = np.roll(np.flatnonzero(state.days), annealer.random.integers(visits)).astype(
            np.uint32
        )
        annealer.note_best()
        return annealer


def _trucks(solution: Solution) -> float:
    """The most that it may use."""
    return math.inf if solution.fleet is None else float(solution.fleet.sum())
