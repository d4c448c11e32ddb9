"""Columns of numbers, which are written and read as the page does, whatever the browser's marks."""

import sys
from collections.abc import Mapping
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.widgets.numerals import Numerals, are_english
from plrp_core.io.typed import has_decimal_point
from plrp_core.views.text.wording import rounded

pd.set_option("styler.render.max_elements", sys.maxsize)  # Streamlit refuses a larger table.


def number_column(title: str, numerals: Numerals) -> Any:
    """For a table that is edited: give it `cells_of`, and take its changes with `read_row`."""
    if _are_text():
        return st.column_config.TextColumn(title, alignment="right")
    return st.column_config.NumberColumn(
        title,
        min_value=numerals.least,
        max_value=numerals.most,
        step=1 if numerals.whole else None,
        format=numerals.form.replace("%", "%,"),
    )


def _are_text() -> bool:
    """A cell of numbers is edited with the decimal mark of the browser, and not of the page."""
    return not (are_english() and has_decimal_point(st.context.locale or "en"))


def cells_of(table: pd.DataFrame, columns: Mapping[str, Numerals]) -> pd.DataFrame:
    if not _are_text():
        return table
    return table.assign(
        **{name: table[name].map(each.written).astype("string") for name, each in columns.items()}
    )


def read_row(row: Mapping[str, Any], columns: Mapping[str, Numerals]) -> dict[str, Any]:
    """With numbers in those columns. Raises `InputError` for any other text there."""
    return {
        name: columns[name].read(cell) if name in columns and isinstance(cell, str) else cell
        for name, cell in row.items()
    }


def rounded_on_screen(table: pd.DataFrame, places: Mapping[str, int]) -> tuple[Any, dict[str, Any]]:
    """The data and the columns' configuration for `st.dataframe`. Sorting stays exact."""
    if are_english() or not places:  # A Styler takes its time over each cell.
        column = st.column_config.NumberColumn
        return table, {name: column(format=f"%,.{count}f") for name, count in places.items()}
    forms: dict[Any, Any] = {name: partial(rounded, decimals=n) for name, n in places.items()}
    return table.style.format(forms).set_uuid("figures"), {}
