"""Taking each uploaded file once."""

from collections.abc import Callable

import streamlit as st
from streamlit.typing import UploadedFile

from plrp_core.io.files import File
from plrp_core.io.limits import MOST_BYTES

MOST_MEGABYTES = MOST_BYTES // 10**6
"""For an uploader of tables, which then states the limit that the importer has."""


def show_uploader(label: str, key: str, take: Callable[[], None]) -> None:
    """For one small file, which `take` finds among the `arrivals`."""
    st.file_uploader(label, key=key, max_upload_size=MOST_MEGABYTES, on_change=take)


def arrivals(key: str) -> list[File]:
    """For an uploader's callback: its files that have not been taken before.

    Streamlit may call back again after a turn of the page, and opening a file a second time would
    undo whatever was done since.
    """
    held = st.session_state[key]
    taken: set[str] = st.session_state.setdefault("taken_files", set())
    files = [
        file
        for file in (held if isinstance(held, list) else [held])
        if isinstance(file, UploadedFile) and file.file_id not in taken
    ]
    taken.update(file.file_id for file in files)
    return [File(file.name, file.getvalue()) for file in files]
