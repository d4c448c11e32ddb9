"""What plan files of format 1 did not record: the routes' weights."""

from collections.abc import Collection
from dataclasses import replace

from plrp_core.model.costs import collected
from plrp_core.model.plan import Plan


def give_weights(records: object) -> set[int]:
    """Put 0 in each route that has no weight, so that it can be read, and return their indices.

    Records of another shape are left for the decoder to name.
    """
    unweighed = set()
    for index, record in enumerate(records if isinstance(records, list) else ()):
        if isinstance(record, dict) and record.get("weight") is None:
            record["weight"] = 0.0
            unweighed.add(index)
    return unweighed


def weighed(plan: Plan, unweighed: Collection[int]) -> Plan:
    """With those routes' true weights. One with an unknown stop is left for the rule check."""
    scenario, routes = plan.scenario, list(plan.routes)
    for index in unweighed:
        route = routes[index]
        if all((stop, route.stream) in scenario.pickups for stop in route.stops):
            routes[index] = replace(
                route, weight=collected(scenario, route, plan.collection_days).kg
            )
    return replace(plan, routes=tuple(routes))
