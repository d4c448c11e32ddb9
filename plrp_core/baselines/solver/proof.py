"""The best plan so far, and what a bound proves of it."""

import math
from collections.abc import Iterable
from dataclasses import replace

from plrp_core.baselines.watch import Watch
from plrp_core.diagnosis.refusal import proven_impossible
from plrp_core.effort import Effort, Level
from plrp_core.errors import InputError, NoPlanFoundError, PlrpError
from plrp_core.language import english, joined
from plrp_core.model.check import broken_rules
from plrp_core.model.costs import Trip, build_plan, trips_of
from plrp_core.model.plan import Plan, Run
from plrp_core.model.scenario import Scenario, fixed_and_free

ABSOLUTE_GAP = 1e-5
"""Money. A plan this near to the bound is optimal."""
RELATIVE_GAP = 1e-13
"""For rounding in very large sums."""


class Proof:
    def __init__(self, method: str, scenario: Scenario, effort: Effort, stage: str) -> None:
        if effort.levels != frozenset(Level):
            raise InputError(
                "The {method} method decides routes, days and depots together, so no level can "
                "be switched off. Switch on all three, or use the fast search (vns).",
                method=method,
            )
        self.method, self.scenario = method, scenario
        self.watch = Watch(effort, stage)
        self.best: Plan | None = None
        if effort.start is not None:
            self._begin_with(effort.start)

    @property
    def cost(self) -> float:
        return math.inf if self.best is None else self.best.cost.total

    def is_settled_by(self, bound: float) -> bool:
        """Whether nothing that costs at least `bound` could beat the best plan."""
        return bound >= self.cost * (1 - RELATIVE_GAP) - ABSOLUTE_GAP

    def offer(self, trips: Iterable[Trip]) -> list[str]:
        """Keep the trips if they are the best so far. Gives the rules that they break, if any."""
        plan = build_plan(self.scenario, trips, Run(method=self.method, seed=0, seconds=0))
        broken = broken_rules(plan)
        if not broken and not self.is_settled_by(plan.cost.total):
            self.best = plan
            self.watch.improved(plan.cost.total)
        return broken

    def conclude(self, bound: float) -> Plan:
        """The best plan, given that no plan costs less than `bound`."""
        if self.best is None:
            raise self._no_plan(bound)
        run = self.watch.finish(self.method, self.watch.effort.threads)
        if self.is_settled_by(bound):
            run = replace(run, status="optimal", bound=self.cost, stopped=False)
        else:
            run = replace(run, bound=max(bound, least_opening_cost(self.scenario, 1)))
        return replace(self.best, run=run)

    def _no_plan(self, bound: float) -> PlrpError:
        if bound == math.inf:
            return proven_impossible(
                self.scenario,
                english(
                    "The {method} method proved that the pickups fit the depots, trucks and "
                    "shifts in no way at all.",
                    method=self.method,
                ),
            )
        if self.watch.may_go_on():
            return NoPlanFoundError(
                "The {method} method's solutions pass a limit by less than the solver can "
                "tell, so it has no plan. Round the volumes, or use the fast search (vns).",
                method=self.method,
            )
        sentences = [self.watch.why_no_plan(self.method)]
        if bound > 0:
            currency = self.scenario.settings.currency
            sentences.append(
                english(
                    "No plan costs less than {currency} {bound:,.2f}.",
                    currency=currency,
                    bound=bound,
                )
            )
        advice = english("Let it run longer, or start it from a plan of the fast search (vns).")
        return NoPlanFoundError(joined(" ", [*sentences, advice]))

    def _begin_with(self, start: Plan) -> None:
        # Unknown ids cannot be measured, so they must be looked for first.
        scenario, trips = self.scenario, trips_of(start)
        measurable = all(
            {trip.depot, trip.tip or trip.depot} <= scenario.depot_by_id.keys()
            and all((stop, trip.stream) in scenario.pickups for stop in trip.stops)
            for trip in trips
        )
        moved = replace(start, scenario=scenario)
        if broken := self.offer(trips) if measurable else broken_rules(moved):
            raise InputError(
                "The {method} method can start only from a plan that keeps this scenario's "
                "rules. {broken} Mend it with the fast search (vns), or start without it.",
                method=self.method,
                broken=broken[0],
            )


def least_opening_cost(scenario: Scenario, count: int) -> float:
    """Of any `count` depots or more, among them all that must be open."""
    fixed, free = (sorted(map(scenario.site_cost, each)) for each in fixed_and_free(scenario))
    return float(sum(fixed) + sum(free[: max(0, count - len(fixed))]))
