"""Lines of words, read with errors that name the line."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from plrp_core.errors import InputError
from plrp_core.io.limits import MOST_CUSTOMERS, MOST_DEPOTS
from plrp_core.language import english
from plrp_core.model.settings import Settings


class LineError(InputError):
    """One that already names its line."""


class Line(NamedTuple):
    """Each `what` names a figure for a refusal: a message, or one of the format's own keywords."""

    number: int
    words: list[str]

    def fault(self, cause: str) -> InputError:
        return LineError(cause).at(english("line {line}", line=self.number))

    def word(self, index: int, what: str) -> str:
        if index >= len(self.words):
            raise self.fault(english("{what} is missing.", what=what))
        return self.words[index]

    def real(self, index: int, what: str) -> float:
        word = self.word(index, what)
        if not is_number(word):
            cause = english(
                "{what} must be a number such as 12.5, not {word!r}.", what=what, word=word[:40]
            )
            raise self.fault(cause)
        return float(word)

    def whole(self, index: int, what: str, least: int = 0, most: int = 10**9) -> int:
        value = self.real(index, what)
        if not value.is_integer() or not least <= value <= most:
            raise self.fault(
                english(
                    "{what} must be a whole number from {least} to {most:,}, not {word}.",
                    what=what,
                    least=least,
                    most=most,
                    word=self.words[index],
                )
            )
        return int(value)

    def customer_count(self, index: int) -> int:
        return self.whole(index, english("the number of customers"), 1, MOST_CUSTOMERS)

    def depot_count(self, index: int) -> int:
        return self.whole(index, english("the number of depots"), 1, MOST_DEPOTS)

    def require_length(self, count: int) -> None:
        if (found := len(self.words)) != count:
            raise self.fault(
                english("expected {count} values, and found {found}.", count=count, found=found)
            )

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Put this line's number on the model's own complaints."""
        try:
            yield
        except LineError:
            raise
        except InputError as error:
            raise self.fault(error.message) from error


def split_lines(text: str) -> Iterator[Line]:
    """Those that are not blank."""
    for number, line in enumerate(text.splitlines(), 1):
        if words := line.split():
            yield Line(number, words)


def is_number(word: str) -> bool:
    try:
        return math.isfinite(float(word)) and "_" not in word
    except ValueError:
        return False


def require_count(found: Sequence[object], stated: int, what: str) -> None:
    if len(found) != stated:
        raise InputError(
            "its heading calls for {stated:,} {what}, and it has {found:,}.",
            stated=stated,
            what=what,
            found=len(found),
        )


def distance_only(truck_capacity: float, horizon: int = 1) -> Settings:
    """Settings under which a plan costs its distance, and trucks' loads are the only limit."""
    return Settings(
        truck_capacity=truck_capacity,
        depot_capacity=None,
        trucks_per_depot=None,
        opening_cost=0.0,
        cost_per_km=1.0,
        working_days=tuple(range(1, horizon + 1)),
        speed_kmh=60.0,  # A unit of distance takes a minute.
        ours={},
    )
