"""Cells that list wastes in words, or give a customer type."""

import shlex
from functools import cache

from plrp_core.io.importer.amounts import whole_parser
from plrp_core.io.importer.choices import EVERY_OTHER_WORD, Option, Question, named_wastes
from plrp_core.io.importer.reading import Reading
from plrp_core.io.vocabulary.wastes import Wastes, split_items, wastes_in
from plrp_core.io.words import fold
from plrp_core.model.waste import CUSTOMER_TYPES, Waste
from plrp_core.phrases import listed, quoted

MOST_WORDS_ASKED = 30

_ANSWERS = (*(Option(waste.label, (waste,)) for waste in Waste), Option("leave it out", ()))


def listed_wastes(reading: Reading) -> dict[int, Wastes]:
    """By row, for those that name anything. A row whose every word is left out has no wastes."""
    found = _from_words(reading)
    header = reading.header("customer_type")
    for index, number in reading.parse(header, whole_parser(1, len(CUSTOMER_TYPES))).items():
        if header and found.setdefault(index, CUSTOMER_TYPES[number]) != CUSTOMER_TYPES[number]:
            cause = f"stands for {', '.join(CUSTOMER_TYPES[number])}, unlike the row's list"
            reading.reject(index, cause, header)
    reading.drop_rejected()
    return found


def _from_words(reading: Reading) -> dict[int, Wastes]:
    choices = reading.choices.waste_words
    assigned = {fold(word): named_wastes(wastes) for word, wastes in choices.items() if fold(word)}
    otherwise = named_wastes(choices[EVERY_OTHER_WORD]) if EVERY_OTHER_WORD in choices else None
    spellings: dict[str, str] = {}

    @cache
    def meaning(item: str) -> Wastes:
        wastes = assigned.get(fold(item), wastes_in(item))
        wastes = otherwise if wastes is None else wastes
        reading.waste_words[spellings.setdefault(fold(item), item)] = wastes
        return wastes or ()

    @cache
    def in_cell(cell: str) -> Wastes:
        items = [cell] if fold(cell) in assigned else split_items(cell)
        return tuple(waste for item in items for waste in meaning(item))

    found: dict[int, Wastes] = {}
    for header in reading.columns.get("waste", ()):
        for index, wastes in reading.parse(header, in_cell).items():
            found[index] = found.get(index, ()) + wastes
    _report(reading)
    in_order = cache(lambda wastes: tuple(waste for waste in Waste if waste in wastes))
    return {index: in_order(wastes) for index, wastes in found.items()}


def _report(reading: Reading) -> None:
    words = reading.waste_words
    for waste in Waste:
        names = [w for w, wastes in words.items() if waste in (wastes or ()) and fold(w) != waste]
        if names:
            reading.notes.append(f"Read as {waste}: {listed(map(quoted, names), 12)}.")
    if others := [word for word, wastes in words.items() if wastes == ()]:
        reading.notes.append(
            f"Left out, as none of the five wastes: {listed(map(quoted, others), 12)}."
        )
    unknown = [word for word, wastes in words.items() if wastes is None]
    for word in unknown[:MOST_WORDS_ASKED]:
        option = shlex.quote(f"{' '.join(word.split())}=WASTE")
        hint = f"--waste-word {option}, with {', '.join(Waste)} or none"
        text = f"Which waste is {quoted(word)}?"
        reading.questions.append(Question(text, "waste_words", hint, _ANSWERS, key=word))
    if len(unknown) > MOST_WORDS_ASKED:
        text = f"Which waste are the other {len(unknown) - MOST_WORDS_ASKED:,} unknown words?"
        hint = "--waste-word '*=none', or another --column waste=HEADER"
        reading.questions.append(Question(text, "waste_words", hint, _ANSWERS, EVERY_OTHER_WORD))
