"""Two plans on two maps that move together, as one page that needs no internet."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import cycle

import shapely

from plrp_core.language import current, tr, tr_n
from plrp_core.language.phrases import counted
from plrp_core.model.plan import Plan
from plrp_core.studies.compare.catchments import main_depots, moved
from plrp_core.travel.interface import Point
from plrp_core.views.looks import stream_looks
from plrp_core.views.maps import page_files
from plrp_core.views.maps.base_map import Tiles, backdrop
from plrp_core.views.maps.features import DECIMALS
from plrp_core.views.maps.layers import MOST_CUSTOMERS, MOST_LINE_POINTS
from plrp_core.views.maps.territories import territories
from plrp_core.views.palette import palette
from plrp_core.views.text.details import depot_details, route_details
from plrp_core.views.text.escape import for_script
from plrp_core.views.text.tables import routes_by_depot
from plrp_core.views.text.wording import place_name, short_day, stream_name

PAGE = """<!doctype html>
<html lang="{language}"><head><meta charset="utf-8"><title>{title}</title>
<style>{style}</style></head>
<body class="plrp-pair"><script>{script}</script><script>plrp.sideBySide({scene});</script></body>
</html>"""


def side_by_side(
    plans: Sequence[tuple[str, Plan]], *, tiles: Tiles | None = None, dark: bool = False
) -> str:
    """The page for an iframe, from two titles with their plans. It has its own day and stream."""
    (_, left), (_, right) = plans
    depots = dict.fromkeys((*left.open_depots, *right.open_depots))
    colours = dict(zip(depots, cycle(palette(dark).series)))
    # The maps are coloured by the sort of site that more customers change.
    tips = len(moved(left, right, tips=True)) > len(moved(left, right))
    changed = moved(left, right, tips=tips)
    longest = max(left.scenario, right.scenario, key=lambda scenario: scenario.horizon)
    streams = {s: stream_name(p.scenario, s) for _, p in plans for s in p.scenario.streams}
    scene = {
        "days": [(day, short_day(longest, day)) for day in longest.days],
        "streams": list(streams.items()),
        "together": left.scenario.geographic == right.scenario.geographic,
        "changed": _changing(len(changed), tips),
        "sides": [
            {"title": title, "backdrop": _backdrop(plan, tiles, dark)}
            | _side(plan, colours, changed, tips)
            for title, plan in plans
        ],
    }
    return PAGE.format(
        language=current().tag,
        title=tr("Two options side by side"),
        style=page_files.map_style() + page_files.own("comparison.css"),
        script=f"{page_files.map_script()}\n;{page_files.own('comparison.js')}",
        scene=for_script(scene),
    )


def _changing(count: int, tips: bool) -> str:
    who = counted(count, "customer")
    if tips:
        return tr_n("{customers} changes tip", "{customers} change tip", count, customers=who)
    return tr_n("{customers} changes depot", "{customers} change depot", count, customers=who)


def _backdrop(plan: Plan, tiles: Tiles | None, dark: bool) -> dict[str, object]:
    """Fitted to what is drawn, which leaves out the sites that are not used."""
    depots = tuple(map(plan.scenario.depot_by_id.__getitem__, plan.open_depots))
    return backdrop(replace(plan.scenario, depots=depots), tiles, dark)


def _side(
    plan: Plan, colours: Mapping[str, str], changed: set[str], tips: bool
) -> dict[str, object]:
    scenario, served = plan.scenario, routes_by_depot(plan)
    homes, unloaded = main_depots(plan), main_depots(plan, tips=True)
    lines = [plan.line(route) for route in plan.routes]
    light = len(homes) <= MOST_CUSTOMERS and sum(map(len, lines)) <= MOST_LINE_POINTS
    looks = stream_looks(scenario, palette(dark=False))
    names = {depot: place_name(scenario.depot_by_id[depot]) for depot in plan.open_depots}
    customers = (
        {
            "at": _latlng(customer.point),
            "colour": colours[(unloaded if tips else homes)[customer.id]],
            "changed": customer.id in changed,
            "text": [
                place_name(customer),
                tr("Served mostly from {depot}", depot=names[homes[customer.id]]),
                *[tr("Its waste goes mostly to {tip}", tip=names[unloaded[customer.id]])]
                * scenario.has_tips,
            ],
        }
        for customer in scenario.customers
        if customer.id in homes
    )
    routes = (
        {
            "line": list(map(_latlng, line)),
            "colour": colours[route.unloads_at if tips else route.depot],
            "day": route.day,
            "stream": route.stream,
            "dashes": looks[route.stream].dashes,
            "text": route_details(plan, index),
        }
        for index, (route, line) in enumerate(zip(plan.routes, lines, strict=True))
    )
    return {
        "catchments": [
            {"shape": shapely.geometry.mapping(shape), "colour": colours[depot]}
            for depot, shape in territories(plan, tips=tips).items()
        ],
        "depots": [
            {
                "at": _latlng(depot.point),
                "colour": colours[depot.id],
                "text": depot_details(plan, depot, served[depot.id]),
            }
            for depot in map(scenario.depot_by_id.__getitem__, plan.open_depots)
        ],
        "customers": list(customers) if light else [],
        "routes": list(routes) if light else [],
        "notice": ""
        if light
        else tr("Too large to draw in full, so only the catchments are shown."),
    }


def _latlng(point: Point) -> tuple[float, float]:
    return round(float(point[1]), DECIMALS), round(float(point[0]), DECIMALS)
