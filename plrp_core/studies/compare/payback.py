"""Which option pays over a horizon, and which differences are too small to trust.

A plan's cost is a straight line in discounted weeks, so any horizon is priced without solving
again.
"""

import math
from itertools import pairwise
from statistics import fmean, variance
from typing import NamedTuple

from plrp_core.model.costs import total_over, weekly_cost
from plrp_core.model.plan import Plan
from plrp_core.model.settings import Settings
from plrp_core.studies.compare.options import Comparison

DEVIATIONS = 2
"""A difference counts when it is more than this many of its own standard deviations."""
ROUNDING = 1e-9


class Crossing(NamedTuple):
    weeks: float
    cost: float
    overtaken: str
    overtaking: str


def noise(comparison: Comparison) -> float | None:
    """The standard deviation of a result between seeds, as a share of its running cost.

    It is pooled over the options, since each has few seeds. `None` if none has had two.
    """
    spreads = [
        (variance(option.seed_totals) / option.plan.cost.running**2, len(option.seed_totals) - 1)
        for option in comparison.options
        if option.name not in comparison.set_aside
        if option.plan and option.plan.cost.running**2 and len(option.seed_totals) > 1
    ]
    if not spreads:
        return None
    variances, weights = zip(*spreads, strict=True)
    return math.sqrt(fmean(variances, weights))


class Scales:
    """Weighs the solved options of a comparison, by name, over `weeks`.

    All are discounted at the baseline's rate, and written in its currency.
    """

    def __init__(self, comparison: Comparison, weeks: float | None = None) -> None:
        self.comparison, self.plans = comparison, comparison.solved
        self.weeks = comparison.weeks if weeks is None else weeks
        base = comparison.base
        self.settings = self.plans[base].scenario.settings if base else Settings()
        self.currency = self.settings.currency
        self.paid_weeks = self.settings.discounted(self.weeks)
        self.noise = noise(comparison)
        self.totals = {name: total_over(plan, self.paid_weeks) for name, plan in self.plans.items()}
        self.ranking = sorted(self.totals, key=self.totals.__getitem__)
        """The cheapest first."""

    def margin(self, one: str, other: str) -> float:
        """The money by which their totals may differ through the luck of the search alone."""
        plans = self.plans[one], self.plans[other]
        unsure = (weekly_cost(plan) for plan in plans if plan.run.status != "optimal")
        return DEVIATIONS * (self.noise or 0) * math.hypot(*unsure) * self.paid_weeks

    def tied(self, one: str, other: str) -> bool:
        totals = self.totals[one], self.totals[other]
        return math.isclose(*totals, rel_tol=ROUNDING, abs_tol=self.margin(one, other))

    @property
    def leaders(self) -> list[str]:
        """The cheapest option and those tied with it."""
        return [name for name in self.ranking if self.tied(self.ranking[0], name)]

    def crossing(self, one: str, other: str) -> Crossing | None:
        """When the dearer one to open has paid that back, if it is surely cheaper to run."""
        early, late = sorted((one, other), key=lambda name: self.plans[name].cost.opening)
        first, second = self.plans[early], self.plans[late]
        outlay = second.cost.opening - first.cost.opening
        saving = weekly_cost(first) - weekly_cost(second)
        doubt = self.margin(one, other) / self.paid_weeks + ROUNDING * weekly_cost(first)
        if outlay <= 0 or saving <= doubt:
            return None
        weeks = self.settings.weeks_to_pay(outlay / saving)
        cost = total_over(first, outlay / saving)
        return Crossing(weeks, cost, early, late) if math.isfinite(weeks) else None

    def tonne_avoided(self, name: str, base: str) -> float | None:
        """What the cleaner of the two costs more for each tonne of CO₂ that it avoids, if any.

        The price of CO₂ itself is left out, and tonnes are discounted as money is.
        """
        clean, dirty = sorted((self.plans[name], self.plans[base]), key=lambda plan: plan.co2)
        if math.isclose(clean.co2, dirty.co2, rel_tol=ROUNDING):
            return None

        def spent(plan: Plan) -> float:
            co2 = plan.cost.co2 * self.paid_weeks / plan.scenario.settings.paid_weeks
            return total_over(plan, self.paid_weeks) - co2

        return (spent(clean) - spent(dirty)) / (self.paid_weeks * (dirty.co2 - clean.co2) / 1000)

    def changes_of_lead(self) -> list[Crossing]:
        """Each time, from the first day on, that another option becomes the cheapest."""
        plans = self.plans
        leaders = sorted(plans, key=lambda n: (plans[n].cost.opening, weekly_cost(plans[n])))[:1]
        while leaders:
            crossings = (self.crossing(leaders[-1], name) for name in plans)
            ahead = [each for each in crossings if each and each.overtaken == leaders[-1]]
            if not ahead:
                break
            leaders.append(min(ahead).overtaking)
        return [crossing for pair in pairwise(leaders) if (crossing := self.crossing(*pair))]
