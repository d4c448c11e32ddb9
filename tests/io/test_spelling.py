"""Numbers, days and settings as they are typed."""

import pytest

from plrp_core import InputError, Settings
from plrp_core.io.numbers import parse_number
from plrp_core.io.spelled_settings import parse_settings
from plrp_core.io.vocabulary.days import parse_days


@pytest.mark.parametrize("text", ["1234.5", "1,234.5", "1.234,5", "1 234,5", "1'234.5", "1,2345e3"])
def test_a_number_may_be_grouped_in_any_usual_way(text):
    assert parse_number(text) == 1234.5


@pytest.mark.parametrize("text", ["1,2,3", "12.34.5", "1.234.5", "1_000", "0x10", "5 l", "--5"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(InputError, match="not a number"):
        parse_number(text)


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("Mon Wed Fri", (1, 3, 5)),
        ("Mon-Wed-Fri", (1, 3, 5)),
        ("Lunes, Miércoles y Viernes", (1, 3, 5)),
        ("1-3, 6", (1, 2, 3, 6)),
        ("sábado a lunes", (1, 6, 7)),
        ("segunda-feira e quinta-feira", (1, 4)),
        ("du mardi au jeudi", (2, 3, 4)),
        ("Mo, Do", (1, 4)),
        ("Lu, Do", (1, 7)),
        ("ma t/m wo", (1, 2, 3)),
        ("dinsdag en vrijdag", (2, 5)),
        ("da lunedì a giovedì", (1, 2, 3, 4)),
        ("Mon and Thu 06:00-14:00", (1, 4)),
        ("todos los días", (1, 2, 3, 4, 5, 6, 7)),
    ],
)
def test_days_are_listed_or_ranged(text, days):
    assert parse_days(text) == days


def test_settings_take_their_types_from_text():
    typed = {"trucks_per_depot": "4", "depot_capacity": "None", "working_days": "Mon-Fri"}
    expected = Settings(trucks_per_depot=4, depot_capacity=None, working_days=(1, 2, 3, 4, 5))
    assert Settings().stating(**parse_settings(typed)) == expected


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("week", "2", "did you mean weeks"),
        ("weeks", "none", "must be a number"),
        ("weeks", "nan", "finite"),
        ("trucks_per_depot", "2.5", "whole number"),
        ("working_days", "Mon-", "not a day"),
    ],
)
def test_a_wrong_setting_is_named(name, text, cause):
    with pytest.raises(InputError, match=cause):
        Settings().stating(**parse_settings({name: text}))
