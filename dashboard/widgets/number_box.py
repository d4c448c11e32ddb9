"""The one box for a number, which writes and reads it as the page does."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboard.widgets.binding import tie_of
from dashboard.widgets.numerals import IN_FULL, Numerals, are_english
from plrp_core.errors import InputError

NUMERALS = "numerals_of_boxes"


def number_box(
    label: str,
    min_value: float | None = None,
    max_value: float | None = None,
    *,
    key: str,
    on_change: Callable[[], None] | None = None,
    **options: Any,
) -> None:
    """As `st.number_input`. It is either `bound`, or read by a callback with `number_in`."""
    if are_english():
        st.number_input(label, min_value, max_value, key=key, on_change=on_change, **options)
        return
    first, step = options.pop("value", min_value or 0.0), options.pop("step", None)
    numerals = Numerals(
        min_value,
        max_value,
        whole=any(isinstance(each, int) for each in (min_value, max_value, first, step)),
        required=options.pop("required", False) or first is not None,
        form=options.pop("format", IN_FULL),
    )
    st.session_state.setdefault(NUMERALS, {})[key] = numerals
    if not isinstance(given := st.session_state.get(key, ""), str):
        st.session_state[key] = numerals.written(given)
    st.text_input(
        label,
        "" if on_change else numerals.written(first),
        key=key,
        on_change=on_change and _reading(key, numerals, on_change),
        autocomplete="off",
        **options,
    )


def number_in(key: str) -> Any:
    """Of a box that is not `bound`, such as a form's. Raises `InputError` for any other text."""
    held = st.session_state[key]
    return st.session_state[NUMERALS][key].read(held) if isinstance(held, str) else held


def _reading(key: str, numerals: Numerals, on_change: Callable[[], None]) -> Callable[[], None]:
    """Has the box's tie deal in numbers, and keeps from `on_change` the text that is none."""
    tie = tie_of(key)

    def meaning(text: str) -> object:
        """The box may show its value rounded."""
        if isinstance(tie.value, int | float) and text == numerals.written(tie.value):
            return tie.value
        try:
            return numerals.read(text)
        except InputError:
            return text

    def take_text() -> None:
        text = st.session_state[key]
        if not isinstance(meaning(text), str):
            on_change()
        elif tie.take(text):
            numerals.read(text)  # It raises the refusal.

    tie.meaning = meaning
    return take_text
