"""Where the user's own customers and depots come in, and templates to fill in."""

import streamlit as st

from dashboard.edit_page.state import Editor
from dashboard.frame import guard, navigation
from dashboard.import_page.state import Importer
from dashboard.state.workspace import Workspace
from dashboard.widgets.basics import show_error
from dashboard.widgets.uploads import MOST_MEGABYTES, arrivals
from plrp_core.edit.sites import sites_worth_proposing
from plrp_core.errors import InputError
from plrp_core.io.answers import is_answers
from plrp_core.io.files import File
from plrp_core.io.importer.choices import Choices
from plrp_core.io.importer.reading import KIND_WORDS
from plrp_core.io.text import EncodingError
from plrp_core.io.writers import customers_template, depots_template
from plrp_core.language import english, joined, retold, tr
from plrp_core.language.phrases import counted, listed
from plrp_core.views.text.escape import for_markdown

LABELS = {"customers": english("Customers, or a benchmark file"), "depots": english("Depot sites")}
TEMPLATES = {"customers": customers_template, "depots": depots_template}


def show(workspace: Workspace) -> None:
    importer = Importer(workspace)
    for side in LABELS:
        show_slot(importer, side, f"{side}_file")
    if importer.state.uploads:
        st.button(
            tr("See how it was read") if importer.state.accepted else tr("Check and use the files"),
            icon=":material/fact_check:",
            key="review",
            width="stretch",
            on_click=navigation.go_to,
            args=(english("Import"),),
        )
    if not workspace.scenario.depots:
        sites = sites_worth_proposing(workspace.scenario)
        st.button(
            tr("Propose {sites}", sites=counted(sites, "depot site")),
            icon=":material/add_home_work:",
            key="propose_sites",
            width="stretch",
            on_click=Editor(workspace).propose,
            args=(sites,),
        )
    for side in TEMPLATES:
        show_template(side, f"{side}_template")


def show_slot(importer: Importer, side: str, key: str, label: str = "") -> None:
    """An uploader that hands its file on and is empty again, since it forgets at a reload.

    Only a new uploader is empty. The used ones stay, unseen, as another file may be on its way.
    """
    with st.container(key=key, gap="xsmall"):
        with st.container(key=f"uploaders_{key}"), guard.across_projects():
            for serial in range(st.session_state.get(f"{key}_used", 0) + 1):
                st.file_uploader(
                    label or retold(LABELS[side]),
                    # Or else it would keep the first of several, and drop the rest in silence.
                    accept_multiple_files=True,
                    max_upload_size=MOST_MEGABYTES,
                    key=f"{key}_{serial}",
                    on_change=_take,
                    args=(importer, side, key, serial),
                )
        if problem := importer.state.problems.get(side):
            show_error(joined("\n", [problem, english("Nothing was changed.")]))
            if undecoded := importer.state.undecoded.get(side):
                _ask_for_encoding(importer, side, key, *undecoded)
            st.button(tr("Dismiss"), key=f"dismiss_{key}", on_click=_dismiss, args=(importer, side))
        if getattr(importer.state.waiting, side) != Choices():
            st.caption(
                tr(":material/bookmark: Your saved answers will be applied to the next file.")
            )
        if upload := importer.state.uploads.get(side):
            _show_file(importer, side, upload.tables[0].file, key)


def _ask_for_encoding(importer: Importer, side: str, key: str, file: File, likely: str) -> None:
    box = f"encoding_{key}"
    st.text_input(tr("Encoding"), likely, key=box)
    st.button(
        tr("Read it in this encoding"),
        key=f"decode_{key}",
        on_click=lambda: _read(importer, side, file, st.session_state[box].strip()),
    )


def _show_file(importer: Importer, side: str, name: str, key: str) -> None:
    with st.container(key=f"chip_{key}", horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(for_markdown(name), width="stretch")
        st.button(
            tr("Remove"),
            type="tertiary",
            key=f"remove_{key}",
            on_click=importer.drop,
            args=(side,),
        )


def show_template(side: str, key: str) -> None:
    st.download_button(
        tr("Template for {side}", side=KIND_WORDS[side]),
        TEMPLATES[side](),
        file_name=f"{side}.csv",
        mime="text/csv",
        type="tertiary",
        icon=":material/download:",
        key=key,
        on_click="ignore",
    )


def _dismiss(importer: Importer, side: str) -> None:
    """The other side's refusal stays, as its file may have been dropped only a moment before."""
    importer.state.problems.pop(side, None)
    importer.state.undecoded.pop(side, None)


def _take(importer: Importer, side: str, key: str, serial: int) -> None:
    if not (files := arrivals(f"{key}_{serial}")):
        return
    st.session_state[f"{key}_used"] = max(serial + 1, st.session_state.get(f"{key}_used", 0))
    _dismiss(importer, side)
    if len(files) == 1:
        _read(importer, side, files[0])
    else:
        importer.state.problems[side] = english(
            "{names} came together. Give one file for the customers and one for the depot "
            "sites, each in its own box.",
            names=listed(file.name for file in files),
        )


def _read(importer: Importer, side: str, file: File, encoding: str | None = None) -> None:
    """A failure leaves the scenario, the plan and the earlier files as they were."""
    state = importer.state
    try:
        importer.take(side, file, encoding)
    except EncodingError as error:
        advice = english("Save the file as UTF-8, or name its encoding below.")
        state.problems[side] = joined(" ", (error.cause, advice))
        state.undecoded[side] = file, error.likely
    except InputError as error:
        state.problems[side] = error.message
    else:
        _dismiss(importer, side)
        if not is_answers(file.content):
            navigation.go_to(importer.next_page)
