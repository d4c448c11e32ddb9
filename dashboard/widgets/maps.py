"""Folium maps that fill their frame, and hand choices or gestures back to Python."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import folium
import streamlit as st
from streamlit_folium import st_folium

from dashboard.frame import runs
from dashboard.widgets.basics import attempt
from plrp_core.views.maps.sketch import Gesture

# The component takes a height in pixels, but style.css sizes its frame to the window.
FILL_FRAME = "<style>#map_div { height: 100vh !important } body { overflow: hidden }</style>"
# The component's own values know of no drag, outline or button, and come a quarter of a second
# late. So it is asked for none, and sends this. The time tells a repeated event from none.
RELAY = "({ detail }) => Streamlit.setComponentValue({ detail, time: Date.now() })"


def show_choosable(
    canvas: folium.Map,
    layers: Sequence[folium.FeatureGroup],
    *,
    key: str,
    on_choice: Callable[[Mapping[str, Any]], object],
) -> None:
    """A choice is a change for `Selection.changed` or, on a map of sites, the id of a `site`."""
    _show(canvas, layers, key, "choose", on_choice)


def show_sketch(
    canvas: folium.Map,
    layers: Sequence[folium.FeatureGroup],
    *,
    key: str,
    on_gesture: Callable[[Gesture], object],
) -> None:
    _show(canvas, layers, key, "gesture", lambda detail: attempt(on_gesture, Gesture.read(detail)))


def _show(
    canvas: folium.Map,
    layers: Sequence[folium.FeatureGroup],
    key: str,
    event: str,
    on_event: Callable[[Mapping[str, Any]], object],
) -> None:
    """While only the layers change between runs, the zoom stays."""

    def take_answer() -> None:
        answer = st.session_state[key]
        if answer and runs.is_news(key, answer):
            on_event(answer["detail"])

    canvas.on(**{event: folium.JsCode(RELAY)})
    figure = canvas.get_root()
    assert isinstance(figure, folium.Figure)
    figure.header.add_child(folium.Element(FILL_FRAME))
    st_folium(
        canvas,
        key=key,
        feature_group_to_add=list(layers),
        use_container_width=True,
        returned_objects=[],
        on_change=take_answer,
    )
