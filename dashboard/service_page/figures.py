"""The step's boxes for settings: the truck, the crew's wage and the working days."""

import streamlit as st

from dashboard.service_page.state import Service
from dashboard.widgets import currency
from dashboard.widgets.basics import bound
from dashboard.widgets.number_box import number_box
from dashboard.widgets.working_days import show_working_days
from plrp_core.language import retold, tr
from plrp_core.language.phrases import number
from plrp_core.model.settings import PRICES
from plrp_core.model.validate import LARGEST_AMOUNT, require_number, require_positive
from plrp_core.views.text.setting_fields import NO_LIMIT


def show_truck(service: Service) -> None:
    body, payload = st.columns(2, gap="xsmall")
    with body:
        _show_box(service, "truck_capacity", tr("Body (m³)"), unit=1000)
    with payload:
        _show_box(service, "payload", tr("Payload (tonnes)"), unit=1000)
    if service.scenario.trucks:
        st.caption(tr("A kind of truck with a figure of its own keeps it."))


def show_crew(service: Service) -> None:
    workspace, settings = service.workspace, service.scenario.settings
    wage, money = st.columns(2, gap="xsmall")
    with wage:
        _show_box(service, "cost_per_hour", tr("Wage of a whole crew, an hour"))
    with money:
        currency.show_currency(workspace, "service_currency", tr("Currency"), service.set_settings)
    if currency.awaited(workspace) or settings.exchange_rate:
        currency.show_rate(workspace, "service_exchange_rate", service.set_settings)


def show_days(service: Service) -> None:
    def store(days: list[int]) -> None:
        service.set_figure("working_days", days or None)

    show_working_days(service.scenario, "service_days", store)


def _show_box(service: Service, name: str, label: str, unit: float = 1) -> None:
    """`unit` is the box's, in the setting's."""

    def store(figure: float | None) -> None:
        if figure is not None:
            if name not in PRICES:
                require_positive(label, figure)
            require_number(label, figure, most=LARGEST_AMOUNT / unit)
        service.set_figure(name, figure and figure * unit)

    settings = service.scenario.settings
    value = getattr(settings, name)
    shown = None if value is None else value / unit
    figure = retold(NO_LIMIT) if shown is None else number(shown)
    if name in PRICES:
        figure = f"{settings.currency} {figure}"
    ours = settings.is_ours(name)
    number_box(
        label,
        value=None,
        step=1.0,
        format="%.12g",
        placeholder=tr("{figure}, assumed", figure=figure) if ours else figure,
        **bound(f"service_{name}", None if ours else shown, store),
    )
