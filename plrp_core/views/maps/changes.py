"""The customers whose collection changes, ringed on the map of the new plan's places."""

from dataclasses import replace

import folium

from plrp_core.language import current, retold, tr
from plrp_core.language.phrases import number
from plrp_core.model.scenario import with_only
from plrp_core.replanning.changes import KINDS, Difference
from plrp_core.views.maps.base_map import Tiles, base_map
from plrp_core.views.maps.layers import as_group, scenario_drawing
from plrp_core.views.maps.legend import Key
from plrp_core.views.maps.marks import marks_layer
from plrp_core.views.palette import palette


def change_layers(difference: Difference) -> list[folium.FeatureGroup]:
    """A customer that only the old plan has is ringed where it stood."""
    old, new = difference.old.scenario, difference.new.scenario
    gone = [c for c in old.customers if c.id not in new.customer_by_id]
    kinds = {
        f"{retold(KINDS[k])} ({number(len(ids))})": ids for k, ids in difference.customers().items()
    }
    opened = with_only(new, difference.new.open_depots)
    shown = replace(opened, depots=opened.usable_depots)
    drawing = scenario_drawing(shown)
    for theme, wastes in drawing.wastes.items():  # Colour is for the rings alone.
        wastes.update(dict.fromkeys(wastes, palette(theme == "dark").muted))
    return [
        as_group(replace(drawing, legend={tr("Depots"): [Key("open", tr("Open depot"))]})),
        marks_layer(new, kinds, gone),
    ]


def change_page(difference: Difference, tiles: Tiles | None = None, *, dark: bool = False) -> str:
    """For a frame."""
    page = base_map(difference.new.scenario, tiles=tiles, dark=dark)
    for layer in change_layers(difference):
        page.add_child(layer)
    figure = page.get_root()
    assert isinstance(figure, folium.Figure)
    figure.title = tr("Who is affected")
    return str(figure.render()).replace("<html>", f'<html lang="{current().tag}">', 1)
