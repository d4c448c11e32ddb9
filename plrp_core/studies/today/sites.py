"""Choosing the sites of rounds whose table names none."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from plrp_core.errors import InputError
from plrp_core.language.phrases import quoted
from plrp_core.model.places import DepotStatus
from plrp_core.model.scenario import Scenario
from plrp_core.model.wastes import stream_label
from plrp_core.studies.today.rounds import Round
from plrp_core.studies.today.week import Week
from plrp_core.studies.today.work import Choice, Sites, Workshop

MOST_SETS_TRIED = 5
NEAREST_SITES = 4
"""Among the open ones, how many pairs of depot and tip a round chooses from."""


def sites_for(scenario: Scenario, round_: Round) -> list[Sites]:
    """Those that the table allows, and where it is silent, the rules."""
    garages = [scenario.depot_by_id[round_.depot]] if round_.depot else scenario.garages
    pairs = [
        Sites(garage.id, tip)
        for garage in garages
        for tip in (
            [round_.tip] if round_.tip else [s.id for s in scenario.tips_for(garage, round_.stream)]
        )
    ]
    if not pairs and round_.depot:
        return [Sites(round_.depot, round_.depot)]
    if not pairs:
        raise InputError(
            "Route {name} of today has no depot to start from and to unload {stream} waste at. "
            "Add --depots FILE or --propose-depots N.",
            name=quoted(round_.name),
            stream=stream_label(round_.stream),
        )
    return pairs


def cheapest_week(workshop: Workshop) -> Week:
    """Within the sites' limits if any set of sites allows that, and else just the cheapest."""
    table = _Table(workshop)
    weeks: list[Week] = []
    for opened in table.best_sets(roomy=True):
        week = Week(workshop, table.options(opened), limits=True)
        weeks.append(week)
        fitting = [each.score().cost for each in weeks if not each.score().excess]
        if len(weeks) == MOST_SETS_TRIED or (fitting and fitting[-1] > min(fitting)):
            break
    if fitting_weeks := [week for week in weeks if not week.score().excess]:
        return min(fitting_weeks, key=Week.score)
    cheapest = min(table.best_sets(roomy=False), key=lambda opened: table.rank(opened, False))
    return Week(workshop, table.options(cheapest), limits=False)


class _Table:
    """What each round costs from each pair of sites, by which sets of sites are screened."""

    def __init__(self, workshop: Workshop) -> None:
        scenario, self.rounds = workshop.scenario, workshop.rounds
        self.scenario = scenario
        allowed = [sites_for(scenario, each) for each in self.rounds]
        self.pairs = list(dict.fromkeys(pair for own in allowed for pair in own))
        column = {pair: index for index, pair in enumerate(self.pairs)}
        self.costs = np.full((len(self.rounds), len(self.pairs)), np.inf)
        for row, (each, own) in enumerate(zip(self.rounds, allowed, strict=True)):
            for pair in own:
                works = workshop.works(each, Choice(each.patterns[0], pair))
                self.costs[row, column[pair]] = sum(work.cost for work in works)
        self.given = frozenset(
            {site for each in self.rounds for site in (each.depot, each.tip) if site}
            | {site.id for site in scenario.depots if site.status is DepotStatus.OPEN}
        )
        self.free = sorted({site for pair in self.pairs for site in pair} - self.given)
        days = {day for each in self.rounds for pattern in each.patterns for day in pattern}
        self.daily_litres = sum(scenario.litres.values()) / len(days)

    def rank(self, opened: frozenset[str], roomy: bool) -> tuple[int, float, float]:
        """The rounds that have no sites, the litres a day that find no room, and the cost."""
        scenario, sites = self.scenario, [self.scenario.depot_by_id[id_] for id_ in sorted(opened)]
        least = self.costs[:, self._within(opened)].min(axis=1, initial=np.inf)
        lacking = max(0.0, self.daily_litres - sum(map(scenario.capacity, sites))) * roomy
        cost = least[np.isfinite(least)].sum() + sum(map(scenario.site_cost, sites))
        return int(np.isinf(least).sum()), lacking, float(cost)

    def best_sets(self, roomy: bool) -> Iterator[frozenset[str]]:
        """A set of each size that serves all rounds: the last with one more, improved by swaps."""
        opened = self.given
        while True:
            if not any(self.rank(opened, roomy)[:2]):
                yield opened
            if not (closed := [site for site in self.free if site not in opened]):
                return
            grown = min((opened | {site} for site in closed), key=lambda s: self.rank(s, roomy))
            while grown != opened:
                opened = grown
                others = (site for site in self.free if site not in opened)
                swaps = product(sorted(opened - self.given), others)
                sets = [opened, *(opened - {out} | {into} for out, into in swaps)]
                grown = min(sets, key=lambda each: self.rank(each, roomy))

    def options(self, opened: frozenset[str]) -> dict[Round, list[Sites]]:
        within = self._within(opened)
        return {
            each: [
                self.pairs[index]
                for index in sorted(within, key=costs.__getitem__)[:NEAREST_SITES]
                if np.isfinite(costs[index])
            ]
            for each, costs in zip(self.rounds, self.costs, strict=True)
        }

    def _within(self, opened: frozenset[str]) -> list[int]:
        return [index for index, pair in enumerate(self.pairs) if opened.issuperset(pair)]
