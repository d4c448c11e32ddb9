"""One JSON document told as its changes from another, whatever keys the two have."""

from collections.abc import Iterable, Sequence
from copy import copy
from typing import Any

import msgspec

from plrp_core.language import english

Step = str | int
"""A key of an object, or a position in an array."""


class Change(msgspec.Struct):
    at: tuple[Step, ...]
    value: Any = msgspec.UNSET
    """Without one, the key is removed."""


def changes_between(old: Any, new: Any, at: tuple[Step, ...] = ()) -> list[Change]:
    """A part that differs is changed piece by piece, or whole, whichever is shorter."""
    if old == new:
        return []
    whole = [Change(at, new)]
    pieces: list[Change] = []
    if isinstance(old, dict) and isinstance(new, dict):
        pieces += (Change((*at, key)) for key in old if key not in new)
        pairs = [(key, old.get(key, msgspec.UNSET), new[key]) for key in new]
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        pairs = [(index, old[index], item) for index, item in enumerate(new)]
    else:
        return whole
    for step, before, after in pairs:
        pieces += changes_between(before, after, (*at, step))
    return min(whole, pieces, key=lambda changes: len(msgspec.json.encode(changes)))


def patched(document: Any, changes: Iterable[Change]) -> Any:
    """The changed document, which shares its unchanged parts with the one that was given."""
    top = [document]
    copies: dict[int, object] = {}
    for change in changes:
        try:
            _apply(top, (0, *change.at), change.value, copies)
        except (LookupError, TypeError):
            cause = english("there is nothing to change at {path}", path=str(list(change.at)))
            raise msgspec.DecodeError(cause) from None
    return top[0]


def _apply(part: Any, at: Sequence[Step], value: Any, copies: dict[int, object]) -> None:
    """Copies each part on the way, unless it is among the `copies`, which are listed by id."""
    for step in at[:-1]:
        if id(part[step]) not in copies:
            part[step] = copy(part[step])
            copies[id(part[step])] = part[step]
        part = part[step]
    if value is not msgspec.UNSET:
        part[at[-1]] = value
    elif isinstance(part, dict):
        del part[at[-1]]
    else:
        raise TypeError("only a key can be removed")
