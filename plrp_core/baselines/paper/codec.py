"""Between a scenario and the paper's encoding."""

from dataclasses import replace

import numpy as np

from plrp_core.baselines.paper.decoder import (
    NO_DEPOT,
    Decoded,
    Instance,
    Integers,
    KeyEncoding,
    decode,
)
from plrp_core.model.costs import Trip, build_plan, price
from plrp_core.model.load import ROUNDING_ROOM
from plrp_core.model.patterns import Pattern
from plrp_core.model.pickups import Pickup
from plrp_core.model.places import DepotStatus
from plrp_core.model.plan import Plan, Run
from plrp_core.model.scenario import Scenario


class Codec:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.pickups = [
            pickup
            for stream in scenario.streams
            for pickup in scenario.pickups.values()
            if pickup.stream == stream
        ]
        self.masks = [
            [sum(1 << day - 1 for day in pattern) for pattern in _that_fit(scenario, pickup)]
            for pickup in self.pickups
        ]
        must_open = np.array([depot.status is DepotStatus.OPEN for depot in scenario.usable_depots])
        self.fixed, self.candidates = np.flatnonzero(must_open), np.flatnonzero(~must_open)
        self.instance = self._instance()
        self.visits = sum(pickup.visits for pickup in self.pickups)
        by_depot_and_day = len(must_open), scenario.calendar.length
        self.decoded = Decoded(
            stops=np.zeros(self.visits, np.int64),
            loads=np.zeros(self.visits),
            depot=np.full(len(self.pickups), NO_DEPOT, np.int64),
            routes=np.zeros((self.visits, 3), np.int64),
            intake=np.zeros(by_depot_and_day),
            stream_intake=np.zeros(by_depot_and_day),
            trucks=np.zeros(by_depot_and_day, np.int64),
        )

    @property
    def candidate_counts(self) -> range:
        """How many candidates may be open, so that at least one depot is."""
        return range(0 if len(self.fixed) else 1, len(self.candidates) + 1)

    def with_fixed(self, candidates: Integers) -> Integers:
        """The depots that are open when these candidates are."""
        return np.sort(np.concatenate([self.fixed, candidates]))

    def score(self, encoding: KeyEncoding) -> tuple[float, float]:
        """Visits without a depot, then cost: the lower the better, in that order."""
        return decode(self.instance, encoding, self.decoded)

    def random_start(self, random: np.random.RandomState) -> KeyEncoding:
        """Section 5.3: patterns, then keys, then a random number of random depots."""
        days = np.array([masks[random.randint(len(masks))] for masks in self.masks], np.int64)
        keys = random.random_sample(len(self.pickups))
        streams = [self.scenario.streams.index(pickup.stream) for pickup in self.pickups]
        order = np.lexsort((keys, np.array(streams)))
        counts = self.candidate_counts
        count = random.randint(counts.start, counts.stop)
        shuffled = random.permutation(self.candidates)
        while True:
            encoding = KeyEncoding(order, days, self.with_fixed(shuffled[:count]))
            if count == len(shuffled) or not self.score(encoding)[0]:
                return encoding
            count += 1

    def plan(self, encoding: KeyEncoding, run: Run) -> Plan:
        """As in the paper, a depot whose bit is set is paid for even if no route uses it."""
        scenario = self.scenario
        plan = build_plan(scenario, self._trips(encoding), run)
        opened = tuple(scenario.usable_depots[depot].id for depot in encoding.depots)
        return replace(plan, open_depots=opened, cost=price(scenario, opened, plan.routes))

    def _trips(self, encoding: KeyEncoding) -> list[Trip]:
        self.score(encoding)
        trips, first = [], 0
        for day, depot, end in self.decoded.routes.tolist():
            if first == self.visits:
                break
            pickups = [self.pickups[stop] for stop in self.decoded.stops[first:end]]
            stops = tuple(pickup.customer.id for pickup in pickups)
            home = self.scenario.usable_depots[depot].id
            trips.append(Trip(day + 1, pickups[0].stream, home, stops))
            first = end
        return trips

    def _instance(self) -> Instance:
        scenario, settings = self.scenario, self.scenario.settings
        depots, streams = scenario.usable_depots, scenario.streams
        points = [place.point for place in (*scenario.customers, *depots)]
        place = {customer.id: index for index, customer in enumerate(scenario.customers)}
        sizes = [sum(pickup.stream == stream for pickup in self.pickups) for stream in streams]
        shares = [[scenario.capacity(depot, stream) for stream in streams] for depot in depots]
        loads, visits, accrues = np.array(
            [(p.load.litres, p.visits, p.accrues) for p in self.pickups]
        ).T
        return Instance(
            km=np.array(scenario.travel.tables(points, points)[0], np.float64, order="C"),
            position=scenario.straight_lines.in_space(points),
            place=np.array([place[pickup.customer.id] for pickup in self.pickups], np.int64),
            load=np.where(accrues, 0.0, loads),
            daily_load=np.where(accrues, loads * visits / scenario.calendar.length, 0.0),
            stream_start=np.cumsum([0, *sizes]),
            opening_cost=np.array([scenario.site_cost(depot) for depot in depots], np.float64),
            capacity=np.array([scenario.capacity(depot) for depot in depots]) + ROUNDING_ROOM,
            stream_capacity=np.array(shares) + ROUNDING_ROOM,
            truck_limit=np.array([scenario.truck_limit(depot) for depot in depots], np.float64),
            truck_capacity=scenario.kinds[0].capacity.litres + ROUNDING_ROOM,
            km_price=float(settings.paid_weeks * scenario.kinds[0].km_cost),
            route_price=float(settings.paid_weeks * settings.route_cost),
            truck_price=float(settings.paid_weeks * settings.truck_cost),
            one_depot=settings.one_depot_per_customer,
        )


def _that_fit(scenario: Scenario, pickup: Pickup) -> list[Pattern]:
    """The patterns on which no visit alone overfills a truck."""
    room = scenario.kind(None, pickup.stream).capacity
    return [on for on in pickup.patterns if all(pickup.load_on(on, day).fits(room) for day in on)]
