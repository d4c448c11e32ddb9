"""Turning to another page from a callback, where Streamlit itself cannot."""

from collections.abc import Mapping

import streamlit as st

from dashboard.frame import runs


def go_to(page: str) -> None:
    """By its key in app.py, which is the same in every language."""
    st.session_state["destination"] = page


def follow(pages: Mapping[str, st.Page], current: st.Page) -> None:
    """A browser that has yet to draw the turn asks for the page it was on, and is turned again."""
    here = next(key for key, page in pages.items() if page.url_path == current.url_path)
    origin, goal, run = st.session_state.get("turn", (None, None, 0))
    if wanted := st.session_state.get("destination"):
        origin, goal, run = st.session_state["turn"] = here, wanted, runs.latest()
        del st.session_state["destination"]
    if here == origin != goal and not runs.is_drawn(run):
        st.switch_page(pages[goal])
