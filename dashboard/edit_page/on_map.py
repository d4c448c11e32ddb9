"""Editing on the map: the tools, and the panel beside it."""

import streamlit as st

from dashboard.edit_page.place_form import PlaceForm
from dashboard.edit_page.state import Editor
from dashboard.widgets import maps, progress
from dashboard.widgets.basics import is_dark
from dashboard.widgets.number_box import number_box, number_in
from plrp_core.edit.places import KINDS, Ref, split_by_area
from plrp_core.edit.sites import sites_worth_proposing
from plrp_core.language import english, retold, tr, tr_as
from plrp_core.language.phrases import counted, listed
from plrp_core.views.maps.layers import scenario_layers
from plrp_core.views.maps.sketch import Tool, sketch_map, tool_layer

TOOLS = {
    "pick": english(":material/arrow_selector_tool: Choose"),
    "customer": english(":material/add_location_alt: Add customer"),
    "depot": english(":material/add_home_work: Add depot"),
    "outline": english(":material/pentagon: Area"),
}
POINTERS: dict[str, tuple[Tool, str]] = {
    "pick": ("pick", english("Click a customer or a depot to change it.")),
    "customer": ("place", english("Click where the new customer is.")),
    "depot": ("place", english("Click where a depot could open.")),
    "outline": ("outline", english("Click the area's corners.")),
}


def show(editor: Editor) -> None:
    with st.container(key="workbench", horizontal=True, wrap=False):
        with st.container(key="stage"):
            _show_map(editor)
        with st.container(key="panel", width=320, gap="xsmall"):
            _show_panel(editor)


def _show_map(editor: Editor) -> None:
    state, scenario, chosen = editor.state, editor.scenario, editor.chosen
    tool, hint = POINTERS[state.tool]
    if chosen and tool == "pick":
        hint = english("Drag the ring to move it.")
    maps.show_sketch(
        sketch_map(editor.frame, streets_of=scenario, tiles=editor.workspace.tiles, dark=is_dark()),
        [
            *scenario_layers(scenario),
            tool_layer(tool, retold(hint), chosen=chosen, area=state.area),
        ],
        key="edit_map",
        on_gesture=editor.take_gesture,
    )


def _show_panel(editor: Editor) -> None:
    with st.container():
        progress.show(chart=False, stop_label=tr_as("verb", "Stop"))
    if editor.state.chosen and (place := editor.chosen):
        PlaceForm(editor, editor.state.chosen, place).show()
    elif editor.state.area:
        _show_area(editor)
    else:
        _show_guide(editor)


def _show_area(editor: Editor) -> None:
    inside, outside = split_by_area(editor.scenario, editor.state.area)
    st.subheader(tr("In this area"), anchor=False)
    st.markdown(_tally(inside) or tr("There is no customer or depot."))
    for side, refs in (("inside", inside), ("outside", outside)):
        for kind in KINDS:
            if some := [ref for ref in refs if ref.kind == kind]:
                st.button(
                    _removal(some, inside=refs is inside),
                    icon=":material/delete:",
                    key=f"remove_{kind}s_{side}",
                    width="stretch",
                    on_click=editor.remove,
                    args=(some,),
                )


def _removal(refs: list[Ref], *, inside: bool) -> str:
    places = counted(len(refs), refs[0].kind)
    if inside:
        return tr("Remove the {places} inside", places=places)
    return tr("Remove the {places} outside", places=places)


def _tally(refs: list[Ref]) -> str:
    kinds = [ref.kind for ref in refs]
    return listed([counted(kinds.count(kind), kind) for kind in KINDS if kind in kinds])


def _show_guide(editor: Editor) -> None:
    st.subheader(tr("Try a change"), anchor=False)
    st.markdown(
        tr(
            ":primary[:material/arrow_selector_tool:] **Choose** a place to change, move "
            "or remove.\n\n"
            ":primary[:material/add_location_alt:] **Add** places by clicking the map. A "
            "new customer starts with the waste of its nearest neighbour.\n\n"
            ":primary[:material/pentagon:] Outline an **area** to remove many at once."
        )
    )
    st.subheader(tr("Propose depot sites"), anchor=False)
    st.caption(
        tr(
            "Spread by where the waste is. They stand at customers' positions, so drag "
            "each to a plot that is free."
        )
    )
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        usual = 1 if editor.scenario.depots else sites_worth_proposing(editor.scenario)
        number_box(tr("How many"), 1, value=usual, key=(key := f"how_many_{usual}"))
        st.button(
            tr("Propose"),
            key="propose",
            on_click=lambda: editor.propose(number_in(key)),
        )
