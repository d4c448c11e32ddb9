"""Clock times, and what they mean in minutes into a shift."""

import math
import re
from typing import NamedTuple

from plrp_core.errors import InputError

DAY = 24 * 60
USUAL_SHIFT = 12 * 60
"""With no limit on shifts, the minutes that settle which day's opening hours are meant."""
BREAK_LEEWAY = 60
"""Minutes between the earliest and the latest start of a break, unless both are given."""
_CLOCK = re.compile(r"([01]?[0-9]|2[0-3]):([0-5][0-9])|(24):(00)")


class Window(NamedTuple):
    """When something may start, in minutes into the shift. It may be over before that begins."""

    earliest: float = 0.0
    latest: float = math.inf


ALWAYS = Window()


def as_clock(what: str, text: object) -> str:
    """As HH:MM."""
    if not isinstance(text, str) or not _CLOCK.fullmatch(text):
        raise InputError(
            "{what} must be a time of day such as 06:30 or 22:00, not {text!r}.",
            what=what,
            text=text,
        )
    return text.zfill(5)


def minutes_of(clock: str) -> int:
    return 60 * int(clock[:2]) + int(clock[3:])


def clock_of(minutes: float) -> str:
    """Of so many minutes after any midnight."""
    return "{:02}:{:02}".format(*divmod(round(minutes) % DAY, 60))


def break_hours(
    earliest: str | None, latest: str | None, start: str, shift: float
) -> tuple[str, str]:
    """When a break may start: as given, beside the one that is given, or in mid-shift."""
    if earliest:
        return earliest, latest or clock_of(minutes_of(earliest) + BREAK_LEEWAY)
    if not latest:
        middle = (shift if shift < math.inf else USUAL_SHIFT) / 2
        latest = clock_of(minutes_of(start) + middle + min(BREAK_LEEWAY, middle) / 2)
    return clock_of(minutes_of(latest) - BREAK_LEEWAY), latest


def window_in_shift(opens: str | None, closes: str | None, start: str, shift: float) -> Window:
    """Hours come round each day, and may cross midnight: those that share most with the shift."""
    shift, zero = shift if shift < math.inf else USUAL_SHIFT, minutes_of(start)
    if opens and closes:
        if not (length := (minutes_of(closes) - minutes_of(opens)) % DAY):
            return ALWAYS
        openings = (minutes_of(opens) - zero + days * DAY for days in (0, -1, 1))
        first = max(openings, key=lambda at: min(at + length, shift) - max(at, 0))
        return Window(max(0.0, first), first + length)

    def into_shift(clock: str) -> float:
        minutes = minutes_of(clock) - zero
        return minutes + DAY if minutes < 0 and minutes + DAY <= shift else minutes

    if opens:
        return Window(earliest=max(0.0, into_shift(opens)))
    return Window(latest=into_shift(closes)) if closes else ALWAYS
