"""Messages in files. A file holds each in English, where programs read it, and its data apart."""

import math
from collections.abc import Iterable, Mapping
from numbers import Integral, Real

from msgspec import Struct, field

from plrp_core.language.message import Joined, Message, Numeral, Phrase
from plrp_core.language.plain import ENGLISH

DEEPEST = 12
"""Messages within messages. Deeper ones, which only an edited file has, stay in English."""


class Kept(Struct, omit_defaults=True):
    """A phrase has an `id`, a list has `parts`, and a numeral has neither."""

    text: str
    id: str = ""
    values: dict[str, "str | int | float | Kept"] = field(default_factory=dict)
    how_many: float | None = None
    context: str = ""
    parts: "tuple[str | Kept, ...] | None" = None
    separator: str = ""


def kept(texts: Iterable[str | None]) -> list[Kept]:
    """The data of those that are messages, each once."""
    messages = {text.said(ENGLISH): None for text in texts if isinstance(text, Message)}
    return [_kept(message) for message in messages]


class Revived:
    """Makes a file's English into messages again. Text that it has no data for stays as it is."""

    def __init__(self, data: Iterable[Kept]) -> None:
        self._messages: Mapping[str, str] = {each.text: _revived(each, DEEPEST) for each in data}

    def __call__(self, text: str) -> str:
        return self._messages.get(text, text)


def _kept(message: Message) -> Kept:
    message = message.said(ENGLISH)
    match message:
        case Phrase(id=id_, values=values, how_many=how_many, context=context):
            values = {name: _kept_value(value) for name, value in values.items()}
            count = None if how_many is None else float(how_many)
            return Kept(str(message), id_, values, count, context)
        case Joined(parts=parts, separator=separator):
            return Kept(str(message), parts=tuple(map(_kept_text, parts)), separator=separator)
    return Kept(str(message))


def _kept_text(text: object) -> str | Kept:
    return _kept(text) if isinstance(text, Message) else str(text)


def _kept_value(value: object) -> str | int | float | Kept:
    if isinstance(value, Integral):
        return int(value)
    return float(value) if isinstance(value, Real) and math.isfinite(value) else _kept_text(value)


def _revived(data: str | Kept, depth: int) -> str:
    if isinstance(data, str) or not depth:
        return data if isinstance(data, str) else data.text
    if data.parts is not None:
        parts = tuple(_revived(part, depth - 1) for part in data.parts)
        return Joined.of(data.text, ENGLISH, separator=data.separator, parts=parts)
    if not data.id:
        return Numeral.of(data.text, ENGLISH, digits=data.text)
    values = {
        name: _revived(value, depth - 1) if isinstance(value, Kept) else value
        for name, value in data.values.items()
    }
    form = {"how_many": data.how_many, "context": data.context}
    return Phrase.of(data.text, ENGLISH, id=data.id, values=values, **form)
