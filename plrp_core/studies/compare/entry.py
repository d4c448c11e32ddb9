"""An option while it is being solved: what each seed has found, and what to search next."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from plrp_core.model.plan import Plan, Run
from plrp_core.studies.compare.options import Budget, Option
from plrp_core.studies.compare.sharing import best_for, plan_for
from plrp_core.studies.compare.starts import most_alike, moved_to
from plrp_core.studies.compare.tasks import Failed, Found, Task

SHARES = (1 / 8, 1 / 8, 1 / 4, 1 / 2)
"""Of the limit, for each of an option's searches. Each doubles the effort so far."""
TOLERANCE = 0.01
"""An option is settled once its cost is in doubt by no more than this share of its running cost."""


@dataclass
class Replicate:
    """One seed's work on an option."""

    seed: int
    own: Plan | None = None
    """The best that its searches found."""
    best: Plan | None = None
    """That, or another option's routes where they suit this one and cost less."""
    donors: Sequence[Plan] = ()
    """The plans of the same problem that it may start from."""
    tried: set[float] = field(default_factory=set)
    """What the fleets cost that it has started from."""

    @property
    def smaller_fleet(self) -> Plan | None:
        """The donor with the next smaller fleet, unless one as large was tried in vain."""
        if self.own is None:
            return None
        own = _fleet(self.own)
        failed = max((fleet for fleet in self.tried if fleet < own), default=-math.inf)
        smaller = (p for p in self.donors if failed < _fleet(p) < own and not p.run.may_break_rules)
        return min(smaller, key=lambda plan: (-_fleet(plan), plan.cost.running), default=None)

    def start(self, option: Option) -> Plan | None:
        """For its next search. A donor's fleet then counts as tried."""
        if self.own is None:
            return most_alike(option, self.donors)
        if (donor := self.smaller_fleet) is None:
            return self.own
        self.tried.add(_fleet(donor))
        return moved_to(self.own, donor)


@dataclass
class Entry:
    option: Option
    replicates: list[Replicate]
    searches: int = 0
    """How many of `SHARES` it has had."""
    gain: float = math.inf
    """What the last search from its own plans took off its total."""
    runs: list[Run] = field(default_factory=list)
    failure: str = ""
    cut_short: bool = False

    @property
    def plans(self) -> list[Plan]:
        """The best of each seed that has one."""
        return [replicate.best for replicate in self.replicates if replicate.best]

    @property
    def total(self) -> float:
        return min((plan.cost.total for plan in self.plans), default=math.inf)

    @property
    def doubt(self) -> float:
        """The last gain and the spread between the seeds, as a share of the running cost."""
        if not self.plans or math.isinf(self.gain):
            return math.inf
        dearest = max(self.plans, key=lambda plan: plan.cost.total).cost
        return round((self.gain + dearest.total - self.total) / (dearest.running or 1), 9)

    @property
    def settled(self) -> bool:
        return self.doubt <= TOLERANCE and not any(a.smaller_fleet for a in self.replicates)

    def tasks(self) -> list[Task]:
        """Its next search, for each seed."""
        option = self.option
        return [
            Task(
                scenario=option.scenario,
                depot_count=option.depot_count,
                counted=option.counted,
                start=replicate.start(option),
                seed=replicate.seed ^ self.searches << 30,
                share=SHARES[self.searches],
            )
            for replicate in self.replicates
        ]

    def take(self, tasks: Sequence[Task], outcomes: Iterable[Found | Failed]) -> None:
        """To try another's fleet in vain does not show that its own plans are finished."""
        pairs = zip(self.replicates, tasks, strict=True)
        went_on = any(replicate.own and task.start is replicate.own for replicate, task in pairs)
        before, self.searches = self.total, self.searches + 1
        for replicate, outcome in zip(self.replicates, outcomes, strict=True):
            if isinstance(outcome, Failed):
                self.fail(outcome)
                continue
            self.runs.append(outcome.run)
            self.cut_short |= outcome.run.stopped
            plan = plan_for(self.option, outcome.depots, outcome.trips, outcome.run)
            replicate.own, replicate.best = (
                _cheaper(replicate.own, plan),
                _cheaper(replicate.best, plan),
            )
        if self.plans:
            self.gain = before - self.total if went_on else max(self.gain, before - self.total)

    def fail(self, failed: Failed) -> None:
        self.failure = failed.reason
        self.cut_short |= failed.cut_short

    def result(self, budget: Budget) -> Option:
        option = replace(self.option, budget=budget, plan=None, seed_totals=(), unsettled=False)
        if not (found := {each.seed: each.best for each in self.replicates if each.best}):
            return replace(option, reason=self.failure)
        seed, plan = min(found.items(), key=lambda item: item[1].cost.total)
        run = Run(
            method=plan.run.method,
            seed=seed,
            seconds=sum(run.seconds for run in self.runs),
            iterations=sum(run.iterations for run in self.runs),
            stopped=self.cut_short,
        )
        return replace(
            option,
            plan=replace(plan, run=run),
            reason="",
            seed_totals=tuple(each.cost.total for each in self.plans),
            unsettled=not self.settled,
        )


def share(family: Sequence[Entry], known: Sequence[Plan]) -> None:
    """Let the options of one problem learn from each other, and from the `known` plans.

    Routes pass only within a seed, and only the first seed begins from another's plan. So the
    seeds stay independent, unless one reaches a smaller fleet, which all then try.
    """
    every = [*(a.own for entry in family for a in entry.replicates if a.own), *known]
    for position, replicates in enumerate(
        zip(*(entry.replicates for entry in family), strict=True)
    ):
        found = [replicate.own for replicate in replicates if replicate.own]
        for entry, replicate in zip(family, replicates, strict=True):
            replicate.best = best_for(entry.option, replicate.best, found)
            replicate.donors = every if replicate.own or not position else found


def _fleet(plan: Plan) -> float:
    """What its trucks cost, rounded so that equal fleets compare as equal."""
    return round(plan.cost.trucks, 2)


def _cheaper(old: Plan | None, new: Plan) -> Plan:
    return old if old and old.cost.total <= new.cost.total else new
