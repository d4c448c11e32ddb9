"""Giving rounds the days and sites at which their week costs least."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from plrp_core.model.wastes import Stream
from plrp_core.studies.today.rounds import Round
from plrp_core.studies.today.work import Choice, Sites, Work, Workshop, filled, packed

MOST_PASSES = 6

Fleet = tuple[str, Stream, str | None]
"""A depot, a stream and a kind of truck."""


class Score(NamedTuple):
    """Lower is better, from the first figure on."""

    clashes: int
    """Pickups on several rounds whose days make none of their patterns."""
    excess: float
    """Over the sites' capacities and fleet limits, in truckloads and trucks."""
    cost: float
    unevenness: float
    """Of the hours by day, which leads the way to a smaller fleet."""


class Week:
    """With `limits`, it keeps to the sites' capacities and fleets as far as it can."""

    def __init__(self, workshop: Workshop, options: Mapping[Round, Sequence[Sites]], limits: bool):
        self.workshop, self.scenario, self.limits = workshop, workshop.scenario, limits
        self.chosen: dict[Round, Choice] = {}
        self._days: defaultdict[Fleet, defaultdict[int, list[Work]]] = defaultdict(
            lambda: defaultdict(list)
        )
        self._rough: dict[Fleet, dict[int, tuple[int, float]]] = defaultdict(dict)
        """By day, the trucks that its work fills and the square of its minutes."""
        self._intake: defaultdict[tuple[str, Stream | None, int], float] = defaultdict(float)
        sites, scenario = self.scenario.depot_by_id, self.scenario
        self._room = cache(lambda site, stream: scenario.capacity(sites[site], stream))
        self._most = {id_: scenario.truck_limit(site) for id_, site in sites.items()}
        self._rent = {id_: scenario.site_cost(site) for id_, site in sites.items()}
        self._users: Counter[str] = Counter()
        self._visits: defaultdict[tuple[str, Stream], list[int]] = defaultdict(list)
        self._clashes, self._cost, self._overfull = 0, 0.0, 0.0
        self._settle({r: [Choice(d, s) for s in options[r] for d in r.patterns] for r in options})

    def score(self, *, rough: bool = False) -> Score:
        """A `rough` one does not pack the trucks, and counts as many as their work fills."""
        settings, owning, unevenness = self.scenario.settings, 0.0, 0.0
        excess = self._overfull / self.scenario.kinds[0].capacity.litres
        for fleet, days in self._rough.items():
            trucks, squares = zip(*days.values(), strict=True)
            if not rough:
                trucks = tuple(
                    len(packed(self.scenario, day)) for day in self._days[fleet].values()
                )
            owning += max(trucks) * self.scenario.kind(fleet[2], fleet[1]).truck_cost
            unevenness += sum(squares)
            if max(trucks) > (most := self._most[fleet[0]]):
                excess += sum(max(0, out - most) for out in trucks)
        cost = self._cost + settings.paid_weeks * owning
        cost += math.fsum([self._rent[site] for site, users in self._users.items() if users])
        return Score(
            self._clashes, round(excess * self.limits, 6), round(cost, 4), round(unevenness)
        )

    def _settle(self, choices: Mapping[Round, list[Choice]]) -> None:
        """The rounds with no choice first and then the longest, and each again until none moves."""

        def rank(round_: Round) -> tuple[bool, float]:
            works = self.workshop.works(round_, choices[round_][0])
            return len(choices[round_]) > 1, -sum(work.minutes for work in works)

        rounds = sorted(choices, key=rank)
        # Until all are placed, no round should shun a site for being the first to pay for it.
        every = Counter({site: 1 for own in choices.values() for c in own for site in c.sites})
        self._users += every
        for turn in range(MOST_PASSES):
            before = dict(self.chosen)
            for round_ in rounds:
                self._place(round_, choices[round_])
            if not turn:
                self._users -= every
            if self.chosen == before:
                break

    def _place(self, round_: Round, choices: list[Choice]) -> None:
        if present := self.chosen.get(round_):
            self._count(round_, present, -1)
            choices = list(dict.fromkeys((present, *choices)))

        def trial(choice: Choice) -> Score:
            self._count(round_, choice, 1)
            score = self.score(rough=True)
            self._count(round_, choice, -1)
            return score

        self.chosen[round_] = min(choices, key=trial) if len(choices) > 1 else choices[0]
        self._count(round_, self.chosen[round_], 1)

    def _count(self, round_: Round, choice: Choice, sign: int) -> None:
        (depot, tip), stream, settings = choice.sites, round_.stream, self.scenario.settings
        fleet = depot, stream, self.workshop.kinds[round_]
        self._users.update(dict.fromkeys(choice.sites, sign))
        for work in self.workshop.works(round_, choice):
            day = work.trips[0].day
            works = self._days[fleet][day]
            works.append(work) if sign > 0 else works.remove(work)
            minutes = sum([each.minutes for each in works])
            self._rough[fleet][day] = filled(self.scenario, works), minutes**2
            self._cost += sign * work.cost
            self._unload((tip, None, day), sign * work.load)
            if settings.organic_share is not None:
                self._unload((tip, stream, day), sign * work.load)
            if self.workshop.shared:
                self._count_visits(
                    (s for trip in work.trips for s in trip.stops), stream, day, sign
                )

    def _unload(self, key: tuple[str, Stream | None, int], litres: float) -> None:
        before, room = self._intake[key], self._room(*key[:2])
        self._intake[key] = before + litres
        self._overfull += max(0.0, before + litres - room) - max(0.0, before - room)

    def _count_visits(self, stops: Iterable[str], stream: Stream, day: int, sign: int) -> None:
        for key in self.workshop.shared.intersection((stop, stream) for stop in stops):
            self._clashes -= self._clashing(key)
            self._visits[key].append(day) if sign > 0 else self._visits[key].remove(day)
            self._clashes += self._clashing(key)

    def _clashing(self, key: tuple[str, Stream]) -> bool:
        days = set(self._visits[key])
        fits = any(days.issubset(pattern) for pattern in self.scenario.pickups[key].patterns)
        return len(days) < len(self._visits[key]) or not fits
