"""One plan against an earlier one: the saving, who is affected, and the price of changing less."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import streamlit as st

from dashboard.frame import navigation
from dashboard.state import road_state
from dashboard.state.planning import await_compilation, searches
from dashboard.state.project import PlanStep
from dashboard.state.revision import changed_parts
from dashboard.state.workspace import Workspace
from dashboard.widgets.basics import as_typed, is_dark, show_chart, show_headlines, show_table
from plrp_core.effort import Progress
from plrp_core.language import current, english, tr
from plrp_core.model.plan import Plan
from plrp_core.model.scenario import Scenario
from plrp_core.replanning.changes import Difference, same_currency
from plrp_core.studies.today.trade_off import PRICE_STEPS, Trade, trade_off
from plrp_core.views.charts.savings_charts import trade_off_chart
from plrp_core.views.export import FORMATS
from plrp_core.views.export.changes import export_changes
from plrp_core.views.maps.changes import change_map
from plrp_core.views.text import difference as text
from plrp_core.views.text.difference_tables import change_table

MAP_HEIGHT = 460


@dataclass
class Trades:
    start: Plan | None = None
    scenario: Scenario | None = None
    found: Sequence[Trade] = ()


def show_saving(difference: Difference) -> None:
    with st.container(key="saving_sentence"):
        st.markdown(as_typed(text.saving(difference.old, difference.new)))
    show_headlines(text.headlines(difference), "saving_headlines")


def show_affected(workspace: Workspace, difference: Difference) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            st.subheader(tr("Who is affected"), anchor=False)
            st.markdown(as_typed(text.affected(difference)))
        if difference.changes:
            st.download_button(
                tr("List for notices"),
                partial(export_changes, difference, ".xlsx", language=current()),
                file_name="changes.xlsx",
                mime=FORMATS[".xlsx"].mime,
                icon=":material/download:",
                key="notices_list",
                on_click="ignore",
            )
    if difference.changes:
        page = change_map(difference).page(tr("Who is affected"), workspace.tiles, is_dark())
        st.iframe(page, height=MAP_HEIGHT)
        with st.expander(tr("Each change"), icon=":material/table:"):
            show_table(change_table(difference))
    if same_currency(difference.old.scenario, workspace.scenario):
        _show_trades(workspace, difference.old)


def _show_trades(workspace: Workspace, start: Plan) -> None:
    trades = workspace.part(Trades)
    with st.container(border=True):
        st.subheader(tr("Would changing less save nearly as much?"), anchor=False)
        made_from = trades.scenario if trades.start is start else None
        if made_from is None or changed_parts(made_from, workspace.scenario):
            st.button(
                tr("Plan at {count} prices of a change", count=len(PRICE_STEPS)),
                icon=":material/tune:",
                key="trade_off",
                on_click=_start_trading,
                args=(workspace, start),
                disabled=workspace.job is not None,
            )
            return
        left, right = st.columns([3, 2], gap="medium", vertical_alignment="center")
        with left:
            show_chart(trade_off_chart(trades.found, dark=is_dark()), "trade_off_chart")
        with right, st.container(gap="xsmall"):
            for number, trade in enumerate(trades.found):
                with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                    st.markdown(as_typed(text.trade_line(trade)), width="stretch")
                    step = PlanStep(english("a plan that changes less"), trade.plan, start)
                    st.button(
                        tr("Open"),
                        type="tertiary",
                        icon=":material/map:",
                        key=f"open_trade_{number}",
                        on_click=look_at,
                        args=(workspace, step),
                    )


def look_at(workspace: Workspace, step: PlanStep) -> None:
    """On the Plan page."""
    workspace.project.look_at(step)
    navigation.go_to("Plan")


def _start_trading(workspace: Workspace, start: Plan) -> None:
    if road_state.measure_before(workspace, lambda own: _start_trading(own, start)):
        return
    scenario, options, trades = workspace.scenario, workspace.options, workspace.part(Trades)

    def work(*, on_progress: Callable[[Progress], object], cancel: threading.Event) -> list[Trade]:
        await_compilation(on_progress, cancel)
        return trade_off(scenario, start, searches(options, on_progress, cancel))

    def keep(found: list[Trade]) -> None:
        trades.start, trades.scenario, trades.found = start, scenario, found

    workspace.start(english("Pricing changes"), work, keep)
