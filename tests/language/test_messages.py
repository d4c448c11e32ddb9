"""A message is an id and values, from which words are made in the reader's language."""

import copy
import pickle

import msgspec
import numpy as np
import pytest

from plrp_core import Customer, InputError
from plrp_core.language import english, joined, language_of, retold, speaking, tr
from plrp_core.language.phrases import counted, listed, number, quoted
from plrp_core.language.stored import Kept, Revived, kept

SPANISH = language_of("es")


def in_spanish(text):
    with speaking(SPANISH):
        return retold(text)


def refusal(id_):
    with pytest.raises(InputError) as caught:
        Customer(id_, x=0, y=0)
    return caught.value


def rich():
    things = listed([counted(np.int64(1200), "customer"), counted(1, "truck"), quoted("glass")])
    return joined(" ", [english("And {count:,} more.", count=np.float64(1234.5)), things])


RICH = 'And 1,234.5 more. 1,200 customers, 1 truck and "glass"'
RICH_IN_SPANISH = 'Y 1.234,5 más. 1.200 clientes, 1 camión y "glass"'


@pytest.mark.parametrize("id_", ["1.5", "glass", "1,200", "Monday", "{count}", "a and b"])
def test_an_id_is_the_same_in_every_language(id_):
    assert in_spanish(refusal(id_).message) == f"Cliente {id_} no tiene residuos que recoger."


def test_an_error_is_english_whatever_is_spoken_when_it_is_raised():
    with speaking(SPANISH):
        error = refusal("7")
    assert str(error) == "Customer 7 has no waste to collect."
    assert type(str(error)) is str


def test_an_error_names_where_it_was_met_and_survives_another_process():
    error = pickle.loads(pickle.dumps(refusal("7").at("bins.csv")))
    assert str(error) == "bins.csv: Customer 7 has no waste to collect."
    assert in_spanish(error.message) == "bins.csv: Cliente 7 no tiene residuos que recoger."


def test_an_error_with_no_values_may_hold_braces():
    assert str(InputError("a {street} grid")) == "a {street} grid"


def test_numbers_lists_and_counts_within_a_message_follow_its_language():
    assert rich() == RICH
    assert in_spanish(rich()) == in_spanish(copy.deepcopy(rich())) == RICH_IN_SPANISH
    with speaking(SPANISH):
        made_in_spanish = rich()
    assert made_in_spanish == RICH_IN_SPANISH
    assert retold(made_in_spanish) == RICH


def test_a_fraction_takes_the_plural():
    assert in_spanish(counted(1.5, "hour")) == "1,5 horas"
    assert in_spanish(number(1000.25)) == "1.000,25"


def test_plain_text_that_reads_like_a_message_is_left_alone():
    assert in_spanish(tr("Monday")) == "Lunes"
    assert in_spanish("Monday") == "Monday"


def saved_and_opened(texts):
    return Revived(msgspec.json.decode(msgspec.json.encode(kept(texts)), type=list[Kept]))


def test_a_stored_message_can_still_be_said_in_another_language():
    opened = saved_and_opened([rich(), "a user's own", None])(RICH)
    assert opened == RICH
    assert in_spanish(opened) == RICH_IN_SPANISH
    assert retold(in_spanish(opened)) == RICH
    assert in_spanish(saved_and_opened([opened])(RICH)) == RICH_IN_SPANISH


@pytest.mark.parametrize(
    "data",
    [
        Kept("As it was.", "An id of {another:99999999999} version.", {"another": 1}),
        Kept("As it was.", "And {count:,} more.", {"renamed": 1}),
    ],
)
def test_a_stored_message_that_the_catalogue_cannot_say_shows_its_english(data):
    assert in_spanish(Revived([data])("As it was.")) == "As it was."


@pytest.mark.parametrize("code", ["tlh", "es-!", "../es"])
def test_an_unknown_language_is_refused(code):
    with pytest.raises(ValueError, match="Unknown language"):
        language_of(code)
