"""The settings that few need: how the search runs, and where the background map comes from."""

from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.projects.store import StoreError
from dashboard.state import session, tiles
from dashboard.state.workspace import Workspace
from dashboard.widgets.basics import Binding, bound, tell
from dashboard.widgets.number_box import number_box
from plrp_core.effort import Level
from plrp_core.errors import InputError
from plrp_core.language import english, retold, tr
from plrp_core.model.validate import LARGEST_AMOUNT
from plrp_core.solve import METHODS
from plrp_core.views.maps.base_map import OPENSTREETMAP, Tiles
from plrp_core.views.text.escape import for_markdown

LONGEST_SECONDS = 3600.0
METHOD_NAMES = {
    "vns": english("Fast search (recommended)"),
    "paper": english("The paper's own search"),
    "milp": english("Mathematical program (MILP)"),
    "exact": english("Proven optimum (tiny cases)"),
}
LEVEL_NAMES = {
    Level.ROUTES: english("Routes"),
    Level.DAYS: english("Days"),
    Level.DEPOTS: english("Depots"),
}


def show(workspace: Workspace) -> None:
    with st.expander(tr("Advanced"), icon=":material/tune:"):
        _show_limits(workspace)
        _show_method(workspace)
        _show_tiles(workspace)


def _option(workspace: Workspace, name: str) -> Binding:
    def store(value: Any) -> None:
        workspace.options = replace(workspace.options, **{name: value})

    return bound(name, getattr(workspace.options, name), store)


def _show_limits(workspace: Workspace) -> None:
    number_box(
        tr("Search time (seconds)"),
        min_value=1.0,
        max_value=LONGEST_SECONDS,
        step=5.0,
        format="%.12g",
        disabled=workspace.options.iterations is not None,
        help=tr("A longer search may find a cheaper plan. Stop ends it early."),
        **_option(workspace, "seconds"),
    )
    number_box(
        tr("Or search length (iterations)"),
        min_value=1,
        max_value=10**12,
        value=None,
        step=10_000,
        placeholder=tr("Go by the time"),
        help=tr("Unlike a time limit, this does not depend on how busy the computer is."),
        **_option(workspace, "iterations"),
    )
    number_box(
        tr("Random seed"),
        min_value=0,
        max_value=2**32 - 1,
        help=tr("Another seed takes the search another way."),
        **_option(workspace, "seed"),
    )


def _show_method(workspace: Workspace) -> None:
    def store_levels(levels: list[Level]) -> None:
        if not levels:
            raise InputError("The search must be free to change at least one thing.")
        workspace.options = replace(workspace.options, levels=tuple(levels))

    st.selectbox(
        tr("Method"),
        METHODS,
        format_func=lambda method: retold(METHOD_NAMES.get(method, str(method))),
        **_option(workspace, "method"),
    )
    st.pills(
        tr("The search may change"),
        list(Level),
        selection_mode="multi",
        format_func=lambda level: retold(LEVEL_NAMES[level]),
        disabled=workspace.options.proves,
        **bound("levels", list(workspace.options.free_levels), store_levels),
    )
    st.toggle(
        tr("Build on the last plan"),
        help=tr("Start from the last plan of this scenario, where the method can."),
        **_option(workspace, "warm_start"),
    )
    number_box(
        tr(
            "Price of a change ({currency})",
            currency=for_markdown(workspace.scenario.settings.currency),
        ),
        min_value=0.0,
        max_value=LARGEST_AMOUNT,
        value=None,
        format="%.12g",
        placeholder=tr("Chosen for you"),
        disabled=not workspace.options.warm_start,
        help=tr(
            "For each customer whose days or truck differ from the last plan’s. Left "
            "empty, it is a quarter of what a customer costs to serve after an edit to "
            "customers or routes, and otherwise nothing."
        ),
        **_option(workspace, "change_cost"),
    )


def _show_tiles(workspace: Workspace) -> None:
    def store(url: str) -> None:
        _choose_tiles(workspace, tiles.tiles_at(url.strip()) if url.strip() else None)

    def store_credit(credit: str) -> None:
        if workspace.tiles:
            _choose_tiles(workspace, workspace.tiles._replace(attribution=credit.strip()))

    st.text_input(
        tr("Background map (tile URL)"),
        placeholder=tr("No background map"),
        disabled=tiles.are_barred(),
        help=tr("This dashboard was started with the background map switched off.")
        if tiles.are_barred()
        else tr(
            "Your browser fetches the street map from this server, which learns the area that "
            "you look at. Empty the box to do without. Routes are drawn all the same."
        ),
        **bound("tiles", workspace.tiles.url if workspace.tiles else "", store),
    )
    if workspace.tiles and workspace.tiles.url != OPENSTREETMAP.url:
        st.text_input(
            tr("Credit for the background map"),
            placeholder=tr("© Its provider"),
            help=tr("Shown in the corner of each map. Most providers require it."),
            **bound("tiles_credit", workspace.tiles.attribution, store_credit),
        )


def _choose_tiles(workspace: Workspace, chosen: Tiles | None) -> None:
    workspace.tiles = chosen
    try:
        if keeper := session.keeper():
            tiles.remember(keeper.store, chosen)
    except StoreError as error:
        text = english("This choice will be forgotten at a restart: {cause}.", cause=error.message)
        tell(text, icon=":material/warning:", duration="long")
