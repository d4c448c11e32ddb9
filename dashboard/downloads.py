"""The plan as files to keep and to hand on."""

import re
from collections.abc import Callable
from functools import partial

import streamlit as st

from plrp_core.compare.options import Comparison
from plrp_core.io.plan_file import encode_plan
from plrp_core.model.plan import Plan
from plrp_core.views.export import Format, export, formats_for

PLAN_FILE = Format(
    "Plan file", "The plan and its scenario, to open here again.", "application/json", encode_plan
)
LONGEST_STEM = 60


def show(plan: Plan, comparison: Comparison) -> None:
    """Each file is made only when its button is pressed."""
    compared = {".html": comparison} if comparison.bears_on(plan) else {}
    stem = file_stem(plan.scenario.name)
    with st.popover("Download", icon=":material/download:", key="downloads"):
        _offer(PLAN_FILE, stem, ".json", partial(encode_plan, plan))
        for suffix, kind in formats_for(plan).items():
            _offer(kind, stem, suffix, partial(export, plan, suffix, compared.get(suffix)))


def file_stem(name: str) -> str:
    """Such as "plan-santiago-de-chile", in characters that every file system takes."""
    return "-".join(["plan", *re.findall(r"\w+", name.lower())])[:LONGEST_STEM]


def _offer(kind: Format, stem: str, suffix: str, make: Callable[[], bytes]) -> None:
    st.download_button(
        f"**{kind.label}** ({suffix})  \n:gray[:small[{kind.description}]]",
        make,
        file_name=stem + suffix,
        mime=kind.mime,
        key=f"download_{suffix[1:]}",
        type="tertiary",
        on_click="ignore",
    )
