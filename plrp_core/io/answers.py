"""An import's answers as a file, to be applied to next month's table."""

import json
from dataclasses import dataclass, field, fields
from typing import Any

import msgspec

from plrp_core.errors import InputError
from plrp_core.io.files import PathLike, Source, open_source
from plrp_core.io.importer.choices import Choices
from plrp_core.io.outputs import Output, write_output
from plrp_core.io.text import decode, opening_text
from plrp_core.language import english
from plrp_core.language.phrases import quoted

KEY = "plrp_answers"
VERSION = 1
SIDES = ("customers", "depots")


@dataclass(frozen=True, kw_only=True)
class Answers:
    customers: Choices = field(default_factory=Choices)
    depots: Choices = field(default_factory=Choices)
    encoding: str | None = None
    propose_depots: int | None = None


def encode_answers(answers: Answers) -> bytes:
    """Only what was decided, as JSON that a person can read and change."""
    document = (
        {KEY: VERSION} | _decided(answers) | {s: _decided(getattr(answers, s)) for s in SIDES}
    )
    return (
        json.dumps(document, indent=2, ensure_ascii=False, default=msgspec.to_builtins) + "\n"
    ).encode()


def is_answers(content: bytes) -> bool:
    opening = opening_text(content).lstrip()
    return opening.startswith("{") and f'"{KEY}"' in opening


def read_answers(source: Source) -> Answers:
    file = open_source(source)
    try:
        document = msgspec.json.decode(decode(file).text, type=dict[str, Any])
        if not (version := document.pop(KEY, None)):
            raise InputError("it lacks {key}.", key=KEY)
        if version != VERSION:
            raise InputError("they are from a later version.")
        answers = msgspec.convert(document, Answers)
        for given, kind in ((document, Answers), *((document.get(s, {}), Choices) for s in SIDES)):
            if unknown := given.keys() - {each.name for each in fields(kind)}:
                raise InputError("{unknown} is no answer.", unknown=quoted(min(unknown)))
    except (msgspec.DecodeError, InputError, RecursionError) as error:
        cause = error.message if isinstance(error, InputError) else str(error)
        raise InputError(
            "{file} cannot be read as saved answers: {cause}", file=file.name, cause=cause
        ) from error
    return answers


def write_answers(path: PathLike, answers: Answers) -> None:
    write_output(path, Output(english("answers"), is_answers), encode_answers(answers))


def _decided(value: Answers | Choices) -> dict[str, Any]:
    unset = type(value)()
    given = {each.name: getattr(value, each.name) for each in fields(value)}
    return {name: each for name, each in given.items() if each != getattr(unset, name)}
