"""Rings around chosen customers, to lay over any map."""

from collections.abc import Iterable, Mapping
from itertools import cycle

import folium

from plrp_core.model.scenario import Scenario
from plrp_core.travel.interface import Point
from plrp_core.views.maps.base_map import script_group
from plrp_core.views.maps.drawing import Drawing
from plrp_core.views.maps.features import Feature, rounded
from plrp_core.views.palette import Palette, palette


def marks_layer(scenario: Scenario, kinds: Mapping[str, Iterable[str]]) -> folium.FeatureGroup:
    """`kinds` has customers' ids by the label of their key."""
    customer = scenario.customer_by_id
    points = {label: [customer[id_].point for id_ in ids] for label, ids in kinds.items()}
    return script_group("drawOver", vars(Drawing(layers={"ring": ring_features(points)})))


def ring_features(kinds: Mapping[str, list[Point]]) -> list[Feature]:
    """A kind keeps its colour whether or not those before it have any points."""
    colours = cycle(zip(_colours(palette(False)), _colours(palette(True)), strict=True))
    return [
        {"label": label, "light": light, "dark": dark, "points": list(map(rounded, points))}
        for (label, points), (light, dark) in zip(kinds.items(), colours, strict=False)
        if points
    ]


def _colours(colours: Palette) -> tuple[str, ...]:
    return colours.accent, colours.ink, *colours.series[::2]
