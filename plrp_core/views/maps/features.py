"""Customers, sites, territories and routes as the GeoJSON features that assets/drawing.js draws.

Each has a `kind`, and a `text` whose lines make its tooltip.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import pairwise
from statistics import fmean
from typing import Any

import shapely

from plrp_core.language.phrases import counted
from plrp_core.model.places import Customer, Depot, Role
from plrp_core.model.plan import Plan, Route
from plrp_core.model.scenario import Scenario
from plrp_core.travel.interface import Point
from plrp_core.views.maps.selection import fill_band
from plrp_core.views.text.details import customer_details, route_details

Feature = dict[str, Any]

DECIMALS = 6
"""A tenth of a metre in degrees."""
CELLS_ACROSS = 40


def feature(geometry: str, coordinates: object, **properties: object) -> Feature:
    return {
        "type": "Feature",
        "geometry": {"type": geometry, "coordinates": coordinates},
        "properties": properties,
    }


def customer_feature(scenario: Scenario, customer: Customer, plan: Plan | None) -> Feature:
    return feature(
        "Point",
        _rounded(customer.point),
        kind="customer",
        id=customer.id,
        wastes=list(customer.volumes),
        text=customer_details(scenario, customer, plan),
    )


def cluster_features(customers: Sequence[Customer]) -> list[Feature]:
    """One circle for each square of a grid that holds customers."""
    points = [customer.point for customer in customers]
    side = max(max(axis) - min(axis) for axis in zip(*points, strict=True)) / CELLS_ACROSS or 1.0
    cells = defaultdict(list)
    for east, north in points:
        cells[east // side, north // side].append((east, north))
    largest = max(map(len, cells.values()))
    return [
        feature(
            "Point",
            _rounded(_middle(cell)),
            kind="cluster",
            count=len(cell),
            size=round(math.sqrt(len(cell) / largest), 2),
            text=[counted(len(cell), "customer")],
        )
        for cell in cells.values()
    ]


def depot_feature(depot: Depot, state: str, text: list[str]) -> Feature:
    """`state` is "open", "unused" or "closed"."""
    point, tip = _rounded(depot.point), depot.role is Role.TIP
    return feature("Point", point, kind="depot", id=depot.id, state=state, tip=tip, text=text)


def area_feature(depot: str, shape: shapely.MultiPolygon) -> Feature:
    rings = ((polygon.exterior, *polygon.interiors) for polygon in shape.geoms)
    polygons = [[list(map(_rounded, ring.coords)) for ring in own] for own in rings]
    return feature("MultiPolygon", polygons, kind="area", id=depot)


def route_feature(plan: Plan, index: int, drawn: Collection[str]) -> Feature:
    """The whole drive. `drawn` holds the ids of the customers that are on the map.

    A call is a stop, or a site before or after the stops. `turns` has each call's index in the
    line, unless the line runs straight from one to the next.
    """
    route, travel = plan.routes[index], plan.scenario.travel
    calls = plan.points(route)
    line, turns = list(travel.line(calls)), None
    if line != calls:
        line, turns = line[:1], [0]
        for ends in pairwise(calls):
            line += travel.line(ends)[1:]
            turns.append(len(line) - 1)
    return feature(
        "LineString",
        [_rounded(point) for point in line],
        **_route_properties(plan, index, drawn),
        calls=len(route.stops),
        turns=turns,
        seconds=_timetable(plan, route, calls),
    )


def spoke_feature(plan: Plan, index: int, drawn: Collection[str]) -> Feature:
    """The route as one line, from its depot to the middle of its stops."""
    scenario, route = plan.scenario, plan.routes[index]
    ends = [_rounded(scenario.depot_by_id[route.depot].point), _rounded(middle_of(plan, [route]))]
    return feature("LineString", ends, **_route_properties(plan, index, drawn))


def middle_of(plan: Plan, routes: Sequence[Route]) -> Point:
    customer = plan.scenario.customer_by_id
    return _middle([customer[stop].point for route in routes for stop in route.stops])


def _route_properties(plan: Plan, index: int, drawn: Collection[str]) -> dict[str, Any]:
    route = plan.routes[index]
    return {
        "kind": "route",
        "id": str(index),
        **{name: getattr(route, name) for name in ("day", "stream", "depot", "truck")},
        "tip": route.unloads_at,
        "fill": fill_band(plan, route),
        "km": round(route.distance, 2),
        "litres": round(route.load),
        # All or none, since the map numbers them.
        "stops": route.stops if all(stop in drawn for stop in route.stops) else (),
        "text": route_details(plan, index),
    }


def _timetable(plan: Plan, route: Route, calls: Sequence[Point]) -> list[int]:
    """The second of the shift at which it starts, then those of each drive and each stand."""
    drives = [plan.scenario.travel.leg(*ends).minutes for ends in pairwise(calls)]
    end, home = route.end, drives[len(route.stops) + 1 :]
    arrivals = [*route.arrivals, plan.unloading_time(route), *(end for _ in home)]
    moments = [at for due, drive in zip(arrivals, drives, strict=True) for at in (due - drive, due)]
    seconds = [0, *(round(60 * minutes) for minutes in (*moments, end))]
    return [max(0, later - earlier) for earlier, later in pairwise(seconds)]


def _middle(points: Sequence[Point]) -> Point:
    return fmean(east for east, _ in points), fmean(north for _, north in points)


def _rounded(point: Point) -> Point:
    return round(float(point[0]), DECIMALS), round(float(point[1]), DECIMALS)
