"""Days, and the sets of days on which a pickup may be visited."""

from functools import cache
from itertools import combinations, pairwise

from plrp_core.language import english, joined, retold, tr

Pattern = tuple[int, ...]
"""Days in rising order, counted from 1 = Monday."""

WEEK: Pattern = (1, 2, 3, 4, 5, 6, 7)
LONGEST_HORIZON = 14

_NAMES = (
    (english("Monday"), english("Mon")),
    (english("Tuesday"), english("Tue")),
    (english("Wednesday"), english("Wed")),
    (english("Thursday"), english("Thu")),
    (english("Friday"), english("Fri")),
    (english("Saturday"), english("Sat")),
    (english("Sunday"), english("Sun")),
)


def day_name(day: int, horizon: int = 7) -> str:
    """A weekday's name, or "Day 3" where the horizon is not a week."""
    return retold(_NAMES[day - 1][0]) if horizon == len(WEEK) else tr("Day {day}", day=day)


def list_days(days: Pattern, horizon: int = 7) -> str:
    """Days in short form, such as "Mon Wed Fri" or "day 1, day 3"."""
    if horizon == len(WEEK):
        return joined(" ", (_NAMES[day - 1][1] for day in days))
    return joined(", ", (tr("day {day}", day=day) for day in days))


@cache
def week_patterns(visits: int, days: Pattern = WEEK) -> tuple[Pattern, ...]:
    """The allowed ways to make so many visits a week, using only `days`.

    Up to three visits never fall on days in a row, and Sunday touches Monday. More cannot avoid
    that, so they get the most evenly spread patterns that `days` permit.
    """
    patterns = list(combinations(days, visits))
    if visits <= 3:
        return tuple(pattern for pattern in patterns if 1 not in _gaps(pattern))
    evenest = min(map(_unevenness, patterns), default=None)
    return tuple(pattern for pattern in patterns if _unevenness(pattern) == evenest)


@cache
def days_accrued(pattern: Pattern, day: int) -> float:
    """The days since the visit before. Visits on one day, which no rule allows, divide them."""
    since = min((day - other - 1) % len(WEEK) + 1 for other in pattern)
    return since / pattern.count(day)


@cache
def least_wait(patterns: tuple[Pattern, ...]) -> int:
    """The longest gap between two visits, on the pattern where that is least."""
    return min(max(_gaps(pattern)) for pattern in patterns)


def _gaps(pattern: Pattern) -> list[int]:
    return [later - day for day, later in pairwise((*pattern, pattern[0] + len(WEEK)))]


def _unevenness(pattern: Pattern) -> tuple[int, int]:
    """Lowest when the gaps are alike, and then when the long ones lie apart."""
    gaps = _gaps(pattern)
    spans = [first + second for first, second in pairwise((*gaps, gaps[0]))]
    return sum(gap**2 for gap in gaps), sum(span**2 for span in spans)
