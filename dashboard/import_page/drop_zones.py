"""The Import page before it has a file: a place to drop each of the two."""

import streamlit as st

from dashboard.import_page import upload
from dashboard.import_page.state import Importer
from dashboard.state.workspace import Workspace
from dashboard.widgets.basics import show_heading
from plrp_core.io.answers import SIDES
from plrp_core.io.importer.reading import KIND_WORDS
from plrp_core.language import english, retold, tr

HIDE = "<style>div:has(> .st-key-drop_zones) { display: none; }</style>"
NEEDS = {
    "customers": english(
        "A row for each customer or container, with its position. Wastes and volumes "
        "can be filled in here."
    ),
    "depots": english(
        "A row for each place where a depot could open. Without this file, sites are proposed."
    ),
}


def show(workspace: Workspace, *, on_import_page: bool) -> None:
    """Once shown, they stay on every page, unseen.

    The first file to arrive turns the page, and the other would be lost with its uploader.
    """
    importer = Importer(workspace)
    wanted = on_import_page and not importer.state.uploads
    if not (wanted or st.session_state.get("has_drop_zones")):
        return
    st.session_state["has_drop_zones"] = True
    with st.container(key="drop_zones"):
        with st.container():
            if wanted:
                _show_heading()
            else:
                st.html(HIDE)
        _show_zones(importer)


def _show_heading() -> None:
    show_heading(
        tr("Bring your own files"),
        tr(
            "CSV, Excel, GeoJSON, JSON, KML, XML, a GeoPackage or a zipped shapefile, as "
            "they are. You see how they are read before anything is replaced."
        ),
    )


def _show_zones(importer: Importer) -> None:
    for column, side in zip(st.columns(2, border=True), SIDES, strict=True):
        with column:
            st.subheader(retold(KIND_WORDS[side]).capitalize(), anchor=False)
            st.markdown(retold(NEEDS[side]))
            upload.show_slot(importer, side, f"{side}_drop")
            upload.show_template(side, f"{side}_example")
