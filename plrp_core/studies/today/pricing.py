"""Today's routes as a plan. What their table leaves open is filled in as cheaply as it can be."""

import math
import threading
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

from plrp_core.diagnosis.reach import break_outside_shift
from plrp_core.effort import Progress, available_cores
from plrp_core.errors import InputError, NoPlanFoundError
from plrp_core.language import english, joined
from plrp_core.language.phrases import counted, listed
from plrp_core.model.check import broken_by_trucks
from plrp_core.model.costs import Days, Trip, build_plan, trip_of
from plrp_core.model.plan import Plan, Run, collection_days
from plrp_core.model.scenario import Scenario
from plrp_core.replanning.trips import driven
from plrp_core.solve import warm_up
from plrp_core.studies.today.kinds import cheapest_kinds
from plrp_core.studies.today.rounds import Round, has_today, rounds_of
from plrp_core.studies.today.sites import cheapest_week, sites_for
from plrp_core.studies.today.tours import shortest_order
from plrp_core.studies.today.work import Choice, Sites, Work, Workshop, packed, parts
from plrp_core.travel.roads.tracing import traced


def today(
    scenario: Scenario,
    *,
    on_progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
) -> Plan:
    """Price the routes that the customer table says are driven now.

    An order, depot, days, truck or tipping that it does not give is chosen to cost least, and
    told in `run.filled_in`. The plan may break rules, which `broken_rules` lists. Its
    scenario has no `reserve`, which only new plans leave free.
    """
    if not has_today(scenario):
        raise InputError(
            "No customer has a route of today. Give the customer table a column `route`, or name "
            "the one that it has with --column route=HEADER."
        )
    if missed := next(break_outside_shift(scenario), None):
        advice = english("For a break in mid-shift, set break_from and break_until to none.")
        raise InputError(joined(" ", [missed.text, advice]))
    scenario = with_reserve(scenario, 0.0)
    orderer = Orderer(scenario, on_progress, cancel)
    workshop = Workshop(scenario, rounds_of(scenario))
    unordered = [each for each in workshop.rounds if not each.ordered]
    for each, stops in zip(
        unordered, orderer.run([_whole(workshop, r) for r in unordered]), strict=True
    ):
        workshop.orders[each] = {stop: place for place, stop in enumerate(stops)}
    orderer.report(english("Choosing today's depots and days"))
    workshop.kinds |= cheapest_kinds(workshop, partial(_whole, workshop))
    works = _works(workshop, cheapest_week(workshop).chosen, orderer)
    plan = build_plan(scenario, _on_trucks(scenario, works), Run(method="today", seed=0, seconds=0))
    run = replace(plan.run, filled_in=tuple(_filled_in(workshop.rounds, works, plan)))
    return traced(replace(plan, run=run), orderer.on_progress, orderer.cancel)


def with_reserve(scenario: Scenario, reserve: float) -> Scenario:
    if reserve == scenario.settings.reserve:
        return scenario
    return replace(scenario, settings=replace(scenario.settings, reserve=reserve))


class Orderer:
    """Finds the shortest order of many trips, side by side and each only once."""

    def __init__(
        self,
        scenario: Scenario,
        on_progress: Callable[[Progress], object] | None,
        cancel: threading.Event | None,
    ) -> None:
        self.scenario, self.cancel = scenario, cancel or threading.Event()
        self.on_progress = on_progress or (lambda progress: None)
        self._found: dict[object, tuple[str, ...]] = {}

    def report(self, stage: str, fraction: float = 0.0) -> None:
        """Half an ordering would make today look bad, so a stop leaves no plan."""
        if self.cancel.is_set():
            raise NoPlanFoundError("Stopped before today's routes were priced.")
        self.on_progress(Progress(stage=stage, fraction=fraction, seconds=0, best_cost=None))

    def run(self, trips: Sequence[tuple[Trip, Days]]) -> list[tuple[str, ...]]:
        keys = [
            (trip.stream, trip.depot, trip.tip, trip.kind, frozenset(self._loads(trip, days)))
            for trip, days in trips
        ]
        if new := {k: pair for k, pair in zip(keys, trips, strict=True) if k not in self._found}:
            self.report(english("Compiling the search"))
            warm_up()
            with ThreadPoolExecutor(available_cores()) as pool:
                orders = pool.map(self._order, new.values())
                for done, (key, order) in enumerate(zip(new, orders, strict=True), 1):
                    self._found[key] = order
                    self.report(english("Putting stops in their shortest order"), done / len(new))
        return [self._found[key] for key in keys]

    def _order(self, job: tuple[Trip, Days]) -> tuple[str, ...]:
        return shortest_order(self.scenario, *job, self.cancel)

    def _loads(self, trip: Trip, days: Days) -> Iterator[tuple[str, float]]:
        for stop in trip.stops:
            key = stop, trip.stream
            yield stop, self.scenario.pickups[key].load_on(days[key], trip.day).litres


def _whole(workshop: Workshop, round_: Round) -> tuple[Trip, Days]:
    """All its stops as one trip from the nearest sites, to order them before sites are chosen."""
    scenario, days = workshop.scenario, workshop.days(round_, round_.patterns[0])
    stops = tuple(dict.fromkeys(entry.stop for entry in round_.entries))
    here = scenario.customer_by_id[stops[0]].point

    def km(sites: Sites) -> float:
        return math.fsum(scenario.travel.leg(scenario.depot_by_id[s].point, here).km for s in sites)

    choice = Choice(round_.patterns[0], min(sites_for(scenario, round_), key=km))
    trip = workshop.trips(round_, choice)[0]._replace(stops=stops)
    return trip, {key: own if trip.day in own else (trip.day,) for key, own in days.items()}


def _works(workshop: Workshop, chosen: dict[Round, Choice], orderer: Orderer) -> list[Work]:
    """Each round's days, ordered once more now that their sites and loads are known."""
    trips = [(r, trip) for r in workshop.rounds for trip in workshop.trips(r, chosen[r])]
    days = collection_days(trip for _, trip in trips)
    orders = iter(orderer.run([(trip, days) for each, trip in trips if not each.ordered]))
    works = []
    for each, trip in trips:
        ways = [trip.stops] if each.ordered else [trip.stops, (order := next(orders)), order[::-1]]
        measured = (workshop.work(trip._replace(stops=stops), days) for stops in ways)
        works.append(min(measured, key=lambda work: (work.cost, work.minutes)))
    return works


def _on_trucks(scenario: Scenario, works: Sequence[Work]) -> Iterator[Trip]:
    fleet_days = defaultdict(list)
    for work in works:
        fleet_days[work.trips[0][:3]].append(work)
    days = collection_days(trip for work in works for trip in work.trips)
    for own in fleet_days.values():
        trucks = _drivable(scenario, packed(scenario, own, hard=True), days)
        trucks.sort(key=lambda truck: (len(name := str(truck[0].trips[0].truck)), name))
        for number, truck in enumerate(trucks):
            yield from (trip._replace(truck=number) for work in truck for trip in work.trips)


def _drivable(scenario: Scenario, trucks: list[list[Work]], days: Days) -> list[list[Work]]:
    """Packing adds up minutes, and knows no times of day and no other limit on a truck's day.

    So the rounds of each truck that it overtaxes go one by one wherever they can be driven.
    """

    def fits(truck: Sequence[Work]) -> bool:
        trips = (trip._replace(truck=1) for work in truck for trip in work.trips)
        return not broken_by_trucks(scenario, driven(scenario, trips, days))

    kept: list[list[Work]] = []
    loose: list[Work] = []
    for truck in trucks:
        if truck[0].trips[0].truck or fits(truck):
            kept.append(truck)
        else:
            loose += (part for work in truck for part in ([work] if fits([work]) else parts(work)))
    for work in loose:
        first = work.trips[0]
        hosts = (t for t in kept if not t[0].trips[0].truck and t[0].trips[0].kind == first.kind)
        places = ((truck, at) for truck in hosts for at in range(len(truck) + 1))
        if place := next(((t, at) for t, at in places if fits([*t[:at], work, *t[at:]])), None):
            place[0].insert(place[1], work)
        else:
            kept.append([work])
    return kept


def _shares_trucks(works: Sequence[Work], plan: Plan) -> bool:
    trucks = {trip_of(route)[:4]: route.truck for route in plan.routes}
    return any(len({trucks[trip[:4]] for trip in work.trips}) > 1 for work in works)


def _filled_in(rounds: Sequence[Round], works: Sequence[Work], plan: Plan) -> Iterator[str]:
    scenario = plan.scenario
    gaps: dict[str, Callable[[Round], object]] = {
        english("order"): lambda each: not each.ordered,
        english("days"): lambda each: len(each.patterns) > 1,
        english("depot"): lambda each: not each.depot and len(scenario.garages) > 1,
        english("tip"): lambda each: not each.tip and scenario.has_tips,
        english("truck"): lambda each: not each.truck and scenario.settings.most_trips > 1,
        english("kind of truck"): lambda each: not each.kind and len(scenario.kind_names) > 1,
    }
    names = len({each.name for each in rounds})
    counts = {what: len({r.name for r in rounds if lacks(r)}) for what, lacks in gaps.items()}
    if open_ := [
        what
        if count == names
        else english(
            "{what} (for {count:,} of {routes:,} routes)", what=what, count=count, routes=names
        )
        for what, count in counts.items()
        if count
    ]:
        yield (
            english(
                "The table does not give today’s {open}. The cheapest that could be found is "
                "assumed, so today may well cost more.",
                open=listed(open_),
            )
        )
    if extra := len(plan.routes) - len(works):
        yield (
            english(
                "Today’s routes hold more than a truck, so they are taken to unload between "
                "stops, {times} in all, where that costs least.",
                times=counted(extra, "time"),
            )
        )
        if _shares_trucks(works, plan):
            yield english("Some routes are taken to be shared among several trucks.")
        if any(customer.assumed for customer in scenario.customers):
            yield english("That rests on assumed volumes: with less waste, there is less to save.")
    if len(scenario.streams) > 1 and len({(r.name, r.stream) for r in rounds}) > names:
        yield english("Where a route of today serves several streams, each has a truck of its own.")
    if left := sum(not customer.today for customer in scenario.customers):
        yield english(
            "Today’s cost leaves out {customers} on no route.", customers=counted(left, "customer")
        )
