"""Pieces that the views of the Compare page share."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import folium
import streamlit as st

from dashboard.state.workspace import Workspace
from dashboard.widgets import maps
from dashboard.widgets.basics import bound, is_dark
from plrp_core.language import retold
from plrp_core.model.scenario import Scenario
from plrp_core.views.maps.base_map import base_map


def choose(
    key: str,
    label: str,
    choices: Sequence[str],
    chosen: str | None,
    store: Callable[[str], object],
    shown: Callable[[str], str] = retold,
) -> None:
    """A drop-down list with its label beside it."""
    st.caption(label, width="content")
    binding = bound(f"compare_{key}", chosen, store)
    st.selectbox(
        label,
        choices,
        format_func=shown,
        label_visibility="collapsed",
        width=170,
        **binding,
    )


def show_sites(
    workspace: Workspace,
    scenario: Scenario,
    layer: folium.FeatureGroup,
    key: str,
    on_click: Callable[[str], object],
) -> None:
    """A map of depot sites, which hands the id of a clicked one to `on_click`."""

    def take_click(change: Mapping[str, Any]) -> None:
        if (site := change.get("site")) in scenario.depot_by_id:
            on_click(str(site))

    base = base_map(scenario, tiles=workspace.tiles, dark=is_dark())
    with st.container(key="stage"):
        maps.show_choosable(base, [layer], key=key, on_choice=take_click)
