"""Costs in different currencies are never set against each other."""

import json

import pytest

from plrp_core import Comparison, InputError, compare, diff, load_comparison, save_plan
from plrp_core.cli import main
from plrp_core.studies.compare.file import decode_comparison, encode_comparison
from plrp_core.studies.compare.payback import Scales
from plrp_core.studies.compare.sharing import shared
from plrp_core.studies.compare.study import Study
from plrp_core.studies.today.baseline import with_today
from plrp_core.views.export.changes import change_sections
from plrp_core.views.text import difference as text
from plrp_core.views.text.comparison_summary import failures
from plrp_core.views.text.comparison_tables import full_table
from tests.studies.compare.towns import QUICK, by_hand, middle_and_ends, totals, two_villages

DOLLARS, EUROS = by_hand("Middle", "M", "M"), by_hand("Ends", "W", "E", currency="EUR")
NO_SAVING = (
    "No saving is given against the earlier plan, which is priced in USD while this plan is in EUR."
)


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_plan(DOLLARS.plan, "usd.json")
    save_plan(EUROS.plan, "eur.json")


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.setattr(Study, "run", lambda *_: pytest.fail("it searched"))


def test_a_difference_has_who_is_affected_and_no_money():
    difference = diff(DOLLARS.plan, EUROS.plan)
    assert (difference.saving, difference.customers()["depot"]) == (None, ["w", "e"])
    against, _ = change_sections(difference)
    shown = [text.headlines(difference), list(against.table), against.sentences[:-1]]
    assert not any(currency in str(shown) for currency in ("USD", "EUR"))


@pytest.mark.usefixtures("files")
def test_the_command_and_its_report_say_why_there_is_no_saving(tmp_path, capsys):
    assert main(["diff", "usd.json", "eur.json", "--out", "changes.html"]) == 0
    assert capsys.readouterr().out.startswith(f"{NO_SAVING}\nOf 2 customers, 2 get another depot")
    assert NO_SAVING in (tmp_path / "changes.html").read_text(encoding="utf-8")


@pytest.mark.usefixtures("files")
def test_a_start_in_another_currency_lends_only_its_routes(capsys):
    command = ["solve", "eur.json", "--start", "usd.json", "--iterations", "50"]
    assert main([*command, "--out", "new.json"]) == 0
    said = capsys.readouterr().out
    assert ("2 get another depot" in said, "USD" in said) == (True, False)


def test_a_plan_in_another_currency_cannot_be_added():
    refusal = "'Middle' is priced in USD and '(Ends|Today)' in EUR"
    with pytest.raises(InputError, match=refusal):
        Comparison((DOLLARS,)).with_options([EUROS])
    with pytest.raises(InputError, match=refusal):
        with_today(Comparison((DOLLARS,)), EUROS.plan)
    with pytest.raises(InputError, match=refusal):
        compare(two_villages(), {"Middle": DOLLARS.plan, "Ends": EUROS.plan}, **QUICK)


def test_the_baseline_chooses_the_currency_that_is_weighed():
    mixed = Comparison((DOLLARS, EUROS), "Ends")
    assert (list(mixed.solved), list(mixed.set_aside)) == (["Ends"], ["Middle"])
    assert shared(mixed) == mixed
    assert "'Ends' is priced in EUR and 'Middle' in USD" in failures(mixed)[0]
    rows = full_table(Scales(mixed))
    assert list(rows["reason"]) == [mixed.set_aside["Middle"], ""]


@pytest.mark.usefixtures("no_search")
@pytest.mark.parametrize(
    ("options", "sweep"),
    [({"A": ["M"], "B": EUROS.scenario}, False), ({"B": EUROS.plan}, True)],
)
def test_options_in_two_currencies_are_refused_before_the_search(options, sweep):
    with pytest.raises(InputError, match="cannot be compared"):
        compare(two_villages(), options, sweep=sweep, **QUICK)


@pytest.mark.usefixtures("files", "no_search")
def test_today_in_another_currency_is_refused_before_the_search(capsys):
    assert main(["compare", "eur.json", "--today", "usd.json", "--out", "results"]) == 2
    assert "'usd.json' is priced in USD and 'eur.json' in EUR" in capsys.readouterr().err


def test_a_saved_comparison_of_two_currencies_opens_and_weighs_only_the_baselines(tmp_path):
    document = json.loads(encode_comparison(middle_and_ends()))
    change = {"at": ["scenario", "settings", "currency"], "value": "EUR"}
    document["options"][1]["changes"].append(change)
    (path := tmp_path / "mixed.plrp").write_text(json.dumps(document))
    comparison = load_comparison(path)
    assert totals(comparison) == {"Middle": 30_160}
    assert "cannot be compared" in comparison.set_aside["Ends"]
    assert comparison["Ends"].plan.scenario.settings.currency == "EUR"


def test_a_plan_in_another_currency_outlives_opening_and_saving():
    def reopened(comparison):
        return decode_comparison(encode_comparison(comparison), "mixed.plrp")

    document = json.loads(encode_comparison(middle_and_ends()))
    change = {"at": ["scenario", "settings", "currency"], "value": "EUR"}
    document["options"][1]["changes"].append(change)
    document["options"][1]["seed_totals"] = [1.0, 2.0]
    saved = reopened(decode_comparison(json.dumps(document).encode(), "mixed.plrp"))
    assert totals(saved) == {"Middle": 30_160}

    alone = saved.without("Middle")
    ends = reopened(alone)["Ends"]
    assert ends.plan.routes == middle_and_ends()["Ends"].plan.routes
    assert (ends.plan.scenario.settings.currency, ends.seed_totals) == ("EUR", (1.0, 2.0))
    assert list(alone.solved) == ["Ends"]
