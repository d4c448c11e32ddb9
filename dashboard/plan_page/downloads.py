"""The plan as files to keep and to hand on."""

import re
from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.widgets.basics import as_typed
from plrp_core.io.stored.plan_file import encode_plan
from plrp_core.language import current, english, retold, tr
from plrp_core.model.plan import Plan
from plrp_core.studies.compare.options import Comparison
from plrp_core.studies.today.savings import Savings
from plrp_core.views.export import FORMATS, Format, export

PLAN_FILE = Format(
    english("Plan file"),
    english("The plan and its scenario, to open here again."),
    "application/json",
    encode_plan,
)
LONGEST_STEM = 60


def show(plan: Plan, comparison: Comparison, savings: Savings | None) -> None:
    """Each file is made only when its button is pressed."""
    compared = {".html": (comparison if comparison.bears_on(plan) else None, savings)}
    with st.popover(tr("Download"), icon=":material/download:", key="downloads"):
        _offer(plan, PLAN_FILE, ".json", partial(encode_plan, plan))
        for suffix, kind in FORMATS.items():
            make = partial(export, plan, suffix, *compared.get(suffix, ()), language=current())
            _offer(plan, kind, suffix, make)


def file_stem(name: str, kind: str = "plan") -> str:
    """Such as "plan-santiago-de-chile", in characters that every file system takes."""
    return "-".join([kind, *re.findall(r"\w+", name.lower())])[:LONGEST_STEM]


def _offer(plan: Plan, kind: Format, suffix: str, make: Callable[[], bytes]) -> None:
    """Streamlit hides an error of `make`, so a refusal is told beforehand."""
    refusal = kind.refusal(plan)
    note = as_typed(refusal or kind.description)
    colour = "orange" if refusal else "gray"
    st.download_button(
        f"**{retold(kind.label)}** ({suffix})  \n:{colour}[:small[{note}]]",
        make,
        file_name=file_stem(plan.scenario.name) + suffix,
        disabled=refusal is not None,
        mime=kind.mime,
        key=f"download_{suffix[1:]}",
        type="tertiary",
        on_click="ignore",
    )
