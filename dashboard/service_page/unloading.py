"""The step's question of where waste is unloaded, with the map on which to point at it."""

import streamlit as st

from dashboard.service_page.state import Service
from dashboard.widgets import maps
from dashboard.widgets.basics import bound, is_dark, marked
from plrp_core.edit.unloading import tips
from plrp_core.language import english, retold, tr
from plrp_core.language.phrases import listed
from plrp_core.views.maps.layers import scenario_layers
from plrp_core.views.maps.sketch import sketch_map, tool_layer
from plrp_core.views.text.escape import for_markdown
from plrp_core.views.text.wording import menu_name, place_name

PLACES = {"depots": english("At the depots"), "tip": english("At a landfill or plant")}
PASTE = english("Or paste its coordinates")


def show(service: Service) -> None:
    scenario, at_tip = service.scenario, service.at_tip
    title = tr(":primary[:material/move_to_inbox:] Where waste is unloaded")
    st.subheader(marked(title, not tips(scenario)), anchor=False)
    st.segmented_control(
        tr("Where waste is unloaded"),
        PLACES,
        required=True,
        format_func=lambda place: retold(PLACES[place]),
        label_visibility="collapsed",
        width="stretch",
        **bound(
            "service_unloading",
            "tip" if at_tip else "depots",
            lambda place: service.choose_unloading(place == "tip"),
        ),
    )
    # What comes and goes has a container, so that the map keeps its place and with it its zoom.
    with st.container(key="service_site", gap="xsmall"):
        if at_tip:
            _show_boxes(service)
        st.caption(_outcome(service))
    tool = tool_layer("place", tr("Click where it is.")) if at_tip else tool_layer("look")
    tiles = service.workspace.tiles
    with st.container(key="stage"):
        maps.show_sketch(
            sketch_map(service.editor.frame, streets_of=scenario, tiles=tiles, dark=is_dark()),
            [*scenario_layers(scenario), tool],
            key="service_map",
            on_gesture=service.take_gesture,
        )


def _show_boxes(service: Service) -> None:
    scenario = service.scenario
    tip = service.editor.said.unloading.tip_in(scenario)
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        if names := {site.id: menu_name(site) for site in scenario.depots}:
            st.selectbox(
                tr("One of the sites"),
                names,
                index=None,
                required=True,
                format_func=names.__getitem__,
                placeholder=tr("One of the sites"),
                label_visibility="collapsed",
                **bound("service_site_id", tip and tip.id, service.choose_tip),
            )
        st.text_input(
            retold(PASTE),
            placeholder=retold(PASTE),
            label_visibility="collapsed",
            **bound("service_point", "", service.paste_tip),
        )


def _outcome(service: Service) -> str:
    if sites := tips(service.scenario):
        names = listed(map(place_name, sites), 3)
        return for_markdown(tr("Trucks set out from a garage, and unload at {sites}.", sites=names))
    return tr("Each truck unloads at the depot that it sets out from.")
