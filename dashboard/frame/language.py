"""Each visitor's language: the one that they chose, or else their browser's.

Only drawing speaks it. Callbacks and jobs run in English, so nothing that they store depends on the
language, and what they write is `retold` when it is shown.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import ParamSpec

import streamlit as st

from plrp_core.language import ENGLISH, Language, language_of, languages, speaking, tr

Arguments = ParamSpec("Arguments")

COOKIE = "plrp_language"
# A browser reports a choice by its label, so the labels must not change under it: the page loads
# anew. Without cookies that would lose the visitor's work.
SWITCH = """<script>
document.cookie = "%(cookie)s; Max-Age=34560000; Path=/; SameSite=Strict";
if (document.cookie.includes("%(cookie)s")) location.reload();
</script>"""
DECLARE = '<script>document.documentElement.lang = "%s";</script>'


def visitors() -> Language:
    """The same until the page is loaded again."""
    if "language" not in st.session_state:
        st.session_state["language"] = preferred(st.context.cookies.get(COOKIE), st.context.locale)
    language: Language = st.session_state["language"]
    return language


def preferred(chosen: str | None, browsers: str | None) -> Language:
    """The browser's country also says how numbers are written."""
    code = chosen if chosen in languages() else None
    with suppress(ValueError):
        if browsers and code in (None, browsers.partition("-")[0]):
            return language_of(browsers)
    return language_of(code or "en")


def spoken(draw: Callable[Arguments, None]) -> Callable[Arguments, None]:
    """For all that Streamlit starts a run at: the script, and each fragment."""

    @wraps(draw)
    def draw_in_language(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> None:
        with speaking(visitors()):
            draw(*arguments, **keywords)

    return draw_in_language


def declare() -> None:
    """For screen readers, and so that the browser does not offer to translate the page."""
    st.html(DECLARE % visitors().tag, unsafe_allow_javascript=True)


def show_switch() -> None:
    own = visitors().tag.partition("-")[0]
    chosen = st.segmented_control(
        tr("Language"),
        languages(),
        default=own,
        required=True,
        format_func=lambda code: language_of(code).name,
        label_visibility="collapsed",
        key="language_switch",
    )
    if visitors() is not ENGLISH:
        st.caption(tr("A language model made this translation."))
    if chosen != own:
        st.html(SWITCH % {"cookie": f"{COOKIE}={chosen}"}, unsafe_allow_javascript=True)
