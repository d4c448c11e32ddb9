"""Searching around locked routes, which the search itself knows nothing of.

It is given a scenario without their visits, in which each locked route is one stand-in at its
depot. That fills a truck and takes as long as the route, so it holds the route's place in the
day's fleet and capacity. The locked customers' other visits keep their days.

No stand-in can hold a place in a day that has opening hours or limits of its own. There, and where
stand-ins leave no plan, a locked route's truck keeps its whole day, unknown to the search.
"""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace

from plrp_core.errors import ImpossibleError, NoPlanFoundError
from plrp_core.language import joined
from plrp_core.model.check import broken_by_trucks, broken_rules
from plrp_core.model.costs import Days, Trip, build_plan, measure, trip_of, trips_of
from plrp_core.model.pickups import Pickup
from plrp_core.model.places import Customer, DepotStatus
from plrp_core.model.plan import Plan, Run, collection_days, truck_of
from plrp_core.model.scenario import Scenario
from plrp_core.replanning.steady import as_plan_of
from plrp_core.replanning.visits import one_visit, with_streams

Search = Callable[[Scenario, Plan], Plan]


def locked_trips(plan: Plan) -> list[Trip]:
    return [trip_of(plan.routes[index]) for index in plan.locked]


def with_locks(plan: Plan, trips: Iterable[Trip]) -> Plan:
    """With those of its routes locked that are one of the trips, on whichever truck."""
    wanted = {trip[:4] for trip in trips}
    found = (index for index, route in enumerate(plan.routes) if trip_of(route)[:4] in wanted)
    return replace(plan, locked=tuple(found))


def held_trips(scenario: Scenario, start: Plan) -> list[Trip]:
    """The locked routes, less the stops that the scenario no longer has."""
    usable, held = {site.id for site in scenario.usable_depots}, []
    for trip in locked_trips(start):
        if gone := {trip.depot, trip.tip or trip.depot} - usable:
            raise ImpossibleError(
                "A locked route uses depot {depot}, now ruled out. Change the route or unlock it.",
                depot=min(gone),
            )
        if stops := tuple(stop for stop in trip.stops if (stop, trip.stream) in scenario.pickups):
            held.append(trip._replace(stops=stops))
    return held


def around_locks(scenario: Scenario, start: Plan, search: Search) -> Plan:
    """A plan with the start's locked routes as they are, and the rest from `search`."""
    plan = None
    if not _by_the_day(scenario):
        # A stand-in takes more of a depot's room than its route does, and may leave too little.
        with suppress(NoPlanFoundError):
            plan = _around(scenario, start, held_trips(scenario, start), search, apart=False)
    if plan is None:
        held = held_trips(scenario, _with_whole_days(start))
        plan = _around(scenario, start, held, search, apart=True)
    if not (broken := broken_rules(plan)):
        return plan
    if same := as_plan_of(scenario, start, plan.run):
        return same
    raise NoPlanFoundError(
        "No plan was found around the locked routes: {broken} Change the route or unlock it.",
        broken=broken[0],
    )


def _around(
    scenario: Scenario, start: Plan, held: list[Trip], search: Search, *, apart: bool
) -> Plan:
    plan = _Remainder(scenario, start, held, apart).solved(search)
    if broken_rules(plan) and len(tied := _with_tied_routes(scenario, start, held)) > len(held):
        return _Remainder(scenario, start, tied, apart).solved(search)
    return plan


def _by_the_day(scenario: Scenario) -> bool:
    limits = (min(k.range_km, k.litres_a_day, k.stops_a_day) for k in scenario.kinds)
    return scenario.has_hours or min(limits) < math.inf


def _without_break(scenario: Scenario) -> Scenario:
    """With a shift that is shorter by as much, since a stand-in cannot stop halfway for one."""
    if not scenario.break_window:
        return scenario
    hours = scenario.settings.shift_hours and scenario.work_minutes / 60
    settings = replace(scenario.settings, shift_hours=hours, break_minutes=0.0)
    return replace(scenario, settings=settings)


def _with_whole_days(plan: Plan) -> Plan:
    trucks = {truck_of(plan.routes[index]) for index in plan.locked}
    return replace(
        plan, locked=tuple(i for i, r in enumerate(plan.routes) if truck_of(r) in trucks)
    )


def _with_tied_routes(scenario: Scenario, start: Plan, held: list[Trip]) -> list[Trip]:
    """And all that share a pickup with them, whose visits could not then go to another depot."""
    every = replace(start, locked=tuple(range(len(start.routes))))
    trips, tied = held_trips(scenario, every), held
    while True:
        pickups = {(stop, trip.stream) for trip in tied for stop in trip.stops}
        more = [trip for trip in trips if any((s, trip.stream) in pickups for s in trip.stops)]
        if len(more) == len(tied):
            return tied
        tied = more


class _Remainder:
    def __init__(self, scenario: Scenario, start: Plan, held: list[Trip], apart: bool) -> None:
        self.whole, self.start = scenario, start
        self.apart = held if apart else []
        self.stand_ins = {f"locked route {n}": t for n, t in enumerate(held, 1) if not self.apart}
        self.sites = {site for trip in held for site in (trip.depot, trip.tip)}
        self.locked_days = collection_days(held)
        self.days: Days = {key: self._pattern(scenario.pickups[key]) for key in self.locked_days}
        self.visits = {
            (*key, day): f"{key[0]} ({key[1]}, day {day})"
            for key, pattern in self.days.items()
            for day in pattern
            if day not in self.locked_days[key]
        }
        """The id under which each other visit of a locked pickup is a customer."""

    def solved(self, search: Search) -> Plan:
        trips = [trip._replace(truck=("locked", trip.truck)) for trip in self.apart]
        if (scenario := self._scenario()) is None:
            return build_plan(self.whole, trips, Run(method="vns", seed=0, seconds=0))
        found = search(scenario, build_plan(scenario, self._start(scenario), self.start.run))
        real = {id_: stop for (stop, _, _), id_ in self.visits.items()}
        for trip in trips_of(found):
            for held in (self.stand_ins[stop] for stop in trip.stops if stop in self.stand_ins):
                trips.append(held._replace(truck=trip.truck if trip.depot == held.depot else None))
            if stops := [real.get(stop, stop) for stop in trip.stops if stop not in self.stand_ins]:
                trips.append(trip._replace(stops=tuple(stops)))
        return build_plan(self.whole, trips, replace(found.run, history=()))

    def _pattern(self, pickup: Pickup) -> tuple[int, ...]:
        key = pickup.customer.id, pickup.stream
        fitting = [days for days in pickup.patterns if set(days) >= set(self.locked_days[key])]
        if not fitting:
            days = joined(", ", (self.whole.calendar.day_name(d) for d in self.locked_days[key]))
            raise ImpossibleError(
                "{label} is on a locked route on {days}, which none of its patterns allows. "
                "Change the route or unlock it.",
                label=pickup.customer.label,
                days=days,
            )
        return max(fitting, key=lambda days: len({*days} & {*self.start.collection_days[key]}))

    def _scenario(self) -> Scenario | None:
        """`None` if nothing is left to search."""
        whole, customers = self.whole if self.apart else _without_break(self.whole), []
        for customer in whole.customers:
            free = [
                p for p in whole.pickups_at(customer) if (customer.id, p.stream) not in self.days
            ]
            if len(free) == len(whole.pickups_at(customer)):
                customers.append(customer)
            elif free:
                customers.append(with_streams(whole, customer, {p.stream for p in free}))
        for (stop, stream, day), id_ in self.visits.items():
            pickup = whole.pickups[stop, stream]
            load = pickup.load_on(self.days[stop, stream], day).litres
            customers.append(replace(one_visit(whole, pickup, day, load), id=id_))
        customers += (self._stand_in(whole, id_, trip) for id_, trip in self.stand_ins.items())
        depots = (
            replace(d, status=DepotStatus.OPEN) if d.id in self.sites else d for d in whole.depots
        )
        return (
            replace(whole, customers=tuple(customers), depots=tuple(depots)) if customers else None
        )

    def _stand_in(self, whole: Scenario, id_: str, trip: Trip) -> Customer:
        route = measure(whole, trip, 1, 0.0, days=self.days)
        kind = whole.kind(route.truck_kind, route.stream)
        if broken_by_trucks(whole, [route]):
            day = whole.calendar.day_name(trip.day)
            raise ImpossibleError(
                "The locked route from depot {depot} on {day} is too full for a truck, or too "
                "long for a shift. Change the route or unlock it.",
                depot=trip.depot,
                day=day,
            )
        depot, tip = whole.depot_by_id[trip.depot], whole.depot_by_id[route.unloads_at]
        drive = whole.travel.leg(depot.point, tip.point), whole.travel.leg(tip.point, depot.point)
        minutes = route.duration - whole.unload_minutes(tip) - sum(leg.minutes for leg in drive)
        pickup = whole.pickups[trip.stops[0], trip.stream]
        fill = pickup.load.fill(kind.capacity)
        litres = pickup.load.litres / fill if pickup.load.kg else kind.capacity.litres
        full = one_visit(whole, pickup, trip.day, litres)
        position = {axis: getattr(depot, axis) for axis in ("lat", "lon", "x", "y")}
        full = replace(full, truck_kinds=(kind.name,) if whole.trucks else ())
        return replace(full, id=id_, name="", service_minutes=max(minutes, 0.0), **position)

    def _start(self, scenario: Scenario) -> list[Trip]:
        """What still holds of the start, in the remainder's ids."""
        first = {(trip.day, trip.stream, trip.stops[0]): i for i, trip in self.stand_ins.items()}
        trips = []
        for trip in trips_of(self.start):
            ids = (
                first.get((trip.day, trip.stream, stop))
                or self.visits.get((stop, trip.stream, trip.day), stop)
                for stop in trip.stops
            )
            stops = tuple(id_ for id_ in ids if (id_, trip.stream) in scenario.pickups)
            if stops and {trip.depot, trip.tip or trip.depot} <= scenario.depot_by_id.keys():
                trips.append(trip._replace(stops=stops))
        return trips
