"""The step's boxes for each waste: its tonnes a year, and its bins where volumes are assumed."""

import streamlit as st

from dashboard.import_page.wastes import waste_title
from dashboard.service_page.state import Service
from dashboard.widgets.basics import bound
from dashboard.widgets.number_box import number_box
from plrp_core.language import english, retold, tr
from plrp_core.model.amounts import assumed_bins, tonnes_a_year
from plrp_core.views.text.wording import rounded

TITLES = {"tonnes": english("Tonnes a year"), "bin_litres": english("Or a bin’s litres")}


def show(service: Service) -> None:
    scenario, amounts = service.scenario, service.editor.said.amounts
    given, binned = amounts.in_force(scenario), amounts.open_to_bins(scenario)
    tonnes, bins = tonnes_a_year(scenario.customers, scenario.wastes), assumed_bins(scenario)
    widths = [1, 1, 1] if binned else [1, 2]
    with st.container(key="service_titles"):
        for column, title in zip(
            st.columns(widths, gap="xsmall")[1:], TITLES.values(), strict=False
        ):
            column.markdown(retold(title))
    for waste, amount in given.items():
        name, *boxes = st.columns(widths, gap="xsmall", vertical_alignment="center")
        name.markdown(waste_title(waste))
        with boxes[0]:
            _show_box(service, waste, "tonnes", amount.tonnes, _figure(tonnes[waste]))
        if waste in binned:
            with boxes[1]:
                ours = tr("{figure}, assumed", figure=_figure(bins[waste])) if waste in bins else ""
                _show_box(service, waste, "bin_litres", amount.bin_litres, ours)
    with st.container(key="service_total"):
        total = _figure(sum(tonnes.values()))
        st.markdown(tr("This comes to **{tonnes} tonnes a year**.", tonnes=total))


def _figure(value: float) -> str:
    return rounded(value, 1 if value < 10 else 0)


def _show_box(service: Service, waste: str, name: str, value: float | None, ours: str) -> None:
    def store(figure: float | None) -> None:
        service.set_amount(waste, **{name: figure})

    shown = None if value is None else float(f"{value:.9g}")
    number_box(
        f"{waste_title(waste)}: {retold(TITLES[name])}",
        value=None,
        step=10.0,
        format="%.12g",
        placeholder=ours,
        label_visibility="collapsed",
        **bound(f"service_{name}_{waste}", shown, store),
    )
