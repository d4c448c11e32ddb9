"""The user's own customers and depots, and templates to fill in."""

import streamlit as st

from dashboard.widgets import show_error
from dashboard.workspace import Workspace
from plrp_core.errors import InputError
from plrp_core.io.reader import read
from plrp_core.io.writers import customers_template, depots_template

TEMPLATES = {"customers": customers_template, "depots": depots_template}


def show(workspace: Workspace) -> None:
    customers = st.file_uploader(
        "Customers, or a benchmark file", key="customers_file", on_change=_read, args=(workspace,)
    )
    st.file_uploader("Depot sites", key="depots_file", on_change=_read, args=(workspace,))
    if customers and (problem := st.session_state.get("upload_problem")):
        show_error(problem)
    for name, template in TEMPLATES.items():
        st.download_button(
            f"Template for {name}",
            template(),
            file_name=f"{name}.csv",
            mime="text/csv",
            type="tertiary",
            icon=":material/download:",
            on_click="ignore",
        )


def _read(workspace: Workspace) -> None:
    """A failure leaves the scenario and the plan as they were."""
    st.session_state["upload_problem"] = None
    customers, depots = (
        file and (file.name, file.getvalue())
        for file in (st.session_state["customers_file"], st.session_state["depots_file"])
    )
    if customers:
        try:
            workspace.load_places(read(customers, depots=depots))
        except InputError as error:
            st.session_state["upload_problem"] = str(error)
