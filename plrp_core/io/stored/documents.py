"""What plan, comparison and project files share: versioned JSON that users may have re-saved."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import msgspec

from plrp_core.errors import InputError
from plrp_core.language import ENGLISH, Message, english
from plrp_core.language.nouns import inflected

_KINDS = {
    "project": english("a project"),
    "comparison": english("a comparison"),
    "plan": english("a plan"),
}
_HELD = _KINDS | {"plan": english("a single plan")}
_FILES = {
    "project": english("a project file"),
    "comparison": english("a comparison file"),
    "plan": english("a plan file"),
}


@dataclass
class _Header:
    format_version: int | None = None
    comparison_version: int | None = None
    project_version: int | None = None


def document_text(content: bytes) -> str:
    """Editors on Windows add a byte-order mark, or save as UTF-16."""
    encoding = "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    try:
        text = content.decode(encoding)
    except UnicodeError as error:
        raise msgspec.DecodeError(
            english("it is not UTF-8 text. If an editor saved it, save it again as UTF-8")
        ) from error
    if not text or text.isspace():
        raise msgspec.DecodeError(english("it is empty"))
    return text


@contextmanager
def faults_named(name: str, kind: str) -> Iterator[None]:
    """Turn whatever is wrong with a file of this kind into an `InputError` that names it."""
    try:
        yield
    except InputError as error:
        raise error.at(name) from None
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise InputError(
            "{name} is damaged or is not {kind}: {cause}.",
            name=name,
            kind=_FILES[kind],
            cause=_cause(error),
        ) from error


def _cause(error: Exception) -> str:
    if isinstance(error, RecursionError):
        return english("it is nested too deeply")
    if error.args == ("Input data was truncated",):  # msgspec has no class of its own for this.
        return english("it is cut short")
    return error.args[0] if isinstance(error, msgspec.DecodeError) else str(error)


def require_format(text: str, kind: str, newest: int) -> None:
    """That it is a "plan", "comparison" or "project" file, of a version that can be opened."""
    header = msgspec.json.decode(text, type=_Header)
    versions = {
        "plan": header.format_version,
        "comparison": header.comparison_version,
        "project": header.project_version,
    }
    version = versions[kind]
    if version is None:
        held = next((_HELD[k] for k in _HELD if versions[k]), english("something else"))
        raise InputError("this file holds {held}, not {kind}.", held=held, kind=_KINDS[kind])
    if version > newest:
        raise InputError(
            "this {kind} has format {version}, and this version of plrp opens formats up to "
            "{newest}. Update plrp to open it.",
            kind=inflected(kind, 1),
            version=version,
            newest=newest,
        )
    if version < 1:
        raise InputError(
            "there is no {kind} format {version}.", kind=inflected(kind, 1), version=version
        )


def as_builtin(value: Any) -> Any:
    """A message is written in English, and a scenario built from arrays has NumPy's numbers."""
    return str(value.said(ENGLISH)) if isinstance(value, Message) else value.item()
