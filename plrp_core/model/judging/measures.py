"""What crews and planners see in a plan besides its cost: tangled routes and uneven days."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import Literal, NamedTuple

import numpy as np

from plrp_core.language import figure, tr
from plrp_core.language.phrases import number
from plrp_core.model.plan import Plan, Route
from plrp_core.model.scenario import Scenario
from plrp_core.travel.interface import Point


class Hours(NamedTuple):
    """Of the days on which a truck goes out."""

    shortest: float
    mean: float
    longest: float


class Fill(NamedTuple):
    """How full a truck is, by the limit that it is nearer to."""

    share: float
    by: Literal["volume", "weight"]


def fill(scenario: Scenario, route: Route) -> Fill:
    kind = scenario.kind(route.truck_kind, route.stream)
    volume, weight = route.load / kind.capacity.litres, route.weight / kind.capacity.kg
    return Fill(weight, "weight") if weight > volume else Fill(volume, "volume")


class Minutes(NamedTuple):
    """Of all trucks in a week."""

    driving: float
    at_stops: float
    unloading: float


def time_spent(plan: Plan) -> Minutes:
    scenario, routes = plan.scenario, plan.routes
    at_stops = sum(scenario.pickups[s, r.stream].service_minutes for r in routes for s in r.stops)
    unloading = sum(scenario.unload_minutes(scenario.depot_by_id[r.unloads_at]) for r in routes)
    return Minutes(sum(r.worked for r in routes) - at_stops - unloading, at_stops, unloading)


def truck_hours(plan: Plan) -> Hours:
    days = [sum(route.duration for route in shift) / 60 for shift in plan.shifts]
    return Hours(min(days), sum(days) / len(days), max(days))


def overlap(plan: Plan) -> float:
    """The share of stops that lie inside the convex hull of another route of their day and stream.

    A hull is that of a route's stops, without its depot, and its edge is not inside it.
    """
    points = {customer.id: customer.point for customer in plan.scenario.customers}
    groups = ((route.day, route.stream) for route in plan.routes)
    routes = [[points[stop] for stop in route.stops] for route in plan.routes]
    return covered_stops(groups, routes) / sum(map(len, routes))


def covered_stops(groups: Iterable[Hashable], routes: Iterable[list[Point]]) -> int:
    """How many stops lie inside the hull of another route of their group."""
    together: defaultdict[Hashable, list[list[Point]]] = defaultdict(list)
    for group, route in zip(groups, routes, strict=True):
        together[group].append(route)
    return sum(map(_covered_within, together.values()))


def measures(plan: Plan) -> dict[str, str]:
    """In words, by name: the spread of hours, the overlap, and the cost of any compactness."""
    settings, given = plan.scenario.settings, plan.run.compactness_cost
    shortest, mean, longest = (figure(hours, ",.1f") for hours in truck_hours(plan))
    spread = tr(
        "{shortest} to {longest} h, and {mean} on average",
        shortest=shortest,
        longest=longest,
        mean=mean,
    )
    found = {
        tr("A truck's day"): f"{mean} h" if shortest == longest else spread,
        tr("Overlap"): tr(
            "{overlap:.1%} of stops lie within another route's area", overlap=overlap(plan)
        ),
    }
    if settings.compactness:
        part = given / (plan.cost.running - given) if plan.cost.running > given else 0
        found[tr("Compactness")] = tr(
            "{currency} {given:,.2f} given, which is {part:.1%} of running cost; {compactness}% "
            "was allowed",
            currency=settings.currency,
            given=given,
            part=part,
            compactness=number(settings.compactness),
        )
    return found


def measure_sentences(plan: Plan) -> list[str]:
    return [
        tr("{measure}: {value}.", measure=name, value=text) for name, text in measures(plan).items()
    ]


def _covered_within(routes: Sequence[list[Point]]) -> int:
    owner = np.repeat(np.arange(len(routes)), list(map(len, routes)))
    stops = np.array([point for route in routes for point in route], np.float64)
    order = stops[:, 0].argsort()
    (east, north), owner = stops[order].T.copy(), owner[order]
    covered = np.zeros(len(stops), np.bool_)
    for index, route in enumerate(routes):
        x, y = np.array(_hull(route), np.float64).T[:, :, None]
        if len(x) > 3:
            near = np.arange(*east.searchsorted([x.min(), x.max()]))
            near = near[(y.min() < north[near]) & (north[near] < y.max()) & (owner[near] != index)]
            left = (x[1:] - x[:-1]) * (north[near] - y[:-1])
            covered[near] |= (left > (y[1:] - y[:-1]) * (east[near] - x[:-1])).all(axis=0)
    return int(covered.sum())


def _hull(points: list[Point]) -> list[Point]:
    """Anticlockwise and back to the first corner, by Andrew's monotone chain.

    Shapely would do, but every `plrp solve` would wait for it to load.
    """
    ordered, ring = sorted(set(points)), []
    for side in (ordered, ordered[::-1]):
        chain: list[Point] = []
        for x, y in side:
            while len(chain) > 1:
                (x0, y0), (x1, y1) = chain[-2], chain[-1]
                if (x1 - x0) * (y - y0) > (y1 - y0) * (x - x0):
                    break
                chain.pop()
            chain.append((x, y))
        ring += chain[:-1]
    return [*ring, ordered[0]]


def fleet_mix(plan: Plan) -> str:
    """Such as "3 diesel, 1 electric"."""
    owned = plan.trucks_by_kind
    return ", ".join(
        f"{number(owned[name])} {name}" for name in plan.scenario.kind_names if owned[name]
    )


def origin(plan: Plan) -> str:
    """Of a plan that no search made."""
    today = plan.run.method == "today"
    return tr("These are today’s routes") if today else tr("These routes were changed by hand")
