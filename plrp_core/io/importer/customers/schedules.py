"""How often each row is visited, and on which days."""

from collections import defaultdict
from functools import cache

from plrp_core.errors import InputError
from plrp_core.io.importer.choices import as_tuple
from plrp_core.io.importer.columns.roles import visits_roles
from plrp_core.io.importer.columns.schedules import interval
from plrp_core.io.importer.figures import amount_parser, whole_parser
from plrp_core.io.importer.reading import BLANKS, Fields, Reading
from plrp_core.io.numbers import is_number, parse_number
from plrp_core.io.vocabulary.days import DayNames, day_names, parse_days
from plrp_core.io.vocabulary.frequencies import parse_frequency
from plrp_core.io.vocabulary.headers import read_header
from plrp_core.io.vocabulary.measures import DAYS_IN
from plrp_core.io.vocabulary.statuses import yes_or_no
from plrp_core.io.words import fold
from plrp_core.language import english
from plrp_core.language.phrases import listed, quoted
from plrp_core.model.patterns import WEEK, Pattern, week_patterns


def read_schedules(reading: Reading) -> dict[int, Fields]:
    """By row: `days`, `fixed_days` and visits a week, which need not yet be whole."""
    rows: defaultdict[int, Fields] = defaultdict(dict)
    for role in (*visits_roles(reading.choices), "days"):
        for header in reading.headers(role):
            for index, fields in _read_column(reading, role, header).items():
                rows[index] |= fields
    _add_stated_days(reading, rows)
    _fix_days_in_a_row(reading, rows)
    return rows


def whole_visits(visits: float) -> int:
    """A plan repeats each week, and visits a customer at most once a day."""
    return min(max(1, int(visits + 0.49)), len(WEEK))


def _read_column(reading: Reading, role: str, header: str) -> dict[int, Fields]:
    """A column of visits may name days, and one of stated days may give a frequency."""
    cells = set(reading.cells(header)) - BLANKS
    names, period = day_names(cells), read_header(header).measure.period
    apart = interval(reading, header)
    if role.endswith("days") and cells and all(map(str.isdigit, cells)):
        reading.tell(
            english(
                "The numbers under {header} are read as days of the week, from 1 for Monday. "
                "If they count the days, give that column the role of visits.",
                header=quoted(header),
            )
        )

    @cache
    def visits(cell: str) -> Fields:
        if is_number(cell):
            return {role: _weekly(cell, period) if apart is None else _every(cell, apart)}
        try:
            return {role: parse_frequency(cell)}
        except InputError as error:
            try:
                days = _week_days(cell, names)
            except InputError:
                raise error from None
        return {"fixed_days": days} if role == "visits" else {role: len(days)}

    @cache
    def days(cell: str) -> Fields:
        try:
            return {role: _week_days(cell, names)}
        except InputError as error:
            try:
                return {"visits": parse_frequency(cell)}
            except InputError:
                raise error from None

    read = reading.parse(header, days if role.endswith("days") else visits)
    _tell_visits(reading, header, read)
    return read


def _weekly(cell: str, period: str | None) -> float:
    if period not in DAYS_IN or period == "week":
        rarely = 0 < (visits := parse_number(cell)) < 1
        return visits if rarely else whole_parser(1, len(WEEK))(cell)
    if visits := amount_parser(".")(cell) * DAYS_IN["week"] / DAYS_IN[period]:
        return visits
    raise InputError("is no visit at all")


def _every(cell: str, period: str) -> float:
    if apart := amount_parser(".")(cell) * DAYS_IN[period]:
        return DAYS_IN["week"] / apart
    raise InputError("is no time at all")


def _week_days(cell: str, names: DayNames) -> Pattern:
    try:
        days = parse_days(cell, names)
    except InputError as error:
        raise InputError("cannot be read: {reason}", reason=error.message) from error
    if days[-1] > len(WEEK):
        raise InputError("is not within days 1 (Monday) to 7")
    return days


def _add_stated_days(reading: Reading, rows: defaultdict[int, Fields]) -> None:
    """From one column that lists them, or from a column of ticks for each day."""
    headers = reading.headers("fixed_days")
    if len(headers) > 1:
        translated = {header: reading.translate(header) for header in headers}
        names = day_names([" ".join(translated.values())])
        for header in headers:
            days = _header_days(translated[header], names)
            for index in (i for i, yes in reading.parse(header, _tick).items() if yes):
                rows[index]["fixed_days"] = tuple(
                    sorted({*rows[index].get("fixed_days", ()), *days})
                )
    elif headers:
        meant = fold(headers[0]) == "fixed days" or as_tuple(
            reading.choices.columns.get("fixed_days")
        )
        for index, fields in _read_column(reading, "fixed_days", headers[0]).items():
            row, days = rows[index], fields.get("fixed_days", ())
            # With fewer visits than collection days, those are the days to choose from.
            if not meant and 0 < max(_visits(row), default=0) < len(days):
                fields = {"days": days}
            rows[index] = fields | row


def _header_days(header: str, names: DayNames) -> Pattern:
    try:
        return _week_days(header, names)
    except InputError as error:
        raise InputError(
            "Several columns of fixed_days must each be named for a day, unlike {header}.",
            header=quoted(header),
        ) from error


def _tick(cell: str) -> bool:
    if (answer := {"1": True, "0": False}.get(cell, yes_or_no(cell))) is None:
        raise InputError("is neither yes nor no")
    return answer


def _fix_days_in_a_row(reading: Reading, rows: dict[int, Fields]) -> None:
    """As many days as visits leave no choice, so they are meant even where they are in a row."""
    header = reading.header("days")
    stuck = [
        index
        for index in reading.rows
        if (days := rows[index].get("days"))
        and "fixed_days" not in rows[index]
        and set(_visits(rows[index])) == {len(days)}
        and not week_patterns(len(days), days)
    ]
    if stuck and header and fold(header) != "days":
        for index in stuck:
            rows[index]["fixed_days"] = rows[index].pop("days")
        reading.tell(
            english(
                "The days under {header} are taken as fixed where they are in a row and as "
                "many as the visits: {rows}.",
                header=quoted(header),
                rows=reading.name_rows(stuck),
            )
        )


def _visits(row: Fields) -> list[int]:
    return [whole_visits(visits) for role, visits in row.items() if role.endswith("visits")]


def _tell_visits(reading: Reading, header: str, read: dict[int, Fields]) -> None:
    """What was made of each cell that is not plainly its number of visits."""
    column = reading.table.columns[header]
    cells = {column[index]: fields for index, fields in read.items()}
    if pairs := [
        english("{meaning} for {cell}", meaning=visits, cell=quoted(cell))
        for cell, fields in cells.items()
        for visits in _visits(fields)
        if cell != str(visits)
    ]:
        reading.tell(english("Visits a week, which run from 1 to 7: {names}.", names=listed(pairs)))
