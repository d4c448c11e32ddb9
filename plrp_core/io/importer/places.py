"""Building places from located rows: their ids and names."""

from collections.abc import Callable
from typing import Any, TypeVar

from plrp_core.errors import InputError
from plrp_core.io.formulas import unguarded
from plrp_core.io.importer.choices import Question
from plrp_core.io.importer.reading import KIND_WORDS, Fields, Reading
from plrp_core.language import english
from plrp_core.language.phrases import quoted
from plrp_core.model.places import Place

Kind = TypeVar("Kind", bound=Place)


def build_places(
    reading: Reading, kind: Callable[..., Kind], rows: dict[int, Fields], most: int, id_prefix: str
) -> list[Kind]:
    reading.rows = list(rows)
    if any(question.field == "swap_lat_lon" for question in reading.questions):
        return []
    if len(rows) > most:
        text = english(
            "There are {count:,} {kind}, and the limit is {most:,}. Keep fewer.",
            count=len(rows),
            kind=KIND_WORDS[reading.kind],
            most=most,
        )
        hint = f"--where {reading.prefix}HEADER=VALUE"
        hint += "" if reading.prefix else ", --area FILE or --merge-containers"
        reading.questions.append(Question(text, "where", hint))
        return []
    names = texts(reading, reading.header("name"))
    axes = ("lon", "lat") if reading.geographic else ("x", "y")
    places = []
    for index, id_ in _ids(reading, id_prefix).items():
        position: dict[str, Any] = dict(zip(axes, reading.points[index], strict=True))
        try:
            places.append(kind(id_, name=names[index], **position, **rows[index]))
        except InputError as error:
            reading.reject(index, english("is refused: {reason}", reason=error.message))
    reading.drop_rejected()
    return places


def texts(reading: Reading, header: str | None) -> list[str]:
    if header is None:
        return [""] * len(reading.table)
    return list(map(unguarded, reading.written.columns[header]))


def _ids(reading: Reading, prefix: str) -> dict[int, str]:
    """By row. A missing id is made from the row's place in the table; a repeated one is bad."""
    header = reading.header("id")
    stated = texts(reading, header)
    taken = set(stated)
    first_use: dict[str, int] = {}
    for index in reading.rows:
        id_ = (stated[index] or f"{prefix}{index + 1}") + reading.id_endings.get(index, "")
        while not stated[index] and id_ in taken:
            id_ += "'"
        if header and first_use.setdefault(id_, index) != index:
            cause = english("repeats the id of {row}", row=reading.name_rows([first_use[id_]]))
            reading.reject(index, cause, header, hint="--column id= (or depot.id=) makes new ids.")
        first_use.setdefault(id_, index)
    if header is None:
        reading.tell(
            english(
                "There is no id column, so the {kind} are numbered in order.",
                kind=KIND_WORDS[reading.kind],
            )
        )
    elif missing := [index for index in reading.rows if not stated[index]]:
        reading.tell(
            english(
                "Ids are made where {header} is empty: {rows}.",
                header=quoted(header),
                rows=reading.name_rows(missing),
            )
        )
    return {index: id_ for id_, index in first_use.items()}
