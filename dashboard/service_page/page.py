"""The step's one screen: a few figures, a map for the tip, and the button that passes it."""

import streamlit as st

from dashboard.frame import navigation
from dashboard.import_page.state import Importer
from dashboard.service_page import amounts, figures, unloading
from dashboard.service_page.state import Service, is_offered
from dashboard.state import session
from dashboard.state.workspace import Workspace
from dashboard.widgets import currency
from dashboard.widgets.basics import has_unseen_refusal, show_heading, tell_refusal
from plrp_core.language import english, retold, tr
from plrp_core.language.phrases import counted

ROWS = (
    (english(":primary[:material/delete:] Waste"), amounts.show),
    (english(":primary[:material/local_shipping:] Truck"), figures.show_truck),
    (english(":primary[:material/engineering:] Crew"), figures.show_crew),
    (english(":primary[:material/calendar_month:] Week"), figures.show_days),
)


def show() -> None:
    service = Service(session.workspace())
    scenario, offered = service.scenario, is_offered(service.scenario)
    caption = (
        counted(len(scenario.customers), "customer"),
        counted(len(scenario.depots), "depot site"),
        tr("Say what you know, and skip the rest.")
        if offered
        else tr("These questions are for a table of customers on the map."),
    )
    if st.session_state.pop("leaving_service", False):
        _go_on(service.workspace)
    with st.container(horizontal=True, vertical_alignment="center"):
        show_heading(tr("Your service"), " · ".join(caption))
        st.button(
            tr("Continue"),
            type="primary",
            icon=":material/arrow_forward:",
            icon_position="right",
            key="continue",
            on_click=lambda: st.session_state.update(leaving_service=True),
        )
    if not offered:
        return
    with st.container(key="service", horizontal=True, wrap=False):
        with st.container(key="service_figures", gap=None):
            for number, (title, show_row) in enumerate(ROWS):
                with st.container(key=f"service_row_{number}", horizontal=True, wrap=False):
                    st.subheader(retold(title), anchor=False, width=125)
                    with st.container(gap="xsmall"):
                        show_row(service)
        with st.container(key="service_tip", gap="xsmall"):
            unloading.show(service)


def _go_on(workspace: Workspace) -> None:
    """Not in the button's callback, as the box that was left for the button may come after it."""
    if has_unseen_refusal():
        return
    if awaited := currency.awaited(workspace):
        # A wage that is meant in that currency would be taken for the present one's.
        tell_refusal(currency.no_rate(awaited))
        return
    Importer(workspace).state.asked = True
    navigation.go_to("Plan")
    st.rerun()
