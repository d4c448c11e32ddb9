"""Improving a few plans by breeding them, and by changing their depots and fleets."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from plrp_core.effort import Level
from plrp_core.search import fleets, schedule
from plrp_core.search.crew import Crew
from plrp_core.search.crossover import graft
from plrp_core.search.encoding import Depots, Tours
from plrp_core.search.member import Member
from plrp_core.search.siting import Siting
from plrp_core.search.trial import Trial

SMALLEST_CHANGE = 20
"""Visits' worth of steps that every child gets, beyond those that it changes."""


class Population:
    def __init__(
        self, founders: Sequence[Trial], crew: Crew, siting: Siting, random: np.random.Generator
    ) -> None:
        self.members = [Member(trial) for trial in founders]
        self.crew, self.siting, self.random = crew, siting, random
        self.levels = crew.effort.levels

    def evolve(self, share: float) -> None:
        crew, size = self.crew, len(self.members)
        end = max(0.0, crew.left - share)
        while crew.left > end:
            count = schedule.BROOD * crew.effort.threads
            allowed = crew.steps_left // count
            if not allowed:
                return
            born = crew.each([partial(self._next_child(), allowed) for _ in range(count)])
            crew.settle([trial for trial, _ in born])
            apart = schedule.APART * max(0.0, (crew.left - end) / share - 0.1)
            self.members = _survivors(self.members + [child for _, child in born], size, apart)

    def _next_child(self) -> Callable[[int], tuple[Trial, Member]]:
        """Draw everything that is random here, so that the threads' order cannot matter."""
        random = self.random
        order = random.permutation(len(self.members))
        host, donor = self.members[order[0]], self.members[order[-1]]
        seed, kind = int(random.integers(2**63)), random.random()
        if kind < schedule.DEPOT_MUTATIONS and Level.DEPOTS in self.levels:
            if depots := self.siting.mutated(host.depots):
                return partial(self._with_depots, host, depots, seed)
        elif kind > 1 - schedule.FLEET_MUTATIONS and host.encoding.problem.truck_price:
            return partial(self._with_other_fleet, host, seed)
        return partial(self._crossed, host, donor, seed)

    def _crossed(self, host: Member, donor: Member, seed: int, most: int) -> tuple[Trial, Member]:
        trial = host.heir(host.depots, self.levels, seed)
        if host.encoding.problem.truck_price:
            trial.hold_fleet(host.fleet)
        return self._rear(trial, graft(host, donor, trial.random), host, most)

    def _with_depots(
        self, host: Member, depots: Depots, seed: int, most: int
    ) -> tuple[Trial, Member]:
        """A depot that only opens takes over the routes that lie nearest to it."""
        trial = host.heir(depots, self.levels, seed)
        routes, stops = host.tours
        nearest = np.array(depots)[trial.state.near_depots[stops, 0]]
        drawn = np.bincount(host.route_of, ~np.isin(nearest, host.depots)) > host.tours.sizes / 2
        if host.encoding.problem.truck_price and len(depots) == len(host.depots):
            trial.hold_fleet(fleets.moved(host.fleet, host.depots, depots))
        routes = routes.copy()
        routes["depot"][drawn] = len(host.encoding.depots)
        return self._rear(trial, Tours(routes, stops), host, most)

    def _with_other_fleet(self, host: Member, seed: int, most: int) -> tuple[Trial, Member]:
        trial = host.heir(host.depots, self.levels, seed)
        trial.hold_fleet(fleets.varied(host.fleet, host.workload, trial.random))
        return self._rear(trial, host.tours, host, most)

    def _rear(self, trial: Trial, tours: Tours, host: Member, most: int) -> tuple[Trial, Member]:
        """Anneal the child where it differs from its host, leaving the rest as good as it was."""
        trial.fill(tours)
        child = Member(trial, trial.current())
        changed = (child.links != host.links).any(axis=0)[child.visit_of]
        if not changed.any():
            changed = child.route_of == trial.random.integers(len(child.streams))
        trial.state.focus = child.tours.stops[changed]
        steps = int(schedule.CHILD_STEPS * (SMALLEST_CHANGE + changed.sum()))
        self.crew.cool_over(trial, min(steps, most), schedule.CHILD_HOT, schedule.COLD)
        return trial, Member(trial)


def _survivors(members: list[Member], size: int, apart: float) -> list[Member]:
    """The best that lie `apart` from every better one, topped up with the most different."""
    waiting = sorted(members, key=lambda member: (not member.feasible, member.promise))
    chosen, gaps = [waiting.pop(0)], [np.inf] * (len(members) - 1)
    while waiting and len(chosen) < size:
        gaps = [min(gap, chosen[-1].distance(one)) for gap, one in zip(gaps, waiting, strict=True)]
        index = next((i for i, gap in enumerate(gaps) if gap > apart), int(np.argmax(gaps)))
        chosen.append(waiting.pop(index))
        del gaps[index]
    return chosen
