"""A binding for widgets that appear in the middle of a visit."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboard.widgets import Binding, bound


def restated(key: str, value: object, store: Callable[[Any], object]) -> Binding:
    """As `bound`, but the value is sent on every run.

    A widget whose code is still loading misses a value that is sent once, and then reports its
    own empty default as the visitor's change.
    """
    st.session_state[key] = value
    return bound(key, value, store)
