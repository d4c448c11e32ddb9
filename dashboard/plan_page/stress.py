"""Whether the plan holds when the waste is not as planned."""

from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

from dashboard.plan_page import to_map
from dashboard.state import session
from dashboard.state.planning import start_planning
from dashboard.state.workspace import Workspace
from dashboard.widgets.basics import as_typed, bound, show_headlines
from dashboard.widgets.notices import show_caveats
from plrp_core.language import joined, tr
from plrp_core.model.plan import Plan
from plrp_core.studies.stress import DEFAULT_SPREAD, Stress, stress
from plrp_core.views.text import stress as text


@dataclass
class StressState:
    growth: int = 0
    spread: int = round(DEFAULT_SPREAD)
    last: Stress | None = None

    def of(self, plan: Plan) -> Stress:
        last, asked = self.last, (self.growth, self.spread)
        if last is None or last.plan is not plan or (last.growth, last.spread) != asked:
            last = self.last = stress(plan, growth=self.growth, spread=self.spread)
        return last


def show(plan: Plan) -> None:
    state = session.workspace().part(StressState)
    growth, spread = st.columns(2, gap="large")
    for column, name, label, most in (
        (growth, "growth", tr("More waste everywhere"), 100),
        (spread, "spread", tr("Spread of what a visit finds (standard deviation)"), 50),
    ):
        binding = bound(f"stress_{name}", getattr(state, name), partial(setattr, state, name))
        column.slider(label, 0, most, step=5, format="%d%%", **binding)
    found = state.of(plan)
    st.markdown(as_typed(joined(" ", text.finding(found))))
    show_headlines(text.headlines(found), "stress_headlines")
    _show_reserve(found)
    show_caveats(text.caveats(found))
    table = text.route_table(found)
    to_map.show_table(table, "route", table.index.tolist())
    st.caption(as_typed(joined(" ", text.depot_lines(found))))


def _show_reserve(found: Stress) -> None:
    workspace = session.workspace()
    if not (advice := text.advice(found)):
        return
    with st.container(key="suggested_reserve", horizontal=True, vertical_alignment="center"):
        st.markdown(f":material/lightbulb: {as_typed(advice)}", width="stretch")
        if (reserve := found.suggested_reserve) is None:
            return
        st.button(
            tr("Plan with a reserve of {reserve:.0%}", reserve=reserve),
            type="tertiary",
            icon=":material/route:",
            key="reserve_it",
            on_click=_plan_with,
            args=(workspace, reserve),
            disabled=workspace.job is not None,
        )


def _plan_with(workspace: Workspace, reserve: float) -> None:
    settings = workspace.scenario.settings.stating(reserve=reserve)
    workspace.edit(replace(workspace.scenario, settings=settings))
    start_planning(workspace)
