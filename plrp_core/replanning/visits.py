"""Customers that stand for a part of another, to give the search a part of a scenario."""

from collections.abc import Collection
from dataclasses import replace

from plrp_core.model.pickups import Pickup
from plrp_core.model.places import Customer, Demand
from plrp_core.model.scenario import Scenario
from plrp_core.model.wastes import Stream


def with_streams(
    scenario: Scenario, customer: Customer, streams: Collection[Stream], scale: float = 1.0
) -> Customer:
    """With only its wastes of these streams, times `scale`."""
    table = scenario.waste_by_name
    volumes = {
        name: litres * scale if table[name].stream in streams else 0.0
        for name, litres in customer.volumes.items()
    }
    return customer.having(**volumes, assumed=())


def one_visit(scenario: Scenario, pickup: Pickup, day: int, load: float) -> Customer:
    """With only this pickup, which is visited once, on that day and for so many litres."""
    customer = pickup.customer
    if customer.demand:
        demand = Demand(load, ((day,),))
        return replace(customer, demand=demand, service_minutes=pickup.service_minutes)
    scaled = with_streams(
        scenario, customer, {pickup.stream}, load / (pickup.load.litres * pickup.visits)
    )
    return replace(scaled, fixed_days=(day,), service_minutes=pickup.service_minutes)
