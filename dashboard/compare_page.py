"""The Compare page: which sites to open, and what each alternative costs."""

from functools import partial
from pathlib import Path

import streamlit as st

from dashboard import (
    compare_editor,
    compare_list,
    compare_results,
    compare_runners,
    progress,
    session,
)
from dashboard.compare_state import CompareState, View, start_sweep, state_of
from dashboard.widgets import bound, show_error, show_title
from dashboard.workspace import Workspace
from plrp_core.compare.payback import Scales
from plrp_core.errors import InputError
from plrp_core.io.comparison_file import SUFFIX, decode_comparison, encode_comparison
from plrp_core.views.comparison_summary import caveats, finding, span
from plrp_core.views.escape import for_markdown
from plrp_core.views.export import export
from plrp_core.views.export.comparison import comparison_csv
from plrp_core.views.wording import WEEKS_A_YEAR

HORIZONS = (1.0, 13.0, 26.0, *(float(WEEKS_A_YEAR * years) for years in range(1, 31)))
MOST_CAVEATS = 3


def show() -> None:
    workspace = session.workspace()
    state = state_of(workspace)
    scales = Scales(state.comparison, state.weeks)
    st.html(Path(__file__).with_name("compare.css"))
    _show_heading(workspace, scales)
    with st.container(key="compare_notices"):
        if workspace.problem is not None:
            show_error(workspace.problem)
        progress.show(chart=False, stop_label="Stop and keep what is solved")
    with st.container(key="compare_top", gap="xsmall"):
        if scales.plans:
            _show_finding(state, scales)
            _show_switches(state, scales)
    view = state.view if scales.plans else View.OPTIONS
    with st.container(key=f"compare_{view.name.lower()}"):
        if view is View.PAYBACK:
            compare_results.show_payback(state, scales)
        elif view is View.PAIR:
            compare_results.show_pair(workspace, scales)
        elif view is View.RUNNERS_UP:
            compare_runners.show(workspace, scales)
        else:
            compare_editor.show(workspace)
            compare_list.show(workspace, scales)


def _show_heading(workspace: Workspace, scales: Scales) -> None:
    """Over results, it describes the baseline's scenario, as the sidebar may have moved on."""
    comparison, state = scales.comparison, state_of(workspace)
    base = None if state.view is View.OPTIONS else comparison.base
    with st.container(horizontal=True, vertical_alignment="center"):
        show_title("Compare depots", comparison[base].scenario if base else workspace.scenario)
        with st.popover("Effort", icon=":material/timer:", key="compare_effort"):
            _show_effort(workspace)
        with st.popover("Save or open", icon=":material/folder_open:", key="compare_files"):
            _show_files(workspace, scales)
        st.button(
            "Try each number of depots",
            type="primary",
            icon=":material/stacked_line_chart:",
            key="sweep",
            on_click=start_sweep,
            args=(workspace,),
            disabled=workspace.job is not None,
        )


def _show_effort(workspace: Workspace) -> None:
    state, iterations = state_of(workspace), workspace.options.iterations
    st.number_input(
        "Search time for each option and seed (seconds)",
        0.1,
        3600.0,
        step=1.0,
        format="%g",
        disabled=iterations is not None,
        **bound("compare_seconds", state.seconds, partial(setattr, state, "seconds")),
    )
    if iterations is not None:
        st.caption(f"The advanced settings limit each search to {iterations:,} iterations instead.")
    st.number_input(
        "Seeds", 1, 20, **bound("compare_seeds", state.seeds, partial(setattr, state, "seeds"))
    )
    st.caption("Two or more seeds measure the search’s noise. More time makes it smaller.")


def _show_files(workspace: Workspace, scales: Scales) -> None:
    state, comparison = state_of(workspace), scales.comparison

    def open_file() -> None:
        if (file := st.session_state["comparison_file"]) and workspace.job is None:
            try:
                state.comparison = decode_comparison(file.getvalue(), file.name)
                state.view, state.weeks, workspace.problem = View.PAYBACK, None, None
            except InputError as error:
                workspace.problem = str(error)

    files = {}
    if comparison.options:
        files[SUFFIX] = "All options, to open here again", lambda: encode_comparison(comparison)
        files[".csv"] = "Table of the options", lambda: comparison_csv(scales)
    for best in scales.ranking[:1]:
        report = partial(export, scales.plans[best], ".html", comparison)
        files[".html"] = "Report, with the cheapest option’s plan", report
    for suffix, (label, make) in files.items():
        st.download_button(
            f"{label} ({suffix})",
            make,
            file_name=f"comparison{suffix}",
            icon=":material/download:",
            key=f"compare_download_{suffix[1:]}",
            type="tertiary",
            on_click="ignore",
        )
    st.file_uploader(
        f"Open saved options ({SUFFIX}) in place of these",
        key="comparison_file",
        on_change=open_file,
        disabled=workspace.job is not None,
    )


def _show_finding(state: CompareState, scales: Scales) -> None:
    with st.container(key="verdict", horizontal=True, vertical_alignment="center", gap="medium"):
        with st.container(key="finding", gap=None):
            st.markdown(for_markdown(finding(scales)))
        st.select_slider(
            "Horizon",
            sorted({*HORIZONS, scales.comparison.weeks, scales.weeks}),
            format_func=span,
            width=240,
            help="Reprices the plans at once. They are not solved again.",
            **bound("horizon", scales.weeks, partial(setattr, state, "weeks")),
        )
    notes = caveats(scales)
    for note in notes[:MOST_CAVEATS]:
        st.caption(f":orange[:material/info:] {for_markdown(note)}")
    if rest := notes[MOST_CAVEATS:]:
        with st.expander(f"{len(rest):,} more to bear in mind"):
            st.caption("  \n".join(map(for_markdown, rest)))


def _show_switches(state: CompareState, scales: Scales) -> None:
    with st.container(key="compare_switches", horizontal=True, vertical_alignment="center"):
        st.segmented_control(
            "View",
            list(View),
            required=True,
            format_func=lambda view: view.value,
            label_visibility="collapsed",
            **bound("compare_view", state.view, partial(setattr, state, "view")),
        )
        st.space("stretch")
        if state.view is View.RUNNERS_UP:
            compare_runners.show_choices(state, scales)
        elif state.view is not View.OPTIONS:
            compare_results.show_choices(state, scales)
