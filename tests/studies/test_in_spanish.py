"""Our names and reasons stay messages through tidying, workers and files. A user's do not."""

import pickle
from dataclasses import replace

import pytest

from plrp_core import Comparison, InputError, Option, compare
from plrp_core.language import language_of, retold, speaking
from plrp_core.studies.compare.file import decode_comparison, encode_comparison
from plrp_core.studies.compare.options import swept, unused_name
from plrp_core.studies.today.baseline import TODAY, as_comparison, as_savings
from plrp_core.studies.today.savings import REORDER, Savings, Step
from tests.studies.compare.towns import QUICK, by_hand, two_villages


def in_spanish(*texts):
    with speaking(language_of("es")):
        return list(map(retold, texts))


def reopened(comparison):
    return decode_comparison(encode_comparison(comparison), "options.plrp")


def test_our_names_are_translated_after_saving_and_a_users_are_not():
    town = two_villages()
    names = TODAY, unused_name(TODAY, ["Today"]), "Change days", "1.5"
    options = swept(town, 2), *(Option(name=name, scenario=town) for name in names)
    comparison = reopened(pickle.loads(pickle.dumps(Comparison(options))))
    assert comparison.names == ["2 depots", "Today", "Today (2)", "Change days", "1.5"]
    assert in_spanish(*comparison.names) == ["2 depósitos", "Hoy", "Hoy (2)", "Change days", "1.5"]


def test_a_name_that_is_made_on_a_spanish_page_is_still_english():
    with speaking(language_of("es")):
        assert swept(two_villages(), 2).name == "2 depots"


def test_an_impossible_sweep_has_its_name_and_reason_in_spanish_after_saving():
    town = two_villages(truck_capacity=999.5)
    town = replace(town, customers=[replace(town.customers[0], id="1.5")])
    (option,) = reopened(compare(town, **QUICK)).options
    assert option.reason.startswith("Customer 1.5: its non-organic pickup is 1,000.0 l a visit")
    assert in_spanish(option.name, option.reason) == [
        "Cualquier número de depósitos",
        "Cliente 1.5: su recogida de no orgánicos es de 1.000,0 l por visita, 0,5 más de lo que "
        "cabe en un camión (999,5).",
    ]


def test_the_steps_of_a_saving_keep_their_names_in_a_file():
    plan = by_hand("Middle", "M", "M").plan
    saved = as_savings(reopened(as_comparison(Savings(plan, (Step(REORDER, plan),)))))
    assert in_spanish(saved.steps[0].name) == ["Reordenar las paradas"]


def test_a_bad_option_is_refused_in_spanish_by_its_name():
    with pytest.raises(InputError, match="Option 'glass': the number of depots must") as caught:
        Option(name="glass", scenario=two_villages(), depot_count=1.5)
    assert in_spanish(caught.value.message)[0].startswith("Opción «glass»: el número de depósitos")
