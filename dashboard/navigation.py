"""Turning to another page from a callback, where Streamlit itself cannot."""

from collections.abc import Iterable

import streamlit as st
from streamlit.navigation.page import StreamlitPage


def go_to(title: str) -> None:
    st.session_state["destination"] = title


def follow(pages: Iterable[StreamlitPage], current: StreamlitPage) -> None:
    title = st.session_state.pop("destination", None)
    for page in pages:
        if page.title == title != current.title:
            st.switch_page(page)
