"""What a new plan saves against today, and the files that tell of it."""

import csv
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from plrp_core import Customer, Depot, broken_rules, generate, load_plan, save_plan, today
from plrp_core.cli import main
from plrp_core.model.calls import Call
from plrp_core.model.costs import Trip
from plrp_core.model.scenario import with_only
from plrp_core.model.settings import PRESETS
from plrp_core.samples import load_sample
from plrp_core.studies.today.baseline import as_comparison, as_savings
from plrp_core.studies.today.savings import LEVELS, STEPS, savings
from plrp_core.studies.today.searches import Searches
from plrp_core.studies.today.trade_off import trade_off
from plrp_core.views.charts.savings_charts import trade_off_chart, waterfall
from plrp_core.views.text import difference as text
from tests.model.small import CUSTOMERS, OTHER, plan_of, triangle

QUICK = Searches(iterations=5000, threads=1)


def on_a_line(**settings):
    """From x = 0: 11, 13, 12, 14 is 30 km, and 15 and 16 are 30 and 32 on routes of their own."""
    calls = {11: ("A", 1, 1), 13: ("A", 2, 1), 12: ("A", 3, 1), 14: ("A", 4, 1)}
    calls |= {15: ("B", 1, 1), 16: ("C", 1, 2)}
    customers = [
        Customer(
            str(x), x=x, y=0, glass=100, today=(Call(name, order=n, days=(day,), depot="old"),)
        )
        for x, (name, n, day) in calls.items()
    ]
    depots = Depot("old", x=0, y=0), Depot("new", x=10, y=0)
    return today(triangle(customers, depots, cost_per_km=1, opening_cost=100, **settings))


def test_each_step_saves_what_only_it_can():
    found = savings(on_a_line(), QUICK)
    assert [step.saving for step in found.steps] == pytest.approx([2, 28, 30, 20])
    assert not any(broken_rules(step.plan) for step in found.steps)
    assert text.saving(found.today, found.final).startswith("Against today, this plan saves USD 80")
    assert list(waterfall(found).data[0].x) == pytest.approx([192, 2, 28, 30, 20, 112])


def test_the_cost_of_keeping_the_rules_is_shown_apart_from_the_savings():
    """Route A has two truckloads, so 11 gets a new route (+22 km) and 14 joins 15 (−2)."""
    found = savings(on_a_line(truck_capacity=200), QUICK)
    assert [step.name for step in found.steps] == list(STEPS)
    assert found.mending.saving == pytest.approx(-20)
    assert all(step.saving >= 0 for step in found.steps if step is not found.mending)
    assert not broken_rules(found.mending.plan)
    assert text.account(found)[1].startswith("Keep the rules: costs USD 20.00")
    assert as_savings(as_comparison(found)).mending.saving == pytest.approx(-20)
    bars = waterfall(found).data[0]
    assert bars.x[2] == pytest.approx(20)
    assert bars.marker.color[2] != bars.marker.color[1]


def test_days_that_must_change_to_keep_the_rules_are_not_credited_as_a_saving():
    """Monday's 500 l are more than the depot takes, which only other days can cure."""
    found = savings(on_a_line(depot_capacity=400), QUICK)
    _, mended, redrawn, *_ = (step.plan for step in found.steps)
    assert redrawn.collection_days == mended.collection_days != found.today.collection_days
    assert "1 get other days" in text.step_lines(found)[1]
    assert "Today breaks 1 rule" in " ".join(text.caveats(found.today, found.final))


def test_a_site_that_is_ruled_out_is_left_to_keep_the_rules():
    now = on_a_line()
    old, new = now.scenario.depots
    found = savings(
        today(replace(now.scenario, depots=(replace(old, status="closed"), new))), QUICK
    )
    assert found.mending.plan.open_depots == ("new",)
    assert found.steps[-1].saving == 0


def test_where_no_plan_keeps_the_rules_the_steps_say_so():
    found = savings(on_a_line(truck_capacity=50), QUICK)
    assert [step.plan is not None for step in found.steps] == [True, False, False, False, False]
    assert "more than a truck holds" in text.step_lines(found)[1]


@pytest.fixture(scope="module")
def strips():
    return today(load_sample("today"))


@pytest.mark.parametrize("seed", [1, 2])
def test_a_step_that_changes_no_depot_saves_nothing_however_short_the_search(strips, seed):
    """With only today's sites to choose from, the last step can only search for longer."""
    now = replace(strips, scenario=with_only(strips.scenario, strips.open_depots))
    *_, redrawn, days, depots = savings(now, Searches(iterations=400, seed=seed, threads=1)).steps
    assert min(redrawn.saving, days.saving) >= 0 < redrawn.saving + days.saving
    assert depots.saving == pytest.approx(0, abs=1e-3)


def test_a_step_that_changes_no_day_saves_nothing_however_short_the_search():
    town = generate(60, depots=1, settings=PRESETS["paper"])
    customers = tuple(
        Customer(c.id, lat=c.lat, lon=c.lon, glass=10, today=(Call(str(n % 8), order=n),))
        for n, c in enumerate(town.customers)
    )
    town = replace(town, customers=customers, settings=replace(town.settings, working_days=(1,)))
    *_, redrawn, days, depots = savings(today(town), Searches(iterations=10, threads=1)).steps
    assert redrawn.saving > 0
    assert [days.saving, depots.saving] == pytest.approx([0, 0], abs=1e-3)


def test_every_step_is_searched_as_far_and_from_as_far_as_the_next(monkeypatch):
    asked, search = [], Searches.search

    def noted(self, scenario, start, stage, levels):
        asked.append((stage.name, self.iterations, start.cost.total))
        return search(self, scenario, start, stage, levels)

    monkeypatch.setattr(Searches, "search", noted)
    savings(on_a_line(), QUICK)
    assert asked[:3] == [(name, 2500, pytest.approx(190)) for name in LEVELS]
    assert [each[:2] for each in asked[3:]] == [(name, 2500) for name in LEVELS]


def test_a_lower_price_of_change_saves_more_and_changes_more():
    start = on_a_line()
    trades = trade_off(start.scenario, start, QUICK)
    assert trades[0].saving < trades[-1].saving == pytest.approx(80)
    assert trades[0].changed < trades[-1].changed == 1
    assert max(trade_off_chart(trades).data[0].x) == 100


def test_one_command_goes_from_a_table_to_a_saving_and_a_report(tmp_path, capsys):
    rows = "".join(f"{x},{x},0,100,{x % 2},{x}\n" for x in range(1, 7))
    (table := tmp_path / "t.csv").write_text("id,x,y,glass,route,order\n" + rows)
    command = ["today", str(table), "--crs", "km", "--propose-depots", "1", "--iterations", "300"]
    command += ["--out", str(tmp_path / "today.json")]
    assert main(command) == 2
    assert main([*command, "--savings", str(tmp_path / "s")]) == 0
    old, new = load_plan(tmp_path / "today.json"), load_plan(tmp_path / "s/4-change-depots.json")
    assert new.cost.total < old.cost.total
    assert text.saving(old, new) in capsys.readouterr().out
    assert text.saving(old, new) in (tmp_path / "s/report.html").read_text(encoding="utf-8")


def test_diff_lists_who_to_tell_and_keeps_their_names_text(tmp_path, capsys):
    named = replace(CUSTOMERS[1], name="=1+1", address="2 Mill Lane")
    scenario = triangle((CUSTOMERS[0], named))
    moved = plan_of(scenario, Trip(1, OTHER, "d", ("a",)), Trip(2, OTHER, "d", ("b",)))
    save_plan(plan_of(scenario), old := tmp_path / "old.json")
    save_plan(moved, new := tmp_path / "new.json")

    def run(name, other=new):
        return main(["diff", str(old), str(other), "--out", str(tmp_path / name)])

    assert (run("c.xlsx"), run("c.csv"), run("none.xlsx", old), run("c.pdf")) == (0, 0, 0, 2)
    assert "1 get other days (50%)" in capsys.readouterr().out
    _, row = load_workbook(tmp_path / "c.xlsx")["Changes"].rows
    assert [cell.value for cell in row[:3] + row[5:7]] == ["b", "=1+1", "2 Mill Lane", "Mon", "Tue"]
    assert row[1].data_type == "s"
    with (tmp_path / "c.csv").open(encoding="utf-8-sig") as file:
        assert [line["Customer"] for line in csv.DictReader(file)] == ["'=1+1"]
    assert load_workbook(tmp_path / "none.xlsx")["Changes"].max_row == 1


def test_only_the_new_plans_leave_a_reserve_free():
    """Route A fills its truck to the brim."""
    settings = {"truck_capacity": 400, "trips_per_truck": 3}
    plain, now = on_a_line(**settings), on_a_line(**settings, reserve=0.25)
    assert (now.routes, broken_rules(now)) == (plain.routes, [])
    found = savings(now, QUICK, reserve=0.25)
    assert max(route.load for route in found.final.routes) <= 300
    assert found.final.scenario == found.scenario == as_savings(as_comparison(found)).scenario
