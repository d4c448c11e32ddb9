"""The days of a plan: how many there are before it repeats, and on which of them trucks work."""

from dataclasses import dataclass
from functools import cache

from plrp_core.language import joined, tr
from plrp_core.model.patterns import WEEK, Pattern, day_name, list_days


@dataclass(frozen=True)
class Calendar:
    length: int = len(WEEK)
    """Only benchmarks have other than a week."""
    working_days: Pattern = WEEK

    @property
    def days(self) -> range:
        return range(1, self.length + 1)

    @property
    def is_week(self) -> bool:
        """Whether its days are the weekdays."""
        return self.length == len(WEEK)

    def day_name(self, day: int) -> str:
        """Such as "Wednesday", or "Day 3" where it is not a week."""
        return day_name(day) if self.is_week else tr("Day {day}", day=day)

    def list_days(self, days: Pattern) -> str:
        """In short form, such as "Mon Wed Fri" or "day 1, day 3"."""
        if self.is_week:
            return list_days(days)
        return joined(", ", (tr("day {day}", day=day) for day in days))

    def allowed(self, days: Pattern | None) -> Pattern:
        """The working days among these, or all of them."""
        return tuple(
            day for day in self.working_days if day <= self.length and (not days or day in days)
        )

    def wait(self, pattern: Pattern, day: int) -> float:
        """The days since the visit before. Visits on one day, which no rule allows, divide them."""
        return _wait(pattern, day, self.length)

    def least_wait(self, patterns: tuple[Pattern, ...]) -> float:
        """The longest wait for a visit, on the pattern where that is least."""
        return _least_wait(patterns, self.length)


@cache
def _least_wait(patterns: tuple[Pattern, ...], length: int) -> float:
    return min(max(_wait(pattern, day, length) for day in pattern) for pattern in patterns)


@cache
def _wait(pattern: Pattern, day: int, length: int) -> float:
    return min((day - other - 1) % length + 1 for other in pattern) / pattern.count(day)
