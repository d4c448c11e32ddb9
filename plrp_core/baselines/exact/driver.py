"""The proof: split the plans into cases by their depots, and raise each case's floor in turn.

Where loads accrue, rounds count on the lightest visit that the case allows, so floors stay true. A
case whose best choice counted too little is split by the patterns of one pickup.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from itertools import combinations, product

import numpy as np

from plrp_core.baselines.exact.choice import Choice
from plrp_core.baselines.exact.rounds import CheapestRounds, Visits
from plrp_core.baselines.scope import require_the_papers_operation
from plrp_core.baselines.solver.highs import Highs
from plrp_core.baselines.solver.program import Floats, Integers
from plrp_core.baselines.solver.proof import Proof, least_opening_cost
from plrp_core.baselines.solver.week import Patterns, Week
from plrp_core.effort import Effort
from plrp_core.errors import InputError
from plrp_core.language import english
from plrp_core.model.bounds import fewest_depots
from plrp_core.model.places import Depot
from plrp_core.model.plan import Plan
from plrp_core.model.scenario import Scenario, fixed_and_free
from plrp_core.model.wastes import Stream

MOST_PICKUPS = 14
"""In one stream."""
MOST_ROUNDS = 1_000_000
MOST_DEPOT_SETS = 30
"""Beyond this many, the smallest sets of two or more depots do not each get a case."""
FIRST_ROUNDS = 400
GROWTH = 3
ROUNDS_KEPT = 128
"""Tables of rounds, of up to 5 MB each."""


@dataclass(eq=False)
class Case:
    """The plans that open at least `fewest` of the `depots`. None costs less than `floor`."""

    depots: Sequence[Depot]
    fewest: int
    floor: float
    narrowed: Patterns = field(default_factory=dict)
    """The only patterns of some pickups."""

    def lightest_visits(self, scenario: Scenario, stream: Stream, day: int) -> Visits:
        visits = []
        for key, pickup in scenario.pickups.items():
            patterns = [each for each in self.narrowed.get(key, pickup.patterns) if day in each]
            if pickup.stream == stream and patterns:
                visits.append((key[0], min(pickup.portion(each, day) for each in patterns)))
        return tuple(visits)


def find_plan(scenario: Scenario, effort: Effort) -> Plan:
    """The cheapest plan there is or, if the effort runs out, the best so far and a bound."""
    _require_supported(scenario)
    proof = Proof("exact", scenario, effort, english("Pricing every round of collection"))
    with Highs(proof.watch) as highs:
        floor = Prover(proof, highs).settle(list(_cases(scenario)))
    return proof.conclude(floor)


class Prover:
    def __init__(self, proof: Proof, highs: Highs) -> None:
        self.proof, self.highs = proof, highs
        self._rounds = lru_cache(ROUNDS_KEPT)(partial(CheapestRounds, proof.scenario))

    def settle(self, cases: list[Case]) -> float:
        """Work until no case can hold a better plan, or the effort runs out. Gives a bound."""
        proof, current = self.proof, None
        steps = {case: self._raise_floor(case) for case in cases}
        while steps and proof.watch.may_go_on():
            # The lowest floor comes first, but not before there is a plan to show for a Stop.
            # A part is worked to its end, as there may be too many to keep their programs.
            if current is None or current not in steps or (proof.best and not current.narrowed):
                current = min(steps, key=lambda case: case.floor)
            if (parts := next(steps[current], None)) is None:
                del steps[current]
            elif parts:
                del steps[current]
                cases.remove(current)
                cases += parts
                steps |= {part: self._raise_floor(part) for part in parts}
                current = parts[0]
            steps = {
                case: its for case, its in steps.items() if not proof.is_settled_by(case.floor)
            }
        return min(case.floor for case in cases)

    def _raise_floor(self, case: Case) -> Iterator[list[Case]]:
        """Raise the case's floor step by step. A step yields the parts that replace it, if any.

        A plan costs at least the linear relaxation plus the reduced cost of any round in it. So
        the integer program gets only the most promising rounds, and more only if that leaves a gap.
        """
        scenario, watch = self.proof.scenario, self.proof.watch
        rounds: dict[tuple[Depot, int], list[CheapestRounds]] = {}
        for depot, day, stream in product(case.depots, scenario.calendar.days, scenario.streams):
            if visits := case.lightest_visits(scenario, stream, day):
                rounds.setdefault((depot, day), []).append(self._rounds(depot, stream, visits))
            if not watch.may_go_on():
                return
        watch.stage = english("Choosing among the rounds")
        week = Week(scenario, case.depots, case.fewest, narrowed=case.narrowed)
        choice = Choice(week, rounds)
        relaxation = self.highs.solve(choice.program.relaxed(), presolve=False)
        case.floor = max(case.floor, relaxation.bound)
        if relaxation.reduced_costs is None:
            return
        floors = relaxation.bound + relaxation.reduced_costs
        floors[: choice.first_round] = -math.inf
        ranking, count = np.argsort(floors, kind="stable"), FIRST_ROUNDS
        while True:
            yield []
            worth_trying = int(np.count_nonzero(floors < self.proof.cost))
            taken = min(choice.first_round + count, worth_trying)
            floor_of_others = floors[ranking[taken]] if taken < len(floors) else math.inf
            floor_of_taken, chosen = self._choose(choice, np.sort(ranking[:taken]))
            case.floor = max(case.floor, float(min(floor_of_taken, floor_of_others)))
            if chosen is not None and not self.proof.is_settled_by(floor_of_taken):
                yield _parts(case, week, choice, chosen)
            if taken == worth_trying:
                return
            count *= GROWTH

    def _choose(self, choice: Choice, variables: Integers) -> tuple[float, Integers | None]:
        """Offer the best plans that use only these variables.

        Gives a floor under them all, and the variables of the best choice, if one was found.
        """
        chosen = None

        def offer(values: Floats) -> None:
            nonlocal chosen
            chosen = variables[values > 0.5]
            self.proof.offer(choice.trips(chosen))

        outcome = self.highs.solve(choice.program.only(variables), offer, cutoff=self.proof.cost)
        return outcome.bound, chosen


def _parts(case: Case, week: Week, choice: Choice, chosen: Integers) -> list[Case]:
    """Cases that cover this one and count more of the chosen loads; none if all was counted.

    The first has the chosen patterns alone, to find a plan soon. The others split the patterns of
    the visit with the most litres uncounted into those that bring as much, and the rest.
    """
    pickups, patterns = week.scenario.pickups, choice.patterns(chosen)
    litres, key, day = max(
        (portion * pickups[key].load.litres, key, day)
        for key, pattern in patterns.items()
        for day, portion in choice.uncounted(key, pattern).items()
    )
    if not litres:
        return []
    pickup, its = pickups[key], week.follows[key]
    portion = pickup.portion(patterns[key], day)
    heavy = [each for each in its if day in each and pickup.portion(each, day) >= portion]
    rest = [each for each in its if each not in heavy]
    narrowings: list[Patterns] = [{key: [pattern] for key, pattern in patterns.items()}]
    narrowings += [{**case.narrowed, key: part} for part in (heavy, rest) if part]
    return [replace(case, narrowed=narrowed) for narrowed in narrowings]


def _cases(scenario: Scenario) -> Iterator[Case]:
    """Each smallest set of depots alone, as one of them tends to win, and then all larger sets."""
    depots, fewest = scenario.usable_depots, fewest_depots(scenario)
    fixed, free = fixed_and_free(scenario)
    if 0 < math.comb(len(free), fewest - len(fixed)) <= max(MOST_DEPOT_SETS, len(free)):
        for added in combinations(free, fewest - len(fixed)):
            opened = [*fixed, *added]
            yield Case(opened, fewest, sum(map(scenario.site_cost, opened)))
        fewest += 1
    floor = least_opening_cost(scenario, fewest) if fewest <= len(depots) else math.inf
    yield Case(depots, fewest, floor)


def _require_supported(scenario: Scenario) -> None:
    require_the_papers_operation(scenario, "exact")
    counts = {
        stream: sum(each == stream for _, each in scenario.pickups) for stream in scenario.streams
    }
    if (count := max(counts.values())) > MOST_PICKUPS:
        raise InputError(
            "The exact method tries every subset of the customers, and takes at most "
            "{most_pickups} with waste of one stream; this scenario has {count:,}. Use the "
            "fast search (vns).",
            most_pickups=MOST_PICKUPS,
            count=count,
        )
    rounds_a_depot = scenario.calendar.length * sum(2**count for count in counts.values())
    if (depots := len(scenario.usable_depots)) * rounds_a_depot > MOST_ROUNDS:
        raise InputError(
            "With these customers the exact method takes at most {most:,} depots; "
            "this scenario has {depots:,}. Mark some as closed, or use the fast search (vns).",
            most=MOST_ROUNDS // rounds_a_depot,
            depots=depots,
        )
    for name in ("shift_hours", "cost_per_hour"):
        if scenario.roads is not None and getattr(scenario.settings, name):
            raise InputError(
                "The exact method cannot model {name} on roads, where the shortest route may "
                "not be the quickest. Do without it, or use the milp method or the fast search "
                "(vns).",
                name=name,
            )
