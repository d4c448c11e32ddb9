"""Days as people write them: "Mon Wed Fri", "lunes a viernes", "1-5"."""

import re

from plrp_core.errors import InputError
from plrp_core.io.words import glossary, plain
from plrp_core.model.patterns import LONGEST_HORIZON, WEEK, Pattern
from plrp_core.phrases import quoted

_NAMES = glossary(
    {
        1: "monday, mondays, mon, mo, lunes, lun, lu, segunda, seg, lundi, montag",
        2: "tuesday, tuesdays, tue, tues, tu, martes, mar, ma, terca, ter, mardi, dienstag",
        3: "wednesday, wednesdays, wed, we, miercoles, mie, mi, quarta, qua, mercredi, mer, "
        "mittwoch",
        4: "thursday, thursdays, thu, thur, thurs, th, jueves, jue, ju, quinta, qui, jeudi, jeu, "
        "donnerstag",
        5: "friday, fridays, fri, fr, viernes, vie, vi, sexta, sex, vendredi, ven, freitag",
        6: "saturday, saturdays, sat, sa, sabado, sabados, sab, samedi, sam, samstag",
        7: "sunday, sundays, sun, su, domingo, domingos, dom, dimanche, dim, sonntag, so",
    }
) | {str(day): day for day in range(1, LONGEST_HORIZON + 1)}
# "Do" and "Di" are Thursday and Tuesday in German, and Sunday in Spanish and French.
_GERMAN = {"mo": 1, "di": 2, "mi": 3, "do": 4, "fr": 5, "sa": 6, "so": 7}
_THROUGH = {"-", "–", "to", "a", "al", "au", "ate", "bis"}
_FILLERS = {"and", "y", "e", "et", "und", "de", "du", "from", "von"}
_EVERY_DAY = {"all", "any", "daily", "todos", "diario", "tous", "alle", "taglich"}


def parse_days(text: str) -> Pattern:
    words = re.findall(r"[^\W_]+|[-–]", re.sub(r"[- ]feiras?", "", plain(text)))
    words = [word for word in words if word not in _FILLERS]
    if len(words) == 1 and words[0] in _EVERY_DAY:
        return WEEK
    if words[1::2].count("-") > 1 and set(words[1::2]) == {"-"}:
        words = words[::2]  # "Mon-Wed-Fri" is a list, not a range.
    names = _NAMES | _GERMAN if {"mo", "fr", "so"} & set(words) else _NAMES
    days: list[int] = []
    for index, word in enumerate(words):
        if word in _THROUGH and days and index + 1 < len(words):
            continue
        if word not in names:
            raise InputError(f"{quoted(word)} is not a day; write days as Mon Wed Fri, or Mon-Fri")
        day = names[word]
        if index and words[index - 1] in _THROUGH:
            first = days[-1]
            days += range(first, day) if first <= day else (*WEEK[first:], *WEEK[:day])
        days.append(day)
    if not days:
        raise InputError("no day is named; write days as Mon Wed Fri, or Mon-Fri")
    return tuple(sorted(set(days)))
