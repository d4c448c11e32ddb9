"""The map of the week, with its switches for day and stream."""

from dataclasses import replace
from typing import Any

import folium
import streamlit as st
from streamlit_folium import st_folium

from dashboard.widgets import bound, is_dark
from dashboard.workspace import Workspace
from plrp_core.model.plan import Plan
from plrp_core.model.waste import Stream
from plrp_core.views.base_map import base_map
from plrp_core.views.layers import plan_layers, scenario_layers
from plrp_core.views.selection import clicked
from plrp_core.views.wording import short_day, stream_name

WHOLE_WEEK = 0
# The component takes a height in pixels, but style.css sizes its frame to the window.
FILL_FRAME = "<style>#map_div { height: 100vh !important } body { overflow: hidden }</style>"


def show(workspace: Workspace) -> None:
    with st.container(key="stage", gap="xsmall"):
        with st.container(key="switches", horizontal=True, horizontal_alignment="distribute"):
            if plan := workspace.plan_on_map:
                _show_switches(workspace, plan)
        _show_map(workspace)


def _show_map(workspace: Workspace) -> None:
    """The plan, or the bare scenario. Only the layers change between runs, so the zoom stays."""
    plan = workspace.plan_on_map
    layers = plan_layers(plan, workspace.selection) if plan else scenario_layers(workspace.scenario)
    base = base_map(workspace.scenario, tiles=workspace.tiles, dark=is_dark())
    figure = base.get_root()
    assert isinstance(figure, folium.Figure)
    figure.header.add_child(folium.Element(FILL_FRAME))
    st_folium(
        base,
        key="map",
        feature_group_to_add=layers,
        use_container_width=True,
        returned_objects=["last_active_drawing", "last_object_clicked_count"],
        on_change=lambda: _take_click(workspace, st.session_state["map"]),
    )


def _show_switches(workspace: Workspace, plan: Plan) -> None:
    scenario, selection = plan.scenario, workspace.selection

    def day_label(day: int) -> str:
        return "All days" if day == WHOLE_WEEK else short_day(scenario, day)

    def store_streams(streams: list[Stream]) -> None:
        workspace.selection = replace(workspace.selection, streams=tuple(streams), route=None)

    st.segmented_control(
        "Day",
        [WHOLE_WEEK, *scenario.days],
        required=True,
        format_func=day_label,
        label_visibility="collapsed",
        **bound("day", selection.day or WHOLE_WEEK, lambda day: choose_day(workspace, day or None)),
    )
    if len(scenario.streams) > 1:
        st.pills(
            "Waste",
            scenario.streams,
            selection_mode="multi",
            format_func=lambda stream: stream_name(scenario, stream),
            label_visibility="collapsed",
            **bound("streams", list(selection.streams), store_streams),
        )


def choose_day(workspace: Workspace, day: int | None) -> None:
    workspace.selection = replace(workspace.selection, day=day, route=None)


def _take_click(workspace: Workspace, answer: dict[str, Any] | None) -> None:
    plan, click = workspace.plan_on_map, clicked((answer or {}).get("last_active_drawing"))
    if plan is None or click is None:
        return
    if click.kind == "customer" and click.id in plan.scenario.customer_by_id:
        workspace.selection = replace(workspace.selection, customer=click.id)
    elif click.kind == "route" and click.id in map(str, range(len(plan.routes))):
        workspace.selection = replace(workspace.selection, route=int(click.id))
