"""What plan, comparison and project files share: versioned JSON that users may have re-saved."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import msgspec

from plrp_core.errors import InputError
from plrp_core.language import english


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
            "it is not UTF-8 text. If an editor saved it, save it again as UTF-8"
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
        raise InputError(f"{name}: {error}") from error
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        cause = (
            english("it is nested too deeply") if isinstance(error, RecursionError) else str(error)
        )
        cause = cause.replace("Input data was truncated", english("it is cut short"))
        raise InputError(f"{name} is damaged or is not a {kind} file: {cause}.") from error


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
        held = english("a single plan") if versions["plan"] else english("something else")
        held = english("a comparison") if versions["comparison"] else held
        held = english("a project") if versions["project"] else held
        raise InputError(f"this file holds {held}, not a {kind}.")
    if version > newest:
        raise InputError(
            f"this {kind} has format {version}, and this version of plrp opens formats up to "
            f"{newest}. Update plrp to open it."
        )
    if version < 1:
        raise InputError(f"there is no {kind} format {version}.")


def from_numpy(number: Any) -> Any:
    """Scenarios built from arrays or data frames hold NumPy's own numbers."""
    return number.item()
