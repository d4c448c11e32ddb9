"""The two villages, with their waste going to tips, and with two kinds of truck."""

import csv
from dataclasses import replace

import pytest

from plrp_core import Comparison, InputError, Option, compare
from plrp_core.cli import main
from plrp_core.io.stored.plan_file import save_plan
from plrp_core.studies.compare.file import decode_comparison, encode_comparison
from plrp_core.studies.compare.options import without_kinds
from plrp_core.studies.compare.payback import Scales
from plrp_core.studies.compare.reopened import inputs_of
from plrp_core.studies.compare.runners_up import runners_up
from plrp_core.views.text.comparison_summary import difference
from tests.studies.compare.towns import QUICK, by_hand, totals, two_villages, with_fleet, with_tips


def test_a_sweep_counts_tips_and_is_saved_so():
    comparison = compare(with_tips(), **QUICK)
    assert comparison.names == ["1 tip", "2 tips", "3 tips, 1 idle"]
    # The landfill alone: 80 + 80 km. With the middle station: 20 + 42. With the east one: 44 + 44.
    assert totals(comparison)["1 tip"] == 520 * 160
    assert totals(comparison)["2 tips"] == 9360 + 520 * 62
    assert decode_comparison(encode_comparison(comparison), "saved").sweep == comparison.sweep
    assert compare(with_tips(), sweep="garages", **QUICK).names == ["1 garage"]
    with pytest.raises(InputError, match="sweep must be sites, garages or tips"):
        compare(with_tips(), sweep="landfills")


def test_only_a_tip_is_the_runner_up_of_a_tip():
    comparison = compare(with_tips(), {"Middle": ["W", "M"]}, **QUICK)
    found = {each.site.id: each.weekly for each in runners_up(comparison, "Middle", "M")}
    assert found == {"E": 88 - 62, "F": 160 - 62}
    assert runners_up(comparison, "Middle", "W") == []


def test_two_fleets_are_told_apart_by_the_price_of_a_tonne():
    """Both drive 40 km a week. Electric emits 40 kg less, and costs 10 - 40 × 0.2 = 2 more."""
    scenario = with_fleet(two_villages(opening_cost=1e6, co2_price=10))
    options = {"Diesel": "electric", "Electric": "diesel"}
    fleets = {name: without_kinds(scenario, [other]) for name, other in options.items()}
    scales = Scales(compare(scenario, fleets, **QUICK))
    assert scales.tonne_avoided("Electric", "Diesel") == pytest.approx(50)
    assert inputs_of(scales.comparison).trucks == scenario.trucks
    assert difference(scales, "Electric", "Diesel").endswith(
        "“Electric” emits 40 kg less CO₂ a week, at USD 50.00 a tonne avoided."
    )


def test_equal_emissions_have_no_price():
    one = by_hand("One", "M", "M")
    other = Option(name="Other", scenario=one.scenario, plan=one.plan)
    assert Scales(Comparison((one, other))).tonne_avoided("Other", "One") is None


def test_the_command_compares_fleets(tmp_path, capsys):
    plan = by_hand("Middle", "M", "M").plan
    save_plan(replace(plan, scenario=with_fleet(plan.scenario)), tmp_path / "in.json")
    start = ["compare", str(tmp_path / "in.json"), "--out", str(tmp_path), "--iterations", "400"]
    assert main([*start, "--fleet", "Old=diesel", "New=electric"]) == 0
    with (tmp_path / "comparison.csv").open(encoding="utf-8-sig") as file:
        assert float([*csv.DictReader(file)][1]["cost_per_tonne_avoided"]) == pytest.approx(50)
    assert main([*start, "--fleet", "New=steam"]) == 2
    assert "choose from diesel, electric" in capsys.readouterr().err
