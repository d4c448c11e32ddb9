"""The search from start to finish: a first plan, a race between depot sets, then polishing."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from plrp_core.effort import Effort, Progress
from plrp_core.errors import NoPlanFoundError
from plrp_core.model.costs import build_plan
from plrp_core.model.places import DepotStatus
from plrp_core.model.plan import Plan, Run
from plrp_core.model.scenario import Scenario
from plrp_core.search.crew import Crew
from plrp_core.search.encoding import Encoding, Tours
from plrp_core.search.kernels.jit import compile_entries
from plrp_core.search.siting import Siting
from plrp_core.search.trial import Depots, Trial

K = dict(
    hot=1.0,
    cold=0.01,
    race=0.4,
    race_hot=0.5,
    race_cold=0.02,
    entry=10,
    most=64,
    pop=1,
    stages=1,
    cycle=1e9,
    rehot=0.3,
    near=0.0,
    work=10,
    debug=0,
)


def compile_search() -> None:
    compile_entries()


def find_plan(scenario: Scenario, effort: Effort, depot_count: int | None = None) -> Plan:
    """The cheapest plan found within the effort."""
    effort.on_progress(
        Progress(stage="Compiling the search", fraction=0, seconds=0, best_cost=None)
    )
    compile_search()
    with Crew(effort) as crew:
        search = Search(Encoding(scenario), crew, depot_count)
        search.run()
        crew.report(final=True)
    if search.champion is None:
        raise NoPlanFoundError("No plan was found in the time given.")
    if depot_count:
        chosen = {search.encoding.depots[index].id for index in search.champion.depots}
        scenario = replace(
            scenario,
            depots=tuple(
                replace(d, status=DepotStatus.OPEN if d.id in chosen else DepotStatus.CLOSED)
                for d in scenario.depots
            ),
        )
    run = Run(
        method="vns",
        seed=effort.seed,
        seconds=crew.elapsed,
        iterations=crew.steps,
        threads=effort.threads,
        stopped=effort.cancel.is_set(),
        history=tuple(crew.history),
    )
    return build_plan(scenario, search.encoding.trips(search.champion.best()), run)


class Search:
    def __init__(self, encoding: Encoding, crew: Crew, depot_count: int | None) -> None:
        self.encoding, self.crew, self.effort = encoding, crew, crew.effort
        self.random = np.random.default_rng(self.effort.seed)
        self.siting = Siting(encoding, depot_count, self.random)
        self.champion: Trial | None = None

    def run(self) -> None:
        crew, siting = self.crew, self.siting
        steps = crew.steps_in(K["race"])
        room = steps / (K["entry"] * self.encoding.visits)
        count = 2
        while count < K["most"] and 2 * count * math.log2(2 * count) <= room:
            count *= 2
        sets = siting.shortlist(siting.first_set(), count, K["work"] * crew.steps_in(1))
        trials = self.begin([(depots, None) for depots in sets])
        if self.effort.start:
            tours = self.encoding.tours(self.effort.start)
            used = {int(d) for d in tours.routes["depot"] if d < len(self.encoding.depots)}
            depots = tuple(sorted({*used, *self.encoding.fixed}))
            if depots and len(depots) == (siting.count or len(depots)):
                trials += self.begin([(depots, tours)])
        depots = sets[0]
        while (
            not self.champion
            and not siting.count
            and len(depots) < len(self.encoding.depots)
            and crew.left
        ):
            depots = siting.grown(depots)
            trials += self.begin([(depots, None)])
        if K["debug"]:
            print("sited", crew.elapsed, len(sets), siting.work)
        if len(trials) > 1:
            trials = self.race(trials, K["race"])
        self.polish(trials)

    def begin(self, starts: Sequence[tuple[Depots, Tours | None]]) -> list[Trial]:
        seeds = self.random.integers(2**63, size=len(starts)).tolist()
        trials = self.crew.each(
            [
                partial(Trial, self.encoding, depots, self.effort.levels, seed, tours)
                for (depots, tours), seed in zip(starts, seeds, strict=True)
            ]
        )
        self.rank(trials)
        return trials

    def rank(self, trials: Sequence[Trial]) -> list[Trial]:
        best = min(trials, key=lambda trial: trial.cost)
        if best.cost < (self.champion.cost if self.champion else math.inf):
            self.champion = best
        self.crew.report(trials)
        return sorted(trials, key=lambda trial: trial.promise)

    def race(self, trials: list[Trial], share: float) -> list[Trial]:
        self.crew.stage = "Comparing depot sites"
        rounds = math.ceil(math.log2(len(trials)))
        for _ in range(rounds):
            self.crew.anneal(trials, share / rounds, K["race_hot"], K["race_cold"])
            if K["debug"]:
                print([(t.depots, round(t.promise, 1), t.feasible) for t in self.rank(trials)][:12])
            trials = self.rank(trials)[: math.ceil(len(trials) / 2)]
        return [trial for trial in trials if trial.feasible] or [self.champion or trials[0]]

    def polish(self, trials: list[Trial]) -> None:
        crew = self.crew
        crew.stage = "Improving routes and days"
        size = int(self.effort.threads * K["pop"])
        cycles = math.ceil(crew.steps_in(crew.left) / (size * K["cycle"] * self.encoding.visits))
        for cycle in range(cycles):
            leader = self.champion or trials[0]
            trials = self.begin([(leader.depots, leader.best())] * size)
            share = crew.left / (cycles - cycle)
            stages = int(K["stages"])
            heat = np.geomspace(K["rehot"] if cycle else K["hot"], K["cold"], stages + 1)
            for stage in range(stages):
                crew.anneal(trials, share / stages, heat[stage], heat[stage + 1])
                trials = self.rank(trials)
                if K["debug"]:
                    print(
                        round(heat[stage + 1], 3),
                        [
                            (
                                round(t.promise, 1),
                                round(t.state.cost, 1),
                                (t.state.limits["price"] / t.state.limits["base"])
                                .round(2)
                                .tolist(),
                            )
                            for t in trials
                        ],
                    )
