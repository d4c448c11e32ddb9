"""Prins, Prodhon and Wolfler Calvo's location-routing (LRP) instances."""

from collections.abc import Sequence
from dataclasses import replace

from plrp_core.io.benchmarks.lines import Line, distance_only, require_count
from plrp_core.language import english
from plrp_core.model.places import Customer, Demand, Depot
from plrp_core.model.scenario import Scenario
from plrp_core.travel.straight import Rounding


def parse(lines: Sequence[Line]) -> Scenario:
    """The format is one run of numbers, however they are spread over lines."""
    words = [Line(line.number, [word]) for line in lines for word in line.words]
    customers, depots = words[0].customer_count(0), words[1].depot_count(0)
    require_count(words, 5 + 3 * customers + 4 * depots, english("numbers"))
    rest = iter(words[2:])

    def take(count: int, what: str) -> list[float]:
        return [next(rest).real(0, what) for _ in range(count)]

    depot_points = [take(2, english("a depot's coordinate")) for _ in range(depots)]
    customer_points = [take(2, english("a customer's coordinate")) for _ in range(customers)]
    (truck_capacity,) = take(1, english("the truck capacity"))
    capacities = take(depots, english("a depot's capacity"))
    demands = take(customers, english("a demand"))
    opening_costs = take(depots, english("an opening cost"))
    (route_cost,) = take(1, english("the cost of a route"))
    unrounded = next(rest).whole(0, english("the rounding flag"), 0, 1)
    return Scenario(
        tuple(
            Customer(str(index + 1), x=x, y=y, demand=Demand(demands[index]))
            for index, (x, y) in enumerate(customer_points)
        ),
        tuple(
            Depot(f"D{i + 1}", x=x, y=y, capacity=capacities[i], opening_cost=opening_costs[i])
            for i, (x, y) in enumerate(depot_points)
        ),
        replace(distance_only(truck_capacity), route_cost=route_cost),
        horizon=1,
        rounding=Rounding.NONE if unrounded else Rounding.HUNDREDTHS_UP,
    )
