"""Whether the choice holds with more waste, and at other prices."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import streamlit as st

from dashboard.compare_page.state import budget_of, state_of
from dashboard.state import road_state
from dashboard.state.jobs import QUEUE
from dashboard.state.planning import await_compilation
from dashboard.state.workspace import Workspace
from dashboard.widgets.basics import as_typed, is_dark, show_chart, show_figures
from plrp_core.effort import Progress
from plrp_core.language import english, joined, retold, tr
from plrp_core.studies.compare.payback import Scales
from plrp_core.studies.compare.sensitivity import Grown, Sensitivity, contenders, with_more_waste
from plrp_core.views.charts.sensitivity_charts import tornado
from plrp_core.views.text import sensitivity as text


def show(workspace: Workspace, scales: Scales) -> None:
    if len(contenders(scales.comparison)) < 2:
        st.info(tr("Two options are needed here. Solve another under **Your options**."))
    elif (grown := state_of(workspace).grown) is None:
        st.markdown(
            tr(
                "The costs rest on guesses. This tries each option at lower and higher prices, "
                "and solves it again with more waste."
            )
        )
        st.button(
            tr("Test the choice"),
            icon=":material/rule:",
            key="test_choice",
            on_click=_start,
            args=(workspace,),
            disabled=workspace.job is not None,
        )
    else:
        _show_findings(Sensitivity(scales, grown))


def _show_findings(found: Sensitivity) -> None:
    st.markdown(as_typed(joined(" ", text.finding(found))))
    show_chart(tornado(found, dark=is_dark()), "tornado")
    table = text.case_table(found)
    totals = dict.fromkeys(table.select_dtypes("float").columns, 0)
    show_figures(table, totals, {}, height="content", placeholder=retold(text.NO_PLAN))
    st.caption(as_typed(text.basis(found)))


def _start(workspace: Workspace) -> None:
    if road_state.measure_before(workspace, _start):
        return
    state, budget = state_of(workspace), budget_of(workspace)
    comparison = state.comparison

    def work(*, on_progress: Callable[[Progress], object], cancel: threading.Event) -> Grown:
        await_compilation(on_progress, cancel)
        with ThreadPoolExecutor(QUEUE.fair_share()) as pool:
            return with_more_waste(
                comparison, budget, executor=pool, on_progress=on_progress, cancel=cancel
            )

    def keep(grown: Grown) -> None:
        state.tested = contenders(comparison), grown

    workspace.start(english("Testing the choice"), work, keep)
