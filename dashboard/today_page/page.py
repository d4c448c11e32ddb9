"""What a new plan saves against the routes that are driven now, step by step."""

from functools import partial

import streamlit as st

from dashboard.plan_page.downloads import file_stem
from dashboard.state import session
from dashboard.state.project import PlanStep
from dashboard.state.revision import changed_parts
from dashboard.state.today import start_saving
from dashboard.state.workspace import Workspace
from dashboard.widgets import changes, progress
from dashboard.widgets.basics import (
    as_typed,
    banner,
    is_dark,
    quiet_button,
    show_chart,
    show_headlines,
    show_title,
)
from dashboard.widgets.notices import show_caveats, show_obstacles, what_changed
from plrp_core.language import Language, current, english, joined, tr
from plrp_core.language.phrases import counted, first_lines
from plrp_core.model.check import admitted_rules
from plrp_core.model.plan import Plan
from plrp_core.replanning.changes import diff
from plrp_core.studies.today.rounds import has_today
from plrp_core.studies.today.savings import Savings
from plrp_core.views.charts.savings_charts import waterfall
from plrp_core.views.export.changes import export_changes
from plrp_core.views.text import difference as text
from plrp_core.views.text.assumptions import MOST_RULES_LISTED
from plrp_core.views.text.summary import scenario_headlines


def show() -> None:
    workspace = session.workspace()
    found = workspace.project.contents.savings
    _show_heading(workspace, found)
    with st.container(key="notices"):
        show_obstacles(workspace, start_saving)
        progress.show(chart=False, stop_label=tr("Stop and keep the steps so far"))
    if found is None:
        _show_invitation(workspace)
        return
    if parts := changed_parts(found.scenario, workspace.scenario):
        since = what_changed(found.scenario, workspace.scenario, parts)
        with banner(
            "out_of_date",
            "history",
            tr("**The inputs have changed** since then: {since}.", since=since),
        ):
            quiet_button(
                tr("Find it again"), "refresh", "save_anew", partial(start_saving, workspace)
            )
    difference = diff(found.today, found.final)
    changes.show_saving(difference)
    left, right = st.columns([3, 2], gap="medium")
    with left, st.container(border=True, height="stretch"):
        st.subheader(tr("The saving, step by step"), anchor=False)
        show_chart(waterfall(found, dark=is_dark()), "waterfall")
        for sentence in text.rules_apart(found):
            st.markdown(as_typed(sentence))
    with right, st.container(border=True, height="stretch", gap="xsmall"):
        _show_steps(workspace, found)
    show_caveats(text.caveats(found.today, found.final))
    _show_broken_rules(found.today)
    changes.show_affected(workspace, difference)


def _show_heading(workspace: Workspace, found: Savings | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        show_title(tr("Against today"), workspace.scenario)
        if found is not None:
            st.download_button(
                tr("Report"),
                partial(_report, found, current()),
                file_name=file_stem(workspace.scenario.name, "saving") + ".html",
                icon=":material/download:",
                key="saving_report",
                on_click="ignore",
            )
        st.button(
            tr("Find the saving"),
            type="primary",
            icon=":material/savings:",
            key="accept",
            on_click=start_saving,
            args=(workspace,),
            disabled=workspace.job is not None or not has_today(workspace.scenario),
        )


def _show_invitation(workspace: Workspace) -> None:
    scenario = workspace.scenario
    if not has_today(scenario):
        st.info(
            tr("Import a customer table with a column **route**, to start from today’s routes.")
        )
        return
    routes = {call.route for customer in scenario.customers for call in customer.today}
    show_headlines(scenario_headlines(scenario))
    with st.container(border=True):
        st.subheader(
            tr("Your table names {routes}", routes=counted(len(routes), "route")), anchor=False
        )
        st.markdown(
            tr(
                "**Find the saving** prices them by the same rules as any plan. It then takes "
                "four steps, of which a city can stop after any:\n\n"
                ":primary[:material/low_priority:] **reorder** the stops of each route\n\n"
                ":primary[:material/route:] **redraw** the routes, on the same days\n\n"
                ":primary[:material/calendar_month:] change collection **days**\n\n"
                ":primary[:material/warehouse:] change **depots**"
            )
        )
        st.caption(
            tr("What the table leaves open is filled in at the least cost, to be fair to today.")
        )


def _show_steps(workspace: Workspace, found: Savings) -> None:
    st.subheader(tr("Each step is a plan"), anchor=False)
    lines = [tr("Today’s routes, as they are driven."), *text.step_lines(found)]
    shown: list[tuple[str, Plan | None]] = [(english("today’s routes"), found.today)]
    shown += [(english("the step “{step}”", step=step.name), step.plan) for step in found.steps]
    for number, (line, (what, plan)) in enumerate(zip(lines, shown, strict=True)):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(as_typed(line), width="stretch")
            if plan is not None:
                st.button(
                    tr("Open"),
                    type="tertiary",
                    icon=":material/map:",
                    key=f"open_step_{number}",
                    on_click=partial(changes.look_at, workspace, PlanStep(what, plan)),
                )


def _show_broken_rules(today: Plan) -> None:
    if broken := admitted_rules(today):
        with st.expander(tr("Today’s routes break {rules}", rules=counted(len(broken), "rule"))):
            st.markdown(as_typed(joined("\n", first_lines(broken, MOST_RULES_LISTED))))


def _report(found: Savings, language: Language) -> bytes:
    return export_changes(diff(found.today, found.final), ".html", found, language)
