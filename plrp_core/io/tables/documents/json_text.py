"""JSON as it is saved: alone, a document a line, or within a web map's script."""

import json
import re
from collections.abc import Iterator
from itertools import count
from typing import Any

from plrp_core.errors import InputError
from plrp_core.io.numbers import Number
from plrp_core.io.tables.documents.scripts import next_literal, with_strict_literals
from plrp_core.io.tables.table import TOO_DEEP, require_size
from plrp_core.language import english
from plrp_core.language.phrases import quoted

_JSON = re.compile(r"\s*+[\[{]")
_BETWEEN = re.compile(r"[\s;]*+")


def parse_json(text: str) -> Any:
    """One document, or those that follow each other: by name where a script gives any one.

    Numbers stay text.
    """
    plain = bool(_JSON.match(text))
    try:
        found = list(_documents(text if plain else with_strict_literals(text), plain=plain))
    except json.JSONDecodeError as error:
        # Making a script's literals strict keeps its lines, but moves its columns.
        place = english("line {line}", line=error.lineno)
        if plain:
            place = english("line {line}, column {column}", line=error.lineno, column=error.colno)
        raise InputError(
            "its JSON is broken at {place}: {detail}.", place=place, detail=error.msg
        ) from error
    except RecursionError:
        raise InputError(TOO_DEEP) from None
    if len(found) == 1:
        return found[0][1]
    named = {name or f"data {n}": document for n, (name, document) in enumerate(found, 1)}
    by_name = len(named) == len(found) and any(name for name, _ in found)
    return named if by_name else [document for _, document in found]


def _documents(text: str, *, plain: bool) -> Iterator[tuple[str, Any]]:
    """Between a script's documents may stand any code, and between others only space."""
    decoder = json.JSONDecoder(
        parse_float=lambda digits: Number(digits.removesuffix(".0")),
        parse_int=Number,
        parse_constant=Number,
        object_pairs_hook=_without_repeats,
    )
    end = 0
    for number in count(1):
        gap = _BETWEEN.match(text, end)
        name, start = "", gap.end() if gap else end
        if start == len(text):
            return
        if not (plain or (number == 1 and _JSON.match(text, start))):
            if (literal := next_literal(text, start)) is None:
                return
            name, start = literal
        require_size(number, 1)
        document, end = decoder.raw_decode(text, start)
        yield name, document


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        for key, value in pairs:
            if members[key] != value:
                raise InputError(
                    "a JSON object gives {key} twice, with different values.", key=quoted(key)
                )
    return members
