"""Keeping only some rows: those within an area, or with certain values in a column."""

from collections import Counter
from functools import partial

import streamlit as st

from dashboard.import_page.preview_map import corners, filtered_side
from dashboard.import_page.side import Side, sides
from dashboard.import_page.state import Importer
from plrp_core.io.importer.reading import KIND_WORDS
from plrp_core.language import tr
from plrp_core.language.phrases import number
from plrp_core.views.text.escape import for_markdown

MOST_VALUES_OFFERED = 1000


def show(importer: Importer) -> None:
    _show_area(importer)
    for side in sides(importer):
        if side.draft.table is None:
            continue
        key = f"{side.name}_filtered"
        headers = list(side.draft.table.columns)
        # A column stays on offer while none of its values is chosen, which the choices cannot say.
        pending = [header for header in st.session_state.get(key, ()) if header in headers]
        shown = list(dict.fromkeys([*pending, *side.choices.where]))
        st.multiselect(
            tr("Keep rows by their value under"),
            headers,
            placeholder=tr("Choose a column"),
            **side.tied("filtered", shown, partial(_keep_filters, side)),
        )
        for header in shown:
            _show_values(side, header, Counter(side.draft.table.columns[header]))


def _show_area(importer: Importer) -> None:
    state, side = importer.state, filtered_side(importer)
    if corners(importer):
        label, icon, action = (
            tr("Remove the area"),
            "delete",
            partial(importer.choose, side, area=None),
        )
    else:
        label = (
            tr("Stop drawing")
            if state.drawing
            else tr("Keep the {side} in an area", side=KIND_WORDS[side])
        )
        icon, action = "pentagon", partial(setattr, state, "drawing", not state.drawing)
    st.button(
        label,
        icon=f":material/{icon}:",
        key="area",
        width="stretch",
        disabled=not (importer.drafts[side].points or corners(importer)),
        on_click=action,
    )


def _show_values(side: Side, header: str, counts: Counter[str]) -> None:
    def store(values: list[str]) -> None:
        where = {**side.importer.choices(side.name).where, header: values}
        side.choose(where={name: kept for name, kept in where.items() if kept})

    kept, empty = list(side.choices.where.get(header) or ()), tr("(empty)")
    offered = [value for value, _ in counts.most_common(MOST_VALUES_OFFERED)]
    st.multiselect(
        for_markdown(header),
        list(dict.fromkeys([*offered, *kept])),
        format_func=lambda value: f"{value or empty} ({number(counts[value])})",
        placeholder=tr("Any value"),
        accept_new_options=len(counts) > len(offered),
        **side.tied(f"where_{header}", kept, store),
    )


def _keep_filters(side: Side, headers: list[str]) -> None:
    where = side.importer.choices(side.name).where
    if where.keys() - set(headers):
        side.choose(where={header: where[header] for header in headers if header in where})
