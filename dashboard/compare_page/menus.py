"""The menus of the Compare page: the effort of its searches, and its files."""

from functools import partial

import streamlit as st

from dashboard.compare_page.state import effort_of
from dashboard.projects.contents import Contents
from dashboard.state.project import Project
from dashboard.state.workspace import Workspace
from dashboard.widgets.basics import bound
from dashboard.widgets.number_box import number_box
from dashboard.widgets.uploads import arrivals
from plrp_core.errors import InputError
from plrp_core.language import current, tr
from plrp_core.studies.compare.file import SUFFIX, decode_comparison, encode_comparison
from plrp_core.studies.compare.payback import Scales
from plrp_core.studies.compare.reopened import inputs_of
from plrp_core.studies.compare.sharing import restated
from plrp_core.views.export import export
from plrp_core.views.export.comparison import comparison_csv
from plrp_core.views.text.wording import span


def show_effort(workspace: Workspace) -> None:
    state, iterations = effort_of(workspace), workspace.options.iterations
    number_box(
        tr("Longest search for each option and seed (seconds)"),
        0.1,
        3600.0,
        step=1.0,
        format="%.12g",
        disabled=iterations is not None,
        **bound("compare_seconds", state.seconds, partial(setattr, state, "seconds")),
    )
    if iterations is not None:
        st.caption(
            tr(
                "The advanced settings limit each search to {iterations:,} iterations instead.",
                iterations=iterations,
            )
        )
    number_box(
        tr("Seeds"), 1, 20, **bound("compare_seeds", state.seeds, partial(setattr, state, "seeds"))
    )
    st.caption(tr("An option’s search ends sooner once its cost and its rank are not in doubt."))
    st.caption(tr("Two or more seeds measure the search’s noise. More time makes it smaller."))


def show_files(workspace: Workspace, scales: Scales) -> None:
    comparison = scales.comparison

    def open_file() -> None:
        for file in arrivals("comparison_file"):
            try:
                opened = decode_comparison(file.content, file.name)
                if opened.options:
                    workspace.turn_to(Project(Contents(inputs_of(opened), comparison=opened)))
            except InputError as error:
                workspace.problem = error.message

    files = {}
    if comparison.options:
        files[SUFFIX] = tr("All options, to open here again"), lambda: encode_comparison(comparison)
        files[".csv"] = tr("Table of the options"), lambda: comparison_csv(scales)
    if scales.plans:
        # A report keeps to the horizon that was planned, wherever the slider stands.
        plan = scales.plans[Scales(comparison).ranking[0]]
        language = current()
        files[".html"] = (
            tr("Report over {span}, with the cheapest plan", span=span(comparison.weeks)),
            lambda: export(
                restated(plan, workspace.scenario), ".html", comparison, language=language
            ),
        )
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
        tr("Open saved options ({suffix}) as another project", suffix=SUFFIX),
        key="comparison_file",
        on_change=open_file,
    )
