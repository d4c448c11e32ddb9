"""Solving a batch of options with equal effort.

Each seed solves every option twice. The first search chooses the depots. The second keeps them
and improves the routes, starting from the cheapest that any option has for it. Seeds share
nothing, so the spread of their results is the noise of the whole procedure.
"""

import threading
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace

from plrp_core.diagnosis.cures import obstacles
from plrp_core.diagnosis.refusal import CurableError, require_possible
from plrp_core.effort import Progress
from plrp_core.language import english, phrases
from plrp_core.language.nouns import inflected
from plrp_core.model.bounds import fewest_depots, fewest_garages, fewest_tips
from plrp_core.model.places import DepotStatus
from plrp_core.model.plan import Plan, Run
from plrp_core.model.scenario import Counted, Scenario, counted_sites, with_only
from plrp_core.studies.compare.options import (
    Budget,
    Comparison,
    Option,
    marked,
    require_distinct,
    require_one_currency,
    swept,
    unused_name,
)
from plrp_core.studies.compare.sharing import best_for, families, plan_for, problem, shared
from plrp_core.studies.compare.tasks import Failed, Found, Runner, Task, running
from plrp_core.travel.roads.tracing import all_traced

FIRST_SHARE = 0.5
SCOUT_SHARE = 0.3
"""For the search that guesses how far a sweep must go."""
PAST_THE_BEST = 2
"""How many numbers of depots a sweep tries beyond the cheapest."""
SWEEP = english("Sweep")
FEWEST = {"sites": fewest_depots, "garages": fewest_garages, "tips": fewest_tips}


def extend(
    known: Comparison,
    options: Sequence[Option],
    budget: Budget,
    *,
    sweep: Scenario | None = None,
    counted: Counted = "sites",
    executor: Executor | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
) -> Comparison:
    """Solve the options, and a sweep, into a comparison. Each replaces any of the same name."""
    require_distinct(option.name for option in options)
    priced = {name: plan.scenario for name, plan in known.solved.items()}
    priced |= {option.name: option.scenario for option in options}
    require_one_currency(priced | ({unused_name(SWEEP, priced): sweep} if sweep else {}))
    with running(budget, executor, on_progress, cancel) as runner:
        return _traced(Study(known, runner).run(options, sweep, counted), known, runner)


def _traced(comparison: Comparison, known: Comparison, runner: Runner) -> Comparison:
    new = {n: plan for n, plan in comparison.solved.items() if plan is not known.solved.get(n)}
    plans = all_traced(list(new.values()), runner.on_progress, runner.cancel)
    return comparison.with_options(
        replace(comparison[name], plan=plan) for name, plan in zip(new, plans, strict=True)
    )


@dataclass
class Entry:
    """An option while it is being solved."""

    option: Option
    plans: dict[int, Plan] = field(default_factory=dict)
    """The best of each seed."""
    runs: list[Run] = field(default_factory=list)
    failure: str = ""
    cut_short: bool = False

    def take(self, seed: int, outcome: Found | Failed) -> None:
        if isinstance(outcome, Failed):
            self.failure = outcome.reason
            self.cut_short |= outcome.cut_short
            return
        self.runs.append(outcome.run)
        self.cut_short |= outcome.run.stopped
        plan = plan_for(self.option, outcome.depots, outcome.trips, outcome.run)
        if seed not in self.plans or plan.cost.total < self.plans[seed].cost.total:
            self.plans[seed] = plan

    def result(self, budget: Budget) -> Option:
        option = replace(self.option, budget=budget, plan=None, reason="", seed_totals=())
        if not self.plans:
            return replace(option, reason=self.failure)
        seed, plan = min(self.plans.items(), key=lambda item: item[1].cost.total)
        run = Run(
            method=plan.run.method,
            seed=seed,
            seconds=sum(run.seconds for run in self.runs),
            iterations=sum(run.iterations for run in self.runs),
            stopped=self.cut_short,
        )
        totals = tuple(plan.cost.total for plan in self.plans.values())
        return replace(option, plan=replace(plan, run=run), seed_totals=totals)


class Study:
    def __init__(self, known: Comparison, runner: Runner) -> None:
        self.known, self.runner = known, runner
        self.seeds = runner.budget.all_seeds
        self.entries: dict[str, Entry] = {}

    def run(
        self, options: Sequence[Option], sweep: Scenario | None, counted: Counted
    ) -> Comparison:
        batch = self.enter(options)
        if sweep is not None and obstacles(sweep):
            name = english("Any number of {sites}", sites=inflected(sweep.noun(counted)))
            self.enter([self.named(Option(name=name, scenario=sweep))])
            sweep = None
        if batch or sweep:
            self.runner.warm_up()
        if sweep is None:
            self.solve(batch)
        else:
            self.run_sweep(sweep, counted, batch)
        return self.outcome()

    def run_sweep(self, scenario: Scenario, counted: Counted, batch: list[Entry]) -> None:
        done: list[Entry] = []
        sites = {site.id for site in counted_sites(scenario, counted)}
        fewest, best = FEWEST[counted](scenario), len(sites.intersection(self.scout(scenario)))
        while True:
            most = min(max(best, fewest) + PAST_THE_BEST, len(sites))
            counts = range(fewest + len(done), most + 1)
            added = self.enter(self.named(swept(scenario, count, counted)) for count in counts)
            self.solve(batch + added)
            done, batch = done + added, []
            plans = [plan for entry in done for plan in entry.plans.values()]
            if not added or not plans or self.runner.cancel.is_set():
                return
            best = len(sites.intersection(min(plans, key=lambda p: p.cost.total).open_depots))

    def scout(self, scenario: Scenario) -> tuple[str, ...]:
        """A guess at the cheapest sites to open, or none."""
        task = Task(scenario=scenario, seed=self.seeds[0], share=SCOUT_SHARE)
        (outcome,) = self.runner.run(english("Finding how many depots to try"), [task])
        self.runner.planned += SCOUT_SHARE
        return outcome.depots if isinstance(outcome, Found) else ()

    def named(self, option: Option) -> Option:
        """With the name under which it was asked before, or else with one that is free."""
        for earlier in self.known.options:
            if earlier.asks_the_same(option) and earlier.name not in self.entries:
                return replace(option, name=earlier.name)
        return replace(option, name=unused_name(option.name, {*self.known.names, *self.entries}))

    def enter(self, options: Iterable[Option]) -> list[Entry]:
        """List the options, and give those that are not plainly impossible."""
        possible = []
        for option in options:
            entry = self.entries[option.name] = Entry(option)
            try:
                require_possible(option.scenario)
                possible.append(entry)
            except CurableError as error:
                entry.failure = error.reason
        return possible

    def solve(self, batch: Sequence[Entry]) -> None:
        self.runner.planned += len(batch) * len(self.seeds)
        options = phrases.counted(len(batch), "option")
        self.search(english("Solving {options}", options=options), batch, self.first_task)
        if not self.runner.cancel.is_set():
            self.share_routes()
        self.search(english("Refining {options}", options=options), batch, self.second_task)

    def search(
        self, stage: str, batch: Sequence[Entry], task: Callable[[Entry, int], Task]
    ) -> None:
        pairs = [(entry, seed) for entry in batch for seed in self.seeds]
        outcomes = self.runner.run(stage, [task(*pair) for pair in pairs])
        for (entry, seed), outcome in zip(pairs, outcomes, strict=True):
            entry.take(seed, outcome)

    def first_task(self, entry: Entry, seed: int) -> Task:
        """Only one seed starts from an earlier plan, so that the seeds stay independent."""
        option = entry.option
        return Task(
            scenario=option.scenario,
            depot_count=option.depot_count,
            counted=option.counted,
            start=_most_alike(option, self.known) if seed == self.seeds[0] else None,
            seed=seed,
            share=FIRST_SHARE,
        )

    def second_task(self, entry: Entry, seed: int) -> Task:
        plan, option = entry.plans.get(seed), entry.option
        task = Task(scenario=option.scenario, seed=seed ^ 2**31, share=1 - FIRST_SHARE)
        if plan is None:
            return replace(task, depot_count=option.depot_count, counted=option.counted)
        return replace(task, scenario=with_only(option.scenario, plan.open_depots), start=plan)

    def share_routes(self) -> None:
        for family in families(entry.option for entry in self.entries.values()):
            entries = [self.entries[option.name] for option in family]
            for seed in self.seeds:
                donors = [entry.plans[seed] for entry in entries if seed in entry.plans]
                for entry in entries:
                    if plan := best_for(entry.option, entry.plans.get(seed), donors):
                        entry.plans[seed] = plan

    def outcome(self) -> Comparison:
        """An option that is solved again keeps its earlier plan, if that is the better one."""
        results = []
        for name, entry in self.entries.items():
            option = entry.result(self.runner.budget)
            if name in self.known.solved and (earlier := self.known[name]).asks_the_same(option):
                if entry.cut_short or not option.plan:
                    continue
                option = replace(
                    option, plan=best_for(earlier, option.plan, [self.known.solved[name]])
                )
            results.append(option)
        return shared(self.known.with_options(results))


def _most_alike(option: Option, known: Comparison) -> Plan | None:
    """The known plan of the same problem whose depots differ least from what the option asks."""
    fixed = set(marked(option.scenario, DepotStatus.OPEN))

    def unlikeness(plan: Plan) -> tuple[int, float]:
        if option.depot_count is not None:
            return abs(option.count_among(plan.open_depots) - option.depot_count), plan.cost.total
        return len(fixed.symmetric_difference(plan.open_depots)), plan.cost.total

    key = problem(option.scenario)
    plans = (plan for plan in known.solved.values() if problem(plan.scenario) == key)
    return min(plans, key=unlikeness, default=None)
