"""The plan as files to keep and to hand on."""

from functools import partial

import streamlit as st

from plrp_core.io.plan_file import encode_plan
from plrp_core.model.plan import Plan


def show(plan: Plan) -> None:
    """Each file is made only when its button is pressed."""
    with st.popover("Download", icon=":material/download:", key="downloads"):
        st.download_button(
            "Plan file, to open here again (.json)",
            partial(encode_plan, plan),
            file_name="plan.json",
            mime="application/json",
            type="tertiary",
            on_click="ignore",
        )
