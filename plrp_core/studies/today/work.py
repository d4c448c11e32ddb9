"""What a round comes to on given days and from given sites, and how many trucks that takes."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from plrp_core.model.costs import Days, Trip, price
from plrp_core.model.load import SLACK
from plrp_core.model.patterns import Pattern
from plrp_core.model.scenario import Scenario
from plrp_core.model.wastes import Stream
from plrp_core.replanning.trips import driven
from plrp_core.studies.today.rounds import Round
from plrp_core.studies.today.tours import turned, with_unloading

PACKING_STEPS = 20_000


class Sites(NamedTuple):
    depot: str
    tip: str


class Choice(NamedTuple):
    days: Pattern
    sites: Sites


class Work(NamedTuple):
    """One round on one day, as if one truck drove it."""

    trips: tuple[Trip, ...]
    durations: tuple[float, ...]
    """Minutes of work, one for each trip. The break belongs to the truck's day, not to a round."""
    minutes: float
    load: float
    cost: float
    """Over the scenario's weeks, without the truck and the sites."""


class Workshop:
    """Measures rounds, and remembers it."""

    def __init__(self, scenario: Scenario, rounds: Sequence[Round]) -> None:
        self.scenario, self.rounds = scenario, rounds
        self.orders: dict[Round, dict[str, int]] = {}
        """For a round whose table gives no order, each stop's place."""
        self.kinds = {each: each.kind for each in rounds}
        """Of each round's truck, as given or as chosen."""
        self._works: dict[tuple[Round, Choice], list[Work]] = {}
        self._measured: dict[object, Work] = {}
        calls = Counter((entry.stop, each.stream) for each in rounds for entry in each.entries)
        self.shared = {key for key, count in calls.items() if count > 1}
        """The pickups that several entries serve."""
        self._shared_days: defaultdict[tuple[str, Stream], Pattern] = defaultdict(tuple)
        for each in rounds:
            for entry in (e for e in each.entries if len(e.choices) == 1):
                self._shared_days[entry.stop, each.stream] += entry.choices[0]

    def days(self, round_: Round, driven_on: Pattern) -> Days:
        """On which its pickups are collected, as far as it alone can tell."""
        days = {}
        for entry in round_.entries:
            key, own = (entry.stop, round_.stream), entry.days(driven_on)
            if key in self.shared:
                known = self._shared_days[key] if len(entry.choices) == 1 else ()
                fitting = (p for p in self.scenario.pickups[key].patterns if {*own} <= {*p})
                own = known or next(fitting, own)
            days[key] = own
        return days

    def trips(self, round_: Round, choice: Choice) -> list[Trip]:
        """One for each day, not yet cut into truckloads."""
        (depot, tip), order = choice.sites, self.orders.get(round_)
        trips = []
        for day, stops in round_.stops_by_day(choice.days).items():
            trip = Trip(
                day,
                round_.stream,
                depot,
                stops,
                round_.truck,
                None if tip == depot else tip,
                self.kinds[round_],
            )
            if order:
                ordered = trip._replace(stops=tuple(sorted(stops, key=order.__getitem__)))
                trip = turned(self.scenario, ordered)
            trips.append(trip)
        return trips

    def works(self, round_: Round, choice: Choice) -> list[Work]:
        if (round_, choice) not in self._works:
            days = self.days(round_, choice.days)
            self._works[round_, choice] = [self.work(t, days) for t in self.trips(round_, choice)]
        return self._works[round_, choice]

    def work(self, trip: Trip, days: Days) -> Work:
        scenario, pickups = self.scenario, self.scenario.pickups
        keys = ((stop, trip.stream) for stop in trip.stops)
        alike = trip[1:], tuple(pickups[key].portion(days[key], trip.day) for key in keys)
        if alike not in self._measured:
            trips = with_unloading(scenario, trip, days)
            routes = driven(scenario, (each._replace(truck=1) for each in trips), days)
            cost = price(scenario, (), routes)
            self._measured[alike] = Work(
                tuple(trips),
                tuple(route.worked for route in routes),
                sum(route.worked for route in routes),
                sum(route.load for route in routes),
                cost.total - cost.trucks,
            )
        work = self._measured[alike]
        return work._replace(trips=tuple(each._replace(day=trip.day) for each in work.trips))


def filled(scenario: Scenario, works: Sequence[Work]) -> int:
    """No packing of one depot's day takes fewer trucks."""
    named = {work.trips[0].truck for work in works} - {None}
    free = _in_days(scenario, [work for work in works if work.trips[0].truck is None])
    shift, most = scenario.work_minutes, scenario.settings.most_trips
    shifts = sum([min(1.0, work.minutes / shift) for work in free])
    trips = sum([len(work.trips) for work in free])
    return len(named) + math.ceil(max(shifts, trips / most) - SLACK)


def packed(scenario: Scenario, works: Sequence[Work], *, hard: bool = False) -> list[list[Work]]:
    """One depot's day on few trucks. `hard` searches for fewer than first fit needs."""
    named: defaultdict[object, list[Work]] = defaultdict(list)
    for work in works:
        named[work.trips[0].truck].append(work)
    free = _in_days(scenario, named.pop(None, []))
    trucks = list(named.values())
    for kind in dict.fromkeys(work.trips[0].kind for work in free):
        whole = [work for work in free if work.trips[0].kind == kind]
        # Trips that each end where they began need not share a truck.
        apart = [p for work in whole for p in ([work] if work.trips[0].tip else parts(work))]
        ways = (whole, apart) if len(apart) > len(whole) else (whole,)
        fewest = min((_on_few(scenario, way, hard) for way in ways), key=len)
        trucks += fewest
    return trucks


def _in_days(scenario: Scenario, works: Sequence[Work]) -> list[Work]:
    """The trips of a round that is too much for one truck's day are shared among several."""
    shift, most = scenario.work_minutes + SLACK, scenario.settings.most_trips
    return [
        part
        for work in works
        for part in (parts(work) if work.minutes > shift or len(work.trips) > most else [work])
    ]


def parts(work: Work) -> list[Work]:
    """One for each trip. A part is only for packing."""
    pairs = zip(work.trips, work.durations, strict=True)
    return [Work((trip,), (minutes,), minutes, 0.0, 0.0) for trip, minutes in pairs]


def _on_few(scenario: Scenario, works: Sequence[Work], hard: bool) -> list[list[Work]]:
    works = sorted(works, key=lambda work: -work.minutes)
    trucks = _fitted(scenario, works, len(works)) or []
    floor = max(1, filled(scenario, works)) if hard else len(trucks)
    while len(trucks) > floor and (fewer := _fitted(scenario, works, len(trucks) - 1)):
        trucks = fewer
    return trucks


def _fitted(scenario: Scenario, works: Sequence[Work], most: int) -> list[list[Work]] | None:
    """First fit, and back a step wherever it would take more than `most` trucks."""
    shift, most_trips = scenario.work_minutes + SLACK, scenario.settings.most_trips
    used = [(0.0, 0)]
    path: list[int] = []
    truck = 0
    for _ in range(PACKING_STEPS + len(works)):
        if len(path) == len(works):
            return [
                [w for w, own in zip(works, path, strict=True) if own == t] for t in sorted({*path})
            ]
        work = works[len(path)]
        minutes, trips = shift - work.minutes, most_trips - len(work.trips)
        last = min(len(used), most)
        while (
            truck < last and used[truck][1] and (used[truck][0] > minutes or used[truck][1] > trips)
        ):
            truck += 1
        if truck < last:
            used[truck] = used[truck][0] + work.minutes, used[truck][1] + len(work.trips)
            used += [(0.0, 0)] * (truck == len(used) - 1)
            path.append(truck)
            truck = 0
        elif path:
            truck, work = path.pop(), works[len(path)]
            used[truck] = used[truck][0] - work.minutes, used[truck][1] - len(work.trips)
            if not used[truck][1]:
                used[truck:] = [(0.0, 0)]
            truck += 1
        else:
            break
    return None
