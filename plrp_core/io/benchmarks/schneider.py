"""Schneider and Löffler's location-routing (LRP) instances, in JSON."""

import re
from dataclasses import dataclass, replace

import msgspec

from plrp_core.errors import InputError
from plrp_core.io.benchmarks.lines import distance_only
from plrp_core.io.limits import MOST_CUSTOMERS, MOST_DEPOTS
from plrp_core.language.nouns import inflected
from plrp_core.model.places import Customer, Demand, Depot
from plrp_core.model.scenario import Scenario
from plrp_core.travel.straight import Rounding

_OPENING = re.compile(r"\s*\{")
_OWN_KEYS = tuple(re.compile(rf'"{key}"\s*:') for key in ("vehicle_capacity", "vehicle_costs"))
_OWN_CUSTOMER = re.compile(r'"customers"\s*:\s*\[\s*\{\s*"demand"\s*:[^,]*,\s*"index"\s*:')


@dataclass
class _Customer:
    index: int
    x: float
    y: float
    demand: float


@dataclass
class _Depot:
    index: int
    x: float
    y: float
    capacity: float
    costs: float


@dataclass
class _Instance:
    customers: list[_Customer]
    depots: list[_Depot]
    vehicle_capacity: float
    vehicle_costs: float


def opens_so(text: str) -> bool:
    """The published files sort their keys, so only the customers show in a long one's opening."""
    return bool(_OPENING.match(text)) and bool(
        _OWN_CUSTOMER.search(text) or all(key.search(text) for key in _OWN_KEYS)
    )


def parse(text: str) -> Scenario:
    try:
        stated = msgspec.json.decode(text, type=_Instance, strict=False)
    except (msgspec.DecodeError, RecursionError) as error:
        raise InputError("{detail}.", detail=str(error)) from error
    for what, places, most in (
        (inflected("customer"), stated.customers, MOST_CUSTOMERS),
        (inflected("depot"), stated.depots, MOST_DEPOTS),
    ):
        if not 1 <= len(places) <= most:
            raise InputError(
                "it must have from 1 to {most:,} {what}, not {count:,}.",
                most=most,
                what=what,
                count=len(places),
            )
    return Scenario(
        tuple(
            Customer(str(c.index), x=c.x, y=c.y, demand=Demand(c.demand)) for c in stated.customers
        ),
        tuple(
            Depot(str(d.index), x=d.x, y=d.y, capacity=d.capacity, opening_cost=d.costs)
            for d in stated.depots
        ),
        replace(distance_only(stated.vehicle_capacity), route_cost=stated.vehicle_costs),
        horizon=1,
        rounding=Rounding.HUNDREDTHS_UP,
    )
