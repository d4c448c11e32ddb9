"""What the stages share: through a whole run, and through one attempt."""

from functools import cached_property

import numpy as np

from plrp_core.effort import Level
from plrp_core.search import tuning
from plrp_core.search.annealing.annealer import Annealer
from plrp_core.search.annealing.rounds import Rounds, starting_heat
from plrp_core.search.budget import Budget
from plrp_core.search.first_plan.construction import Builder
from plrp_core.search.problem.blocks import in_blocks
from plrp_core.search.problem.encoding import Encoding
from plrp_core.search.problem.tours import Depots
from plrp_core.search.siting.estimates import Estimates
from plrp_core.search.siting.screening import Screening
from plrp_core.search.siting.workload import Workload


class Search:
    def __init__(self, encoding: Encoding, budget: Budget) -> None:
        self.encoding, self.budget, self.levels = encoding, budget, budget.effort.levels
        self.random = np.random.default_rng(budget.effort.seed)
        self.given = encoding.tours(budget.effort.start) if budget.effort.start else None
        self.started: Depots = ()
        if self.given is not None:
            sites = self.given.routes["depot"], self.given.routes["tip"]
            self.started = tuple(np.unique(sites).tolist())
            if budget.effort.change_cost:
                encoding.price_changes(self.given, budget.effort.change_cost)
        rules = tuning.MORE_RULES if encoding.problem.rich else 1
        steps = max(tuning.SHORTEST_ATTEMPT, rules * tuning.ATTEMPT_STEPS * encoding.visits**2)
        self.longest = steps / budget.steps_in(1)
        """The share of the run past which an attempt gains less than a fresh one."""
        self.workload = Workload(encoding)
        estimates = Estimates(self.workload, self.started)
        self.screening = Screening(estimates, self.random, budget.interrupted)
        hurried = budget.steps_in(1) < tuning.BLOCKS_STEPS * encoding.visits
        free = self.given is None and self.starts_afresh
        self.begin_with(in_blocks(encoding) if hurried and free else encoding)

    def begin_with(self, city: Encoding) -> None:
        """First plans are made, and raced, for the scenario itself or for its blocks."""
        workload = Workload(city) if city.coarse else self.workload
        self.city, self.builder = city, Builder(workload, self.budget, self.random)

    @property
    def starts_afresh(self) -> bool:
        """Whether nothing ties a plan to the first one."""
        return self.levels >= {Level.ROUTES, Level.DAYS} and not self.budget.effort.change_cost


class Attempt:
    """An equal part of what is left of the run."""

    def __init__(self, search: Search, leader: Annealer, heat: float) -> None:
        self.search, self.budget = search, search.budget
        self.leaders = [leader]
        """The most promising plans so far, the best first."""
        self.heat = heat
        """Multiplies the temperature at which annealing starts."""
        left = search.budget.left
        attempts = 1 if search.city.coarse else max(1, round(left / search.longest))
        self.is_last, self._end = attempts == 1, left * (1 - 1 / attempts)

    @property
    def left(self) -> float:
        """As a share of the run."""
        return max(0.0, self.budget.left - self._end)

    def finish(self) -> None:
        self._end = 1.0

    @property
    def hot(self) -> float:
        return self.heat * starting_heat(self.search.encoding, self.budget.steps_in(self.left))

    @cached_property
    def rounds(self) -> Rounds:
        """One cooling of the leader through the rest of the attempt, which several stages share."""
        return Rounds(self.leaders[0], self.budget, self.search.random, self.left, self.hot)
