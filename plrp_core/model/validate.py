"""Guards that the model's classes run when they are built."""

import math
from collections.abc import Iterable, Sequence
from numbers import Integral, Real

from plrp_core.errors import InputError
from plrp_core.language import english
from plrp_core.language.phrases import either
from plrp_core.model.patterns import Pattern

LARGEST_AMOUNT = 1e12
"""Far above any real figure, and low enough that products of amounts stay finite."""
LONGEST_LABEL = 40


def require_number(
    what: str, value: object, least: float = 0, most: float = LARGEST_AMOUNT
) -> None:
    if type(value) is float and math.isfinite(value) and least <= value <= most:
        return  # Nearly every call, and a file makes seven for each customer.
    if isinstance(value, bool) or not isinstance(value, float | int | Real):
        raise InputError("{what} must be a number, not {value!r}.", what=what, value=value)
    if value != value or value in (math.inf, -math.inf):
        raise InputError("{what} must be a finite number, not {value}.", what=what, value=value)
    if value < least:
        raise InputError(
            "{what} must be at least {least:,.15g}, not {value}.",
            what=what,
            least=least,
            value=value,
        )
    if not value <= most:
        raise InputError(
            "{what} must be at most {most:,.15g}, not {value}.", what=what, most=most, value=value
        )


def require_positive(what: str, value: float) -> None:
    require_number(what, value, least=-LARGEST_AMOUNT)
    if value <= 0:
        raise InputError("{what} must be more than 0, not {value}.", what=what, value=value)
    require_number(what, value, least=1 / LARGEST_AMOUNT)


def require_whole(what: str, value: object, least: int = 0, most: float = 1e9) -> None:
    if not isinstance(value, int | Integral):
        raise InputError("{what} must be a whole number, not {value!r}.", what=what, value=value)
    require_number(what, value, least, most)


def require_switch(what: str, value: object) -> None:
    if not isinstance(value, bool):
        raise InputError("{what} must be true or false, not {value!r}.", what=what, value=value)


def require_choice(what: str, value: object, choices: Sequence[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(
            "{what} must be {choices}, not {value!r}.",
            what=what,
            choices=either(choices),
            value=value,
        )


def require_label(what: str, value: object, longest: int = LONGEST_LABEL) -> None:
    if not (isinstance(value, str) and value and value == value.strip() and value.isprintable()):
        raise InputError(
            "{what} must be text on one line with no space around it, not {value!r}.",
            what=what,
            value=value,
        )
    if len(value) > longest:
        raise InputError(
            "{what} must be at most {longest} characters long, not {length:,}.",
            what=what,
            longest=longest,
            length=len(value),
        )


def as_labels(what: str, names: object) -> tuple[str, ...]:
    """Each once."""
    if not isinstance(names, tuple | list):
        raise InputError("{what} must be a list of names, not {names!r}.", what=what, names=names)
    for name in names:
        require_label(english("{what}: a name", what=what), name)
    return tuple(dict.fromkeys(names))


def as_days(what: str, days: Iterable[int], last: int) -> Pattern:
    """The days in order, each once."""
    if isinstance(days, str) or not isinstance(days, Iterable):
        raise InputError(
            "{what} must be a list of days from 1 (Monday), not {days!r}.", what=what, days=days
        )
    listed = tuple(days)
    if not listed:
        raise InputError("{what} must hold at least one day.", what=what)
    for day in listed:
        require_whole(english("{what}: a day", what=what), day, 1, last)
    return tuple(sorted(set(listed)))
