"""The job under way: its place in the queue, its progress, and the button that stops it."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from dashboard.frame import guard, language
from dashboard.state import road_state, session
from dashboard.state.jobs import Job
from dashboard.widgets.basics import is_dark, show_chart, title_of
from plrp_core.language import retold, tr, tr_as
from plrp_core.views.charts.plan_charts import convergence
from plrp_core.views.text.escape import for_markdown
from plrp_core.views.text.wording import price

REFRESH_SECONDS = 0.5
CHART_HEIGHT = 240


def show(*, chart: bool = True, stop_label: str = "") -> None:
    """Follows the visitor's job, if there is one, and draws the whole page again when it ends."""
    workspace = session.workspace()
    if workspace.job is not None:
        label = stop_label or tr("Stop and keep the best")
        _follow(chart, tr_as("verb", "Stop") if road_state.is_measuring(workspace) else label)


@st.fragment(run_every=REFRESH_SECONDS)
@language.spoken
def _follow(chart: bool, stop_label: str) -> None:
    guard.redraw_if_behind()
    workspace = session.workspace()
    job, project = workspace.job, workspace.job_project
    if job is None or job.finished.is_set():
        st.rerun()
    with st.container(key="progress"):
        st.subheader(for_markdown(retold(job.title)), anchor=False)
        if project is not workspace.project:
            name = title_of(project.scenario.name)
            st.caption(for_markdown(tr("This is for the project “{name}”.", name=name)))
        _show_bar(job)
        st.button(
            tr("Stopping…") if job.cancel.is_set() else stop_label,
            icon=":material/stop_circle:",
            key="stop",
            on_click=job.cancel.set,
            disabled=job.cancel.is_set(),
            width="stretch",
        )
        if chart and job.history and project is workspace.project:
            _show_best(list(job.history))


def _show_bar(job: Job[Any]) -> None:
    if place := job.place_in_queue:
        st.progress(
            0.0, tr("The computer is busy. You are number {place} in the queue.", place=place)
        )
    elif (progress := job.progress) is None:
        st.progress(0.0, tr("Starting"))
    else:
        fraction = min(max(progress.fraction, 0.0), 1.0)
        st.progress(fraction, for_markdown(f"{retold(progress.stage)} · {fraction:.0%}"))


def _show_best(history: Sequence[tuple[float, float]]) -> None:
    # With cents: beside the price of a depot, shorter routes may save less than a dollar.
    currency = session.workspace().scenario.settings.currency
    st.metric(tr("Best cost so far"), for_markdown(price(history[-1][1], currency)))
    figure = convergence(history, currency, dark=is_dark())
    # One cost alone would get an axis in cents, and in hundredths of a second.
    figure.update_yaxes(title=None, showticklabels=len(history) > 1)
    figure.update_xaxes(showticklabels=len(history) > 1)
    show_chart(figure.update_layout(height=CHART_HEIGHT), "live_convergence")
