"""The course of a run: build a first plan, choose the sites, then anneal or breed."""

import math
from functools import partial

import numpy as np

from plrp_core.effort import Level
from plrp_core.language import english
from plrp_core.search import tuning
from plrp_core.search.annealing import compactness
from plrp_core.search.annealing.annealer import Annealer
from plrp_core.search.annealing.rounds import Rounds, starting_heat
from plrp_core.search.breeding.population import breed
from plrp_core.search.budget import Best, Budget
from plrp_core.search.first_plan.construction import Builder
from plrp_core.search.problem.blocks import Blocks, in_blocks
from plrp_core.search.problem.encoding import Encoding
from plrp_core.search.problem.tours import Depots, Solution
from plrp_core.search.siting.estimates import Estimates
from plrp_core.search.siting.race import race
from plrp_core.search.siting.screening import Screening
from plrp_core.search.siting.workload import SPARE_INTAKE, Workload

GAIN = 1e-9
"""The least relative fall in cost that counts as progress."""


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
        hurried = budget.steps_in(1) < tuning.BLOCKS_STEPS * encoding.visits
        free = self.given is None and self._starts_afresh
        self.workload = Workload(encoding)
        estimates = Estimates(self.workload, self.started)
        self.screening = Screening(estimates, self.random, budget.interrupted)
        self._begin_with(in_blocks(encoding) if hurried and free else encoding)

    def _begin_with(self, city: Encoding) -> None:
        """First plans are made, and raced, for the scenario itself or for its blocks."""
        workload = Workload(city) if city.coarse else self.workload
        self.city, self.builder = city, Builder(workload, self.budget, self.random)

    def run(self) -> Best | None:
        """The plan to give. The cheapest that was found is `budget.best`."""
        budget, encoding = self.budget, self.encoding
        rules = tuning.MORE_RULES if encoding.problem.rich else 1
        steps = max(tuning.SHORTEST_ATTEMPT, rules * tuning.ATTEMPT_STEPS * encoding.visits**2)
        longest = steps / budget.steps_in(1)
        if encoding.scenario.settings.compactness and Level.ROUTES in self.levels:
            budget.reserved = min(compactness.SHARE, longest)
        self._find_cheapest(longest)
        share, budget.reserved = budget.reserved, 0.0
        if not (share and budget.best and budget.left):
            return budget.best
        budget.stage = english("Making routes compact")
        return compactness.compacted(encoding, budget.best, budget, share, self.random)

    @property
    def _starts_afresh(self) -> bool:
        """Whether nothing ties a plan to the first one."""
        return self.levels >= {Level.ROUTES, Level.DAYS} and not self.budget.effort.change_cost

    def _find_cheapest(self, longest: float) -> None:
        budget = self.budget
        depots = self.screening.first_set(self.started)
        if not self.encoding.serves(depots):
            return  # The count asked for leaves some stream with no truck or no tip.
        leader = self._first_plan(depots, min(1, longest))
        if not isinstance(self.city, Blocks):
            self._make_attempts(leader, longest)
        elif budget.best:
            budget.stage = english("Comparing depot sites")
            finalist = race(self.screening, self.builder, leader, budget.left)[0]
            self._sketch_and_fill_in(self.city, finalist)
        else:  # Blocks may be too large for some limit.
            self._begin_with(self.encoding)
            self._find_cheapest(longest)

    def _make_attempts(self, leader: Annealer, longest: float) -> None:
        """A large scenario has time for one. A small one makes several, or ends early."""
        budget, fruitless = self.budget, 0
        while (left := budget.left) and fruitless < tuning.PATIENCE:
            before, attempts = budget.best, max(1, round(left / longest))
            budget.stage = english("Comparing depot sites")
            finalists = race(self.screening, self.builder, leader, left / attempts)
            heat = tuning.HEATS[fruitless % len(tuning.HEATS)]
            self._improve(finalists, budget.left - left * (1 - 1 / attempts), heat)
            gained = not (before and budget.best and budget.best.cost >= before.cost * (1 - GAIN))
            leader, fruitless = finalists[0], 0 if gained else fruitless + 1
            if attempts == 1:
                break

    def _first_plan(self, depots: Depots, attempt: float) -> Annealer:
        """Build on the likeliest depots. If that breaks a limit, add depots."""
        budget, builder = self.budget, self.builder
        if self.given is None:
            work = tuning.BUILDING_WORK * self.city.visits
            looks = [partial(self.screening.look_about, depots, work)]
            (first,) = builder.build([(depots, None)], beside=looks * (Level.DEPOTS in self.levels))
        else:
            (first,) = builder.resume([Solution(depots, self.given)])
            budget.stage = english("Improving the last plan")
            budget.anneal([first], tuning.START_SHARE * attempt, tuning.WARM, tuning.COLD)
            if not budget.best:
                builder.build([(depots, None)])
        more = math.ceil(SPARE_INTAKE * len(depots))
        while not budget.best and not budget.interrupted():
            if (larger := self.screening.grown(depots, more)) == depots:
                break
            depots, more = larger, 2 * more
            builder.build([(depots, None)])
        if not self._starts_afresh:
            builder.keep_to(first.best())
        return first

    def _sketch_and_fill_in(self, blocks: Blocks, finalist: Annealer) -> None:
        """Anneal the blocks part of the way, and their pickups for the rest."""
        budget, encoding = self.budget, self.encoding
        budget.stage = english("Improving routes and days")
        rounds, share = Rounds(finalist, budget, self.random), tuning.BLOCKS_SHARE * budget.left
        hot = starting_heat(blocks, budget.steps_in(share))
        for repaired in rounds.sketch(share, hot, tuning.BLOCKS_COOL):
            budget.offer([repaired])
        solution = rounds.solution._replace(tours=blocks.in_full(rounds.solution.tours))
        if budget.left:
            whole = Annealer.of(encoding, solution, self.levels, seed=0, lenient=True)
            hot = tuning.AFTER_BLOCKS * starting_heat(encoding, budget.steps_in(budget.left))
            self._anneal(whole, budget.left, hot)
        else:
            budget.offer(
                [Annealer.of(encoding, solution._replace(fleet=None), self.levels, seed=0)]
            )

    def _improve(self, finalists: list[Annealer], share: float, heat: float) -> None:
        budget, visits = self.budget, self.encoding.visits
        if share <= 0 or not budget.left:
            return
        budget.stage = english("Improving routes and days")
        one_day = self.encoding.problem.horizon == 1
        least = tuning.ONE_DAY_BREEDING_STEPS if one_day else tuning.BREEDING_STEPS
        plenty = budget.steps_in(share) >= least * visits**2
        hot = heat * starting_heat(self.encoding, budget.steps_in(share))
        if plenty and self._starts_afresh:
            breed(finalists, self.screening, self.builder, share, hot)
        else:
            self._anneal(finalists[0], share, hot)

    def _anneal(self, whole: Annealer, share: float, hot: float) -> None:
        for repaired in Rounds(whole, self.budget, self.random).anneal(share, hot):
            self.budget.offer([repaired])
