"""Whether the cheapest option stays so with more waste, or at other prices.

Prices are changed on the plans as they are. For more waste, each option is solved again on its
own depots.
"""

import math
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import fields, replace
from itertools import pairwise
from typing import NamedTuple

from plrp_core.diagnosis.cures import obstacles
from plrp_core.effort import Progress
from plrp_core.errors import InputError, NoPlanFoundError
from plrp_core.language import english
from plrp_core.model.costs import build_plan, total_over
from plrp_core.model.plan import Cost, Plan
from plrp_core.model.scenario import Scenario, with_only
from plrp_core.solve import checked
from plrp_core.studies.compare.options import Budget, Comparison
from plrp_core.studies.compare.payback import ROUNDING, Scales
from plrp_core.studies.compare.tasks import Failed, Found, Task, running

GROWTHS = (0.1, 0.25, 0.5)
PRICE_CHANGE = 0.3
VOLUME = "volume"
PRICES = tuple(part.name for part in fields(Cost) if part.name != "total")

Grown = Mapping[float, Mapping[str, Plan | None]]
"""By growth and option, the plan that was found."""


class Case(NamedTuple):
    assumption: str
    """`VOLUME`, or a part of `Cost`."""
    change: float
    totals: Mapping[str, float]
    """By option; infinite for one that has no plan."""


class Switch(NamedTuple):
    change: float
    winner: str


class Effect(NamedTuple):
    """Of one assumption on the cheapest option's lead over the next, which may turn negative."""

    assumption: str
    least: float
    most: float
    switch: Switch | None
    """The least change at which another option is the cheapest."""


def contenders(comparison: Comparison) -> dict[str, Plan]:
    """Today's routes, and those changed by hand, cannot be solved again."""
    return {name: plan for name, plan in comparison.solved.items() if not plan.run.may_break_rules}


def with_more_waste(
    comparison: Comparison,
    budget: Budget,
    *,
    executor: Executor | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
) -> Grown:
    """Each contender gets one search for each growth, from its own plan. They share the limit."""
    if len(plans := contenders(comparison)) < 2:
        raise InputError("Testing the choice needs two options that have a plan.")
    share = 1 / len(GROWTHS)
    tasks = {
        (growth, name): Task(scenario=scenario, start=plan, seed=budget.seed, share=share)
        for growth in GROWTHS
        for name, plan in plans.items()
        if not obstacles(scenario := _grown(with_only(plan.scenario, plan.open_depots), growth))
    }
    with running(budget, executor, on_progress, cancel) as runner:
        stage = english("Solving again with more waste")
        outcomes = runner.run(stage, list(tasks.values()), share * len(tasks))
    if cut := next((o for o in outcomes if isinstance(o, Failed) and o.cut_short), None):
        raise NoPlanFoundError("The choice was not tested. {reason}", reason=cut.reason)
    if runner.cancel.is_set():
        raise NoPlanFoundError("Stopped before every option was solved with more waste.")
    found = {
        key: checked(build_plan(task.scenario, outcome.trips, outcome.run))
        for (key, task), outcome in zip(tasks.items(), outcomes, strict=True)
        if isinstance(outcome, Found)
    }
    return {growth: {name: found.get((growth, name)) for name in plans} for growth in GROWTHS}


def _grown(scenario: Scenario, growth: float) -> Scenario:
    customers = (each.scaled(1 + growth) for each in scenario.customers)
    return replace(scenario, customers=tuple(customers))


class Sensitivity:
    """The contenders in every case, over the horizon of `scales`."""

    def __init__(self, scales: Scales, grown: Grown) -> None:
        self.scales, self.plans = scales, contenders(scales.comparison)
        self.totals = {name: scales.totals[name] for name in self.plans}
        self.winner = min(self.totals, key=self.totals.__getitem__)
        prices = [part for part in PRICES if any(self._parts(part).values())]
        self.cases = [
            *(Case(VOLUME, growth, self._totals(plans)) for growth, plans in grown.items()),
            *(self._repriced(part, sign * PRICE_CHANGE) for part in prices for sign in (-1, 1)),
        ]
        effects = map(self._effect, (VOLUME, *prices))
        self.effects = sorted(effects, key=lambda effect: (effect.least, -effect.most))
        """First the one that does the cheapest option most harm."""
        self.regrets = {name: self._regret(name) for name in self.plans}
        """The cases that it has no plan for, and the most that it loses to the best in the rest."""
        self.least_regret = min(self.regrets, key=self.regrets.__getitem__)

    def _totals(self, plans: Mapping[str, Plan | None]) -> dict[str, float]:
        weeks = self.scales.paid_weeks
        return {name: total_over(p, weeks) if p else math.inf for name, p in plans.items()}

    def _parts(self, part: str) -> dict[str, float]:
        def stretch(plan: Plan) -> float:
            return (
                1
                if part == "opening"
                else self.scales.paid_weeks / plan.scenario.settings.paid_weeks
            )

        return {name: getattr(p.cost, part) * stretch(p) for name, p in self.plans.items()}

    def _repriced(self, part: str, change: float) -> Case:
        parts = self._parts(part)
        return Case(part, change, {n: self.totals[n] + change * parts[n] for n in self.plans})

    def _lead(self, totals: Mapping[str, float]) -> float:
        """It is no number where no option has a plan."""
        return min(t for name, t in totals.items() if name != self.winner) - totals[self.winner]

    def _effect(self, assumption: str) -> Effect:
        cases = [Case(assumption, 0.0, self.totals)]
        cases += (case for case in self.cases if case.assumption == assumption)
        leads = [lead for case in cases if not math.isnan(lead := self._lead(case.totals))]
        found = self._by_volume(cases) if assumption == VOLUME else self._by_price(assumption)
        switch = min(found, key=lambda each: abs(each.change), default=None)
        return Effect(assumption, min(leads), max(leads), switch)

    def _by_price(self, part: str) -> Iterator[Switch]:
        """Totals are straight lines in a price, which cannot fall below nothing."""
        parts = self._parts(part)
        for name, own in parts.items():
            if not math.isclose(own, parts[self.winner], rel_tol=ROUNDING):
                change = (self.totals[name] - self.totals[self.winner]) / (parts[self.winner] - own)
                if change > -1:
                    yield Switch(change, name)

    def _by_volume(self, cases: list[Case]) -> Iterator[Switch]:
        """Between two solved cases where both have plans, and else at the later."""
        for before, after in pairwise(cases):
            best = min(after.totals, key=after.totals.__getitem__)
            loss = after.totals[self.winner] - after.totals[best]
            if loss > self.scales.margin(self.winner, best):
                lead = max(0.0, before.totals[best] - before.totals[self.winner])
                way = lead / (lead + loss) if math.isfinite(lead + loss) else 1.0
                yield Switch(before.change + way * (after.change - before.change), best)

    def _regret(self, name: str) -> tuple[int, float]:
        every = [self.totals, *(case.totals for case in self.cases)]
        losses = [t[name] - min(t.values()) for t in every if math.isfinite(t[name])]
        return len(every) - len(losses), max(losses)
