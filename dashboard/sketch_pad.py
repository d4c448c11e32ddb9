"""A map whose gestures come back to Python."""

from collections.abc import Callable, Sequence

import folium
import streamlit as st
from branca.element import MacroElement
from folium.template import Template
from streamlit_folium import st_folium

from dashboard.week_map import FILL_FRAME
from dashboard.widgets import as_typed
from plrp_core.errors import PlrpError
from plrp_core.views.sketch import Gesture


class Relay(MacroElement):
    """Makes each gesture the component's value. Its own values know of no drag or outline."""

    # The time tells a repeated gesture from none.
    _template = Template(
        "{% macro script(this, kwargs) %}"
        "{{ this._parent.get_name() }}.on('gesture', ({ gesture }) =>"
        " Streamlit.setComponentValue({ gesture, time: Date.now() }));"
        "{% endmacro %}"
    )


def show(
    canvas: folium.Map,
    layers: Sequence[folium.FeatureGroup],
    *,
    key: str,
    on_gesture: Callable[[Gesture], object],
) -> None:
    def relay() -> None:
        if event := (st.session_state[key] or {}).get("gesture"):
            attempt(on_gesture, Gesture.read(event))

    figure = canvas.get_root()
    assert isinstance(figure, folium.Figure)
    figure.header.add_child(folium.Element(FILL_FRAME))
    canvas.add_child(Relay())  # type: ignore[no-untyped-call]
    st_folium(
        canvas,
        key=key,
        feature_group_to_add=list(layers),
        use_container_width=True,
        returned_objects=[],
        on_change=relay,
    )


def attempt(action: Callable[..., object], *arguments: object) -> None:
    """For a callback: a refusal is told, and changes nothing."""
    try:
        action(*arguments)
    except PlrpError as error:
        st.toast(as_typed(f"Not changed: {error}"), icon=":material/error:", duration="long")
