"""The map of the week, with its switches for day and stream."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from dashboard.frame import runs
from dashboard.state.workspace import Workspace
from dashboard.widgets import maps
from dashboard.widgets.basics import bound, is_dark
from plrp_core.language import tr
from plrp_core.model.plan import Plan
from plrp_core.model.wastes import Stream
from plrp_core.views.maps.base_map import base_map
from plrp_core.views.maps.layers import plan_layers, scenario_layers
from plrp_core.views.text.escape import for_markdown
from plrp_core.views.text.wording import short_day, stream_name

WHOLE_WEEK = 0
SENT = "plan_sent_to_map"
MOST_STREAMS_BESIDE_DAYS = 3


def show(workspace: Workspace) -> None:
    with st.container(key="stage", gap="xsmall"):
        show_switches(workspace)
        _show_map(workspace)


def show_switches(workspace: Workspace) -> None:
    plan = workspace.plan_on_map
    many = plan is not None and len(plan.scenario.streams) > MOST_STREAMS_BESIDE_DAYS
    key = "stacked_switches" if many else "switches"
    with st.container(
        key=key, horizontal=not many, horizontal_alignment="distribute", gap="xsmall"
    ):
        if plan:
            _show_switches(workspace, plan)


def _show_map(workspace: Workspace) -> None:
    """The plan, or the bare scenario."""
    plan = workspace.plan_on_map
    if plan is None:
        layers = scenario_layers(workspace.scenario)
    else:
        # Only a fragment's run comes here a second time, and its map is still on the page.
        now = id(plan), runs.latest()
        layers = plan_layers(plan, workspace.selection, again=st.session_state.get(SENT) == now)
        st.session_state[SENT] = now
    base = base_map(workspace.scenario, tiles=workspace.tiles, dark=is_dark())
    maps.show_choosable(base, layers, key="map", on_choice=partial(choose, workspace))


def _show_switches(workspace: Workspace, plan: Plan) -> None:
    scenario, selection = plan.scenario, workspace.selection

    def day_label(day: int) -> str:
        return tr("All days") if day == WHOLE_WEEK else short_day(scenario, day)

    def store_streams(streams: list[Stream]) -> None:
        workspace.selection = replace(workspace.selection, streams=tuple(streams), route=None)

    st.segmented_control(
        tr("Day"),
        [WHOLE_WEEK, *scenario.calendar.days],
        required=True,
        format_func=day_label,
        label_visibility="collapsed",
        **bound("day", selection.day or WHOLE_WEEK, lambda day: choose_day(workspace, day or None)),
    )
    if len(scenario.streams) > 1:
        shown = list(scenario.streams if selection.streams is None else selection.streams)
        st.pills(
            tr("Waste"),
            scenario.streams,
            selection_mode="multi",
            format_func=lambda stream: for_markdown(stream_name(scenario, stream)),
            label_visibility="collapsed",
            **bound("streams", shown, store_streams),
        )


def choose_day(workspace: Workspace, day: int | None) -> None:
    workspace.selection = replace(workspace.selection, day=day, route=None)


def choose(workspace: Workspace, change: Mapping[str, Any]) -> None:
    if change.get("missed"):
        st.session_state.pop(SENT, None)
    elif (plan := workspace.plan_on_map) is not None:
        workspace.selection = workspace.selection.changed(plan, change)
