"""The Projects page: the visitor's saved work, to open, name, copy, move and delete."""

import time
from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.access import starter
from dashboard.frame import navigation
from dashboard.plan_page.downloads import file_stem
from dashboard.projects import others
from dashboard.projects.file import SUFFIX, decode_project, encode_project
from dashboard.projects.keeper import Keeper
from dashboard.projects.store import Project, StoreError
from dashboard.widgets.basics import bound, show_error, show_heading, title_of
from dashboard.widgets.uploads import arrivals
from plrp_core.errors import PlrpError
from plrp_core.language import english, joined, retold, tr
from plrp_core.language.phrases import counted
from plrp_core.views.text.escape import for_markdown

PROBLEM = "project_problem"
SPANS = {"day": 86_400, "hour": 3600, "minute": 60}


def show(keeper: Keeper) -> None:
    keeper.save()  # The list must hold what this very click has changed.
    _show_heading(keeper)
    with st.container(key="notices"):
        if problem := st.session_state.pop(PROBLEM, None):
            show_error(problem)
    try:
        projects = keeper.store.projects()
    except StoreError as error:
        raise PlrpError("Your projects cannot be listed: {cause}.", cause=error.message) from error
    for project in projects:
        _show_project(keeper, project)
    if not projects:
        st.info(
            tr(
                "No projects yet. One begins as soon as you plan a sample, change it, or "
                "import your own files."
            ),
            icon=":material/folder:",
        )
    others.show(keeper.store, _describe, _told)


def _show_heading(keeper: Keeper) -> None:
    def open_files() -> None:
        for file in arrivals("project_file"):
            keeper.begin(decode_project(file.content, file.name))

    caption = (
        tr("Your work is saved as it changes, for everyone who reaches this dashboard.")
        if keeper.store.common
        else tr("Your work is saved as it changes, for every browser that has your key.")
        if starter.key_shown()
        else tr("Your work is saved as it changes, for this browser.")
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        show_heading(tr("Projects"), caption)
        with st.popover(tr("Open a project file"), icon=":material/folder_open:"):
            st.file_uploader(
                tr("Project file ({suffix})", suffix=SUFFIX),
                key="project_file",
                on_change=_told(open_files),
            )
        st.button(
            tr("New project"),
            icon=":material/add:",
            key="new_project",
            on_click=_told(keeper.begin, then="Plan"),
        )


def _show_project(keeper: Keeper, project: Project) -> None:
    is_open = keeper.is_open(project)
    key = f"project_{'open' if is_open else 'shut'}_{project.id}"
    with st.container(key=key, border=True, horizontal=True, vertical_alignment="center"):
        _describe(project)
        if is_open:
            st.badge(tr("Open now"), icon=":material/check:", color="gray")
        else:
            action = _told(partial(keeper.open, project), then="Plan")
            st.button(tr("Open"), key=f"open_{project.id}", on_click=action)
        with st.popover(tr("Rename"), type="tertiary"):
            st.text_input(
                tr("Name of the project"),
                **bound(
                    f"name_{project.id}",
                    retold(project.name),
                    lambda name: _told(partial(keeper.rename, project, name))(),
                ),
            )
        st.button(
            tr("Duplicate"),
            type="tertiary",
            key=f"duplicate_{project.id}",
            on_click=_told(partial(keeper.duplicate, project)),
        )
        st.download_button(
            tr("Download"),
            lambda: encode_project(project.name, keeper.store.read(project.id)[1]),
            file_name=file_stem(project.name, "project") + SUFFIX,
            type="tertiary",
            key=f"export_{project.id}",
            on_click="ignore",
        )
        with st.popover(tr("Delete"), type="tertiary"):
            st.markdown(tr("Delete its scenario, plan and comparison? This cannot be undone."))
            st.button(
                tr("Delete for good"),
                type="primary",
                icon=":material/delete:",
                key=f"delete_{project.id}",
                on_click=_told(partial(keeper.delete, project)),
            )


def _describe(project: Project) -> None:
    with st.container(gap=None):
        st.markdown(f"**{for_markdown(title_of(project.name))}**")
        st.caption(for_markdown(joined(" · ", (project.summary, _saved(project.saved_at)))))


def _told(action: Callable[[], object], then: str | None = None) -> Callable[[], None]:
    """A callback that shows a refusal on this page, and else turns to the page `then`."""

    def call_back() -> None:
        try:
            action()
        except StoreError as error:
            st.session_state[PROBLEM] = english(
                "Nothing was changed: {cause}.", cause=error.message
            )
        except PlrpError as error:
            st.session_state[PROBLEM] = error.message
        else:
            if then:
                navigation.go_to(then)

    return call_back


def _saved(moment: float) -> str:
    """Which needs no time zone."""
    past = time.time() - moment
    spans = (
        tr("saved {span} ago", span=counted(past // each, unit))
        for unit, each in SPANS.items()
        if past >= each
    )
    return next(spans, tr("saved just now"))
