"""Proofs that no plan exists, each found before any search."""

from collections.abc import Callable, Iterator
from math import inf
from typing import NamedTuple

from plrp_core.language import english
from plrp_core.language.phrases import counted, listed
from plrp_core.model.bounds import fullest_visit, joint_room, peak_load
from plrp_core.model.patterns import list_days
from plrp_core.model.places import Role
from plrp_core.model.scenario import SLACK, Pickup, Scenario
from plrp_core.model.trucks import Kind
from plrp_core.model.wastes import Stream, stream_label


class Finding(NamedTuple):
    text: str
    pickup: Pickup | None = None
    """The one at fault, if there is one."""
    limits: tuple[str, ...] = ()
    """The settings that it runs into."""


Proof = Callable[[Scenario], Iterator[Finding]]


def no_depot(scenario: Scenario) -> Iterator[Finding]:
    if not scenario.depots:
        yield Finding(english("There is no depot."))
    elif not scenario.usable_depots:
        yield Finding(english("There is no depot to use: every one is marked closed."))


def no_garage(scenario: Scenario) -> Iterator[Finding]:
    if not scenario.garages:
        yield Finding(english("There is nowhere to keep trucks: every usable site is only a tip."))


def no_tip(scenario: Scenario) -> Iterator[Finding]:
    if stranded := stranded_streams(scenario):
        wastes = " or ".join(map(stream_label, stranded))
        yield Finding(
            english(
                "There is nowhere to unload {wastes} waste: no usable site accepts it.",
                wastes=wastes,
            )
        )


def stranded_streams(scenario: Scenario) -> list[Stream]:
    sites = scenario.usable_depots
    return [stream for stream in scenario.streams if not any(s.takes(stream) for s in sites)]


def no_way_to_unload(scenario: Scenario) -> Iterator[Finding]:
    """Of the streams that some site accepts."""
    garages = [garage for garage in scenario.garages if scenario.truck_limit(garage)]
    stranded = stranded_streams(scenario) if scenario.garages else scenario.streams
    if cut_off := [
        stream
        for stream in scenario.streams
        if stream not in stranded and not any(scenario.tips_for(g, stream) for g in garages)
    ]:
        yield Finding(
            english(
                "No truck can unload {wastes} waste: the sites that accept it have no trucks, "
                "and no other site's may unload there.",
                wastes=listed(map(stream_label, cut_off)),
            )
        )


def too_little_capacity(scenario: Scenario) -> Iterator[Finding]:
    def room(stream: Stream | None) -> float:
        return sum(scenario.capacity(site, stream) for site in scenario.usable_depots)

    return _shortfall(scenario, english("depot capacity"), ("depot_capacity",), room)


def too_little_of_both(scenario: Scenario) -> Iterator[Finding]:
    """Some depots lack room, and the others trucks."""
    return _shortfall(
        scenario,
        english("depot capacity and fleet"),
        ("depot_capacity", "trucks_per_depot"),
        lambda stream: joint_room(scenario, scenario.usable_depots, stream),
    )


def without_kind(scenario: Scenario) -> Iterator[Finding]:
    for pickup in scenario.pickups.values():
        if _existing_kinds(scenario, pickup):
            continue
        named = pickup.customer.truck_kinds
        if allowed := [kind.name for kind in scenario.kinds_for(pickup)]:
            cause = english("the count of {names} is 0", names=listed(allowed))
        elif named and scenario.kind_by_name.keys().isdisjoint(named):
            cause = english(
                "only {names} can reach it, and the fleet has no such kind", names=listed(named)
            )
        else:
            cause = (
                english("no kind that can reach it carries that stream")
                if named
                else english("no kind carries that stream")
            )
        yield Finding(
            english("{pickup} has no truck: {cause}.", pickup=describe(pickup), cause=cause), pickup
        )


def _existing_kinds(scenario: Scenario, pickup: Pickup) -> list[Kind]:
    return [kind for kind in scenario.kinds_for(pickup) if kind.count]


def _roomy_kinds(scenario: Scenario, pickup: Pickup) -> list[Kind]:
    """Those that hold its fullest visit or, if none does, all."""
    kinds, litres = _existing_kinds(scenario, pickup), fullest_visit(pickup) * pickup.load
    return [k for k in kinds if litres <= min(k.litres, k.litres_a_day) + SLACK] or kinds


def lifting_kinds(scenario: Scenario, pickup: Pickup) -> list[Kind]:
    """Of the roomy ones, those that also bear its weight or, if none does, all."""
    kinds, kg = _roomy_kinds(scenario, pickup), fullest_visit(pickup) * pickup.weight
    return [kind for kind in kinds if kg <= kind.kg + SLACK] or kinds


def too_big_for_trucks(scenario: Scenario) -> Iterator[Finding]:
    def room(pickup: Pickup) -> float:
        kinds = _existing_kinds(scenario, pickup)
        return max((min(kind.litres, kind.litres_a_day) for kind in kinds), default=inf)

    holder = (
        english("any truck that may collect it holds")
        if scenario.trucks
        else english("a truck holds")
    )
    return _oversized(scenario, holder, "truck_capacity", room)


def too_heavy_for_trucks(scenario: Scenario) -> Iterator[Finding]:
    def room(pickup: Pickup) -> float:
        return max((kind.kg for kind in _roomy_kinds(scenario, pickup)), default=inf)

    holder = (
        english("any truck that may collect it bears")
        if scenario.trucks
        else english("a truck's payload")
    )
    if any(kind.kg < inf for kind in scenario.kinds):
        yield from _oversized(scenario, holder, "payload", room)


def too_big_for_depots(scenario: Scenario) -> Iterator[Finding]:
    reached = [
        site
        for site in scenario.usable_depots
        if scenario.truck_limit(site) or site.role is Role.TIP or scenario.settings.shared_tipping
    ]
    rooms = {
        stream: max((scenario.capacity(s, stream) for s in reached if s.takes(stream)), default=inf)
        for stream in scenario.streams
    }
    return _oversized(
        scenario, english("any depot takes"), "depot_capacity", lambda pickup: rooms[pickup.stream]
    )


def without_pattern(scenario: Scenario) -> Iterator[Finding]:
    for pickup in scenario.pickups.values():
        if pickup.patterns:
            continue
        customer = pickup.customer
        days = list_days(scenario.allowed_days(customer), scenario.horizon) or "none"
        needs = english("needs {visits}", visits=counted(pickup.visits, "visit"))
        if customer.fixed_days:
            needs = english("is fixed to {days}", days=list_days(customer.fixed_days))
        elif customer.demand is None and pickup.visits in (2, 3):
            needs = english("{needs}, never on days in a row", needs=needs)
        yield Finding(
            english(
                "{pickup} {needs}, and no such pattern fits the working days on which it may be "
                "visited ({days}).",
                pickup=describe(pickup),
                needs=needs,
                days=days,
            ),
            pickup,
        )


def _shortfall(
    scenario: Scenario,
    limit: str,
    settings: tuple[str, ...],
    room_for: Callable[[Stream | None], float],
) -> Iterator[Finding]:
    """The first shortfall on a busiest day; later ones would restate it."""
    for stream in (None, *scenario.streams):
        (load, days), room = peak_load(scenario, stream), room_for(stream)
        if load > room + SLACK:
            waste = english("{stream} waste", stream=stream_label(stream)) if stream else "waste"
            yield Finding(
                english(
                    "Too little {limit}: at least {load:,.0f} {unit} of {waste} a day must be "
                    "collected on {days}, and all usable depots together manage {room:,.0f}, which "
                    "is {lack:,.1f} {unit} short.",
                    limit=limit,
                    load=load,
                    unit=scenario.volume_unit,
                    waste=waste,
                    days=list_days(days, scenario.horizon),
                    room=room,
                    lack=load - room,
                ),
                limits=settings,
            )
            return


def _oversized(
    scenario: Scenario, holder: str, limit: str, room_for: Callable[[Pickup], float]
) -> Iterator[Finding]:
    by_weight = limit == "payload"
    unit = "kg" if by_weight else scenario.volume_unit
    for pickup in scenario.pickups.values():
        portion, room = fullest_visit(pickup), room_for(pickup)
        if (amount := portion * (pickup.weight if by_weight else pickup.load)) > room + SLACK:
            visit = english("a visit") if portion == 1 else english("at its fullest visit")
            yield Finding(
                english(
                    "{pickup} is {amount:,.1f} {unit} {visit}, {excess:,.1f} more than "
                    "{holder} ({room:,.1f}).",
                    pickup=describe(pickup),
                    amount=amount,
                    unit=unit,
                    visit=visit,
                    excess=amount - room,
                    holder=holder,
                    room=room,
                ),
                pickup,
                (limit,),
            )


def describe(pickup: Pickup) -> str:
    return english(
        "{label}: its {stream} pickup",
        label=pickup.customer.label,
        stream=stream_label(pickup.stream),
    )
