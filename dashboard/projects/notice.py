"""Saving after each run, and saying so where it fails."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.plan_page.downloads import file_stem
from dashboard.projects.file import SUFFIX, encode_project
from dashboard.projects.keeper import Keeper
from dashboard.widgets.basics import banner, quiet_button
from plrp_core.language import retold, tr
from plrp_core.views.text.escape import for_markdown


def save(keeper: Keeper, place: DeltaGenerator) -> None:
    keeper.save()
    if (project := keeper.unsaved) is None:
        return
    contents = project.contents
    name = contents.scenario.name
    text = tr(
        "**Your latest changes are not saved:** {cause}. What was saved before is unchanged.",
        cause=for_markdown(retold(keeper.failure or "")),
    )
    with place, banner("not_saved", "warning", text):
        st.download_button(
            tr("Download the project"),
            lambda: encode_project(name, contents.encoded()),
            file_name=file_stem(name, "project") + SUFFIX,
            type="tertiary",
            icon=":material/download:",
            key="rescue",
            on_click="ignore",
        )
        quiet_button(tr("Try again"), "refresh", "save_again", partial(keeper.save, again=True))
