"""Today's routes, re-planning, changes by hand and the stress tab, as a visitor meets them."""

from dataclasses import replace

import pytest

from dashboard.compare_page.state import View, effort_of, start_sweep, state_of
from dashboard.edit_page.by_hand.state import RouteEditor
from dashboard.projects.contents import Contents
from dashboard.state.planning import starting_plan
from dashboard.state.workspace import Workspace
from plrp_core import InputError, diff, generate, solve, today
from plrp_core.edit.places import Ref
from plrp_core.model.settings import PRESETS
from plrp_core.replanning.steady import replanning_cost
from plrp_core.samples import load_sample
from plrp_core.views.export import export
from plrp_core.views.maps.sketch import Gesture


def turn_to(visit, title):
    visit.app.session_state["destination"] = title
    visit.run()


@pytest.fixture(scope="module")
def strips():
    return today(load_sample("today"))


@pytest.fixture
def editor(strips):
    return RouteEditor(Workspace(strips.scenario, strips))


def test_one_button_finds_the_saving_which_a_project_keeps_and_a_report_tells(visit):
    visit.workspace.load(load_sample("today"))
    turn_to(visit, "Today")
    assert "Your table names 8 routes" in visit.text("subheader")
    visit.press("accept")
    visit.wait()
    found = visit.workspace.project.contents.savings
    assert "Against today, this plan saves" in visit.text()
    assert visit.workspace.plan is found.final
    assert b"The saving, step by step" in export(found.final, ".html", None, found)
    kept = Contents.decoded(visit.workspace.project.contents.encoded(), "again").savings
    assert [step.saving for step in kept.steps] == [step.saving for step in found.steps]
    visit.press("open_step_0")
    assert (visit.workspace.plan_on_map, visit.workspace.plan) == (found.today, found.final)
    visit.workspace.load(load_sample("planar"))
    assert visit.workspace.project.contents.savings is None


def test_today_is_the_baseline_of_a_first_comparison_and_is_left_out_of_its_test(visit):
    visit.workspace.load(load_sample("today"))
    state = state_of(visit.workspace)
    effort_of(visit.workspace).seeds = 1
    start_sweep(visit.workspace)
    visit.wait()
    assert state.comparison.base == "Today"
    state.view = View.HOLDS
    turn_to(visit, "Compare")
    visit.press("test_choice")
    visit.wait()
    assert "The option of least regret" in visit.text()
    assert "Today" not in state.grown[0.5]
    state.comparison = state.comparison.without(state.comparison.sweep[1].name)
    assert state.grown is None


def test_only_an_edit_to_customers_or_routes_puts_a_price_on_change(strips):
    scenario = strips.scenario
    fewer = replace(scenario, customers=scenario.customers[1:])
    dearer = replace(fewer, settings=replace(scenario.settings, cost_per_km=9))
    assert [replanning_cost(strips, each) > 0 for each in (scenario, fewer, dearer)] == [0, 1, 0]


def test_planning_again_shows_what_changed(planned):
    workspace, first = planned.workspace, planned.workspace.plan
    workspace.scenario = replace(first.scenario, customers=first.scenario.customers[1:])
    planned.run()
    planned.plan()
    assert workspace.earlier_plan is first
    planned.app.session_state["details"] = "Changes"
    planned.run()
    assert "No longer served: 1." in planned.text()


def test_planning_again_in_another_currency_shows_who_is_affected_and_no_saving(planned):
    workspace, scenario = planned.workspace, planned.workspace.plan.scenario
    settings = replace(scenario.settings, currency="EUR")
    workspace.scenario = replace(scenario, customers=scenario.customers[1:], settings=settings)
    planned.run()
    planned.plan()
    planned.app.session_state["details"] = "Changes"
    planned.run()
    assert "No saving is given" in planned.text()
    assert "No longer served: 1." in planned.text()
    assert "trade_off" not in [button.key for button in planned.app.button]


def test_the_suggested_reserve_is_planned_with_at_one_click(planned):
    town = generate(20, settings=PRESETS["paper"])  # Its small trucks come home full.
    planned.workspace.open_plan(solve(town, iterations=100))
    planned.app.session_state["details"] = "Does it hold?"
    planned.run()
    planned.app.session_state["details"] = "Does it hold?"
    planned.set("stress_growth", 40)
    assert "with 40% more waste" in planned.text()
    planned.app.session_state["details"] = "Does it hold?"
    planned.press("reserve_it")
    planned.wait()
    assert planned.workspace.plan.scenario.settings.reserve > 0.2


def test_a_lassoed_group_moves_to_another_day_and_back(editor, strips):
    box = [(-71, -34), (-70.68, -34), (-70.68, -33), (-71, -33)]
    editor.take_gesture(Gesture("outline", tuple(box), None))
    moved = {stop.customer for stop in editor.stops}
    editor.move_to_day(6)
    assert len(moved) > 1
    assert set(diff(strips, editor.workspace.plan).customers()["days"]) == moved
    assert (editor.visit, editor.to_undo) == ((6, "residual"), f"moving {len(moved)} stops")
    editor.step(-1)
    assert (editor.workspace.plan, editor.workspace.earlier_plan) == (strips, None)
    editor.step(1)
    assert editor.workspace.earlier_plan is strips


def test_a_dragged_stop_follows_the_one_that_it_is_dropped_on(editor, strips):
    stop, target = strips.routes[0].stops[0], strips.routes[1].stops[3]
    editor.take_gesture(Gesture("pick", (), Ref("customer", stop)))
    editor.take_gesture(Gesture("drag", (strips.scenario.customer_by_id[target].point,), None))
    assert editor.plan.routes[1].stops[3:5] == (target, stop)
    assert stop not in editor.plan.routes[0].stops


def test_a_lock_holds_against_edits_and_against_planning_afresh(editor, strips):
    editor.choose(strips.routes[0].stops[0])
    editor.lock(True)
    with pytest.raises(InputError, match="Route 1 is locked"):
        editor.reorder(2)
    workspace = editor.workspace
    workspace.options = replace(workspace.options, warm_start=False)
    assert starting_plan(workspace).locked == (0,)
