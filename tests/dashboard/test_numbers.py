"""Numbers are written and read as the page does, in every box and cell."""

import re
from functools import partial

import pandas as pd
import pytest

from dashboard.frame import language
from dashboard.widgets import number_columns
from dashboard.widgets.numerals import Numerals
from plrp_core.edit import rows
from plrp_core.errors import InputError
from plrp_core.language import language_of, speaking
from tests.model.small import triangle
from tools.messages import ROOT

SPANISH = language_of("es")


@pytest.fixture
def in_spanish(monkeypatch):
    monkeypatch.setattr(language, "preferred", lambda *_: SPANISH)


@pytest.fixture
def spanish(in_spanish, planned):
    with speaking(SPANISH):  # AppTest writes the labels of choices in the thread of the test.
        yield planned


@pytest.mark.parametrize(
    ("name", "homes"),
    [
        ("number_input", {"number_box.py", "runs.py"}),  # Nobody sees the box of runs.py.
        ("NumberColumn", {"number_columns.py"}),
    ],
)
def test_no_page_uses_streamlits_own_box_or_column(name, homes):
    assert {
        p.name for p in (ROOT / "dashboard").rglob("*.py") if name in p.read_text("utf-8")
    } == homes


@pytest.mark.parametrize(
    ("tag", "text", "value"),
    [
        ("es", "2,75", 2.75),
        ("es", "250.000", 250_000),
        ("es", "1.500", 1500),
        ("es", " 1500 ", 1500),
        ("es", ",5", 0.5),
        ("es-CL", "−1.234,50", -1234.5),
        ("es-CR", "250 000,5", 250_000.5),
        ("es", "", None),
    ],
)
def test_a_number_is_read_as_it_is_written(tag, text, value):
    numerals = Numerals(language=language_of(tag))
    assert numerals.read(text) == value
    assert numerals.read(numerals.written(value)) == value


@pytest.mark.parametrize("tag", ["es", "es-CR"])
@pytest.mark.parametrize(
    "text", ["2.75", "0.500", "1,234.5", "1,2,3", "12.34.567", "NaN", "1e3", "1_000", "-", "dos"]
)
def test_what_does_not_fit_the_page_is_refused(tag, text):
    with pytest.raises(InputError, match="not a number as this page writes them"):
        Numerals(language=language_of(tag)).read(text)


@pytest.mark.parametrize("value", [1e-7, 0.1 + 0.2, 1234567.891, 1e15])
def test_what_a_box_shows_can_be_typed(value):
    numerals = Numerals(language=SPANISH)
    assert numerals.read(numerals.written(value)) == pytest.approx(value, rel=1e-12, abs=0)


def test_a_spanish_box_takes_spanish_numbers(spanish):
    spanish.set("cost_per_km", "2,75")
    spanish.set("opening_cost", "250.000")
    spanish.set("iterations", "1.500")
    settings = spanish.workspace.scenario.settings
    assert (settings.cost_per_km, settings.opening_cost) == (2.75, 250_000)
    assert repr(spanish.workspace.options.iterations) == "1500"
    spanish.set("iterations", "")
    assert spanish.workspace.options.iterations is None


@pytest.mark.parametrize(
    ("key", "text", "said"),
    [
        ("cost_per_km", "2.75", "como los escribe esta página, por ejemplo 12.345,6."),
        ("cost_per_km", "", "Aquí hace falta un número."),
        ("cost_per_km", "9" * 400, "tiene demasiados dígitos."),
        ("seed", "2,5", '"2,5" no es un número entero.'),
        ("seed", "-1", '"-1" es menor que 0.'),
        ("seed", "5.000.000.000", '"5.000.000.000" es mayor que 4.294.967.295.'),
    ],
    ids=lambda text: text[:12],
)
def test_a_refused_text_is_told_and_changes_nothing(spanish, key, text, said):
    def state():
        return spanish.workspace.scenario, spanish.workspace.options, spanish.widget(key).value

    before = state()
    spanish.set(key, text)
    assert said in spanish.text("toast")
    assert state() == before


def test_a_box_is_not_sent_the_number_that_it_has(spanish):
    """That would replace what is being typed."""
    spanish.set("opening_cost", "250000")
    spanish.run()
    assert spanish.widget("opening_cost").value == "250000"
    boxes = [box for box in spanish.app.sidebar.text_input if not box.disabled]
    assert [box.key for box in boxes if box.proto.set_value] == []


def test_a_form_reads_its_numbers_when_it_is_sent(spanish):
    before = spanish.workspace.scenario
    assert re.fullmatch(r"-33,\d{4}", spanish.widget("city_lat").value)
    spanish.widget("city_radius").set_value("2.5")
    spanish.press("generate")
    assert '"2.5" no es un número' in spanish.text("error")
    assert spanish.workspace.scenario == before
    spanish.widget("city_radius").set_value("2,5")
    spanish.widget("city_customers").set_value("1.001")
    spanish.press("generate")
    assert len(spanish.workspace.scenario.customers) == 1001


def test_mexico_has_the_boxes_of_english(monkeypatch, new_visit):
    monkeypatch.setattr(language, "preferred", lambda *_: language_of("es-MX"))
    assert new_visit().widget("cost_per_km").type == "number_input"


def test_a_spanish_table_rounds_on_screen_alone(monkeypatch):
    monkeypatch.setattr(language, "visitors", lambda: SPANISH)
    table = pd.DataFrame({"km": [1234.567], "cost": [99.9]})
    with speaking(SPANISH):
        shown, _ = number_columns.rounded_on_screen(table, {"km": 2, "cost": 0})
        assert shown.to_string().split()[-2:] == ["1.234,57", "100"]
    assert shown.data.equals(table)


def test_a_cell_that_cannot_be_read_holds_back_no_other(in_spanish):
    with speaking(SPANISH):
        made, fault = rows.edited_where_valid(
            triangle(),
            "customer",
            changed={0: {"glass": "2.75"}, 1: {"glass": "1.500"}},
            added=[],
            deleted=[],
            read=partial(number_columns.read_row, columns={"glass": Numerals(0)}),
        )
    assert [customer.glass for customer in made.customers] == [400, 1500]
    assert "2.75" in fault
