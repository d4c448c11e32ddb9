"""The project file: one JSON document with a name and the project's parts, to move it by."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import msgspec

from dashboard.projects.contents import Contents
from plrp_core.io.stored.documents import as_builtin, document_text, faults_named, require_format
from plrp_core.language.stored import Kept, Revived, kept

FORMAT_VERSION = 1
SUFFIX = ".plrp-project"


@dataclass
class _StoredProject:
    project_version: int
    name: str = ""
    parts: dict[str, msgspec.Raw] = field(default_factory=dict)
    messages: list[Kept] = field(default_factory=list)
    """The data of the name, where it is one of ours."""


def encode_project(name: str, parts: Mapping[str, bytes]) -> bytes:
    raw = {key: msgspec.Raw(part.strip()) for key, part in parts.items()}
    stored = _StoredProject(FORMAT_VERSION, name, raw, kept([name]))
    return msgspec.json.encode(stored, enc_hook=as_builtin) + b"\n"


def decode_project(content: bytes, name: str) -> Contents:
    """`name` is the file's, for messages."""
    with faults_named(name, "project"):
        text = document_text(content)
        require_format(text, "project", FORMAT_VERSION)
        stored = msgspec.json.decode(text, type=_StoredProject)
        parts = {key: bytes(raw) for key, raw in stored.parts.items()}
        return Contents.decoded(parts, Revived(stored.messages)(stored.name))
