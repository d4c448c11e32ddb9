"""Finding the table in a grid of cells, between a title above and a footer below."""

import re
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from statistics import median_low
from typing import NamedTuple

from plrp_core.io.numbers import is_number
from plrp_core.io.tables.table import Table, clean, distinct_headers, require_size
from plrp_core.io.vocabulary.headers import read_header
from plrp_core.io.words import fold
from plrp_core.language import english
from plrp_core.language.phrases import listed, quoted

ROWS_SEARCHED = 40
"""For the header at the top, and for the footer at the bottom."""
LONGEST_HEADER = 100

_DECIMAL = re.compile(r"\d[.,]\d")
_COORDINATE = re.compile(r"\d[.,]\d{3}")
_TOTAL = re.compile(
    r"((grand|sub) ?)?(totals?|totales|totaux|totais|sum|suma|soma|somme|summe|gesamt)( general)?"
)
_REMARK = re.compile(
    r"(sources?|notes?|fuente|notas?|fonte|quelle|stand|total|generated|exported|generado)\b"
)


class Row(NamedTuple):
    number: int
    cells: list[str]
    """Up to the last that holds something."""
    length: int = 0
    """With the empty cells at its end."""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def label(self) -> str:
        cells = quoted(" ".join(self.filled))
        return english("row {number} ({cells})", number=self.number, cells=cells)


def filled_rows(grid: Iterable[Iterable[str]], first_number: int = 1) -> list[Row]:
    rows: list[Row] = []
    width = 0
    for number, raw in enumerate(grid, first_number):
        cells = list(map(clean, raw))
        length = len(cells)
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(number, cells, length))
            width = max(width, len(cells))
            require_size(len(rows), width)
    return rows


def header_score(row: Row) -> int:
    """How many different things the row names that a header would."""
    if any(_DECIMAL.search(cell) and is_number(cell) for cell in row.cells):
        return 0
    headers = [read_header(cell) for cell in row.filled if len(cell) <= LONGEST_HEADER]
    roles = {header.role or min(header.hints, default=None) for header in headers}
    return len(roles - {None})


def table_in(rows: Sequence[Row], *, delimited: bool = False) -> Table:
    """The table in the rows. `delimited` text may have rows that a stray separator shifted."""
    if not rows:
        return Table(columns={}, numbers=[])
    header, body, notes = _without_title(rows)
    names = header.cells
    if len(body) > 1 and _holds_units(body[0]):
        units = body.pop(0)
        names = [f"{a} ({b})" if b else a for a, b in zip_longest(names, units.cells, fillvalue="")]
        notes.append(english("The units in {row} are read as part of the header.", row=units.label))
    end = _footer_index(body, len(names))
    notes += [english("Left out as a footer: {row}.", row=row.label) for row in body[end:]]
    body = [row for row in body[:end] if row.cells != header.cells]
    if delimited and (short := [row.number for row in body if row.length < len(names)]):
        notes.append(
            english(
                "Rows that end early, whose last cells are taken as empty: {rows}.",
                rows=listed(short),
            )
        )

    cells = list(zip_longest(names, *(row.cells for row in body), fillvalue=""))
    headers = distinct_headers(column[0] for column in cells)
    return Table(
        columns={h: list(c[1:]) for h, c in zip(headers, cells, strict=True) if any(c)},
        numbers=[row.number for row in body],
        notes=tuple(notes),
        faults=_overlong(header, body) if delimited and names and body else {},
    )


def _without_title(rows: Sequence[Row]) -> tuple[Row, list[Row], list[str]]:
    """The header, the rows below it, and notes."""
    top = _header_index(rows[:ROWS_SEARCHED])
    if top is None:
        return (
            Row(0, []),
            list(rows),
            [english("It has no header row, so its columns are numbered.")],
        )
    header = rows[top]
    note = english("The header is row {number}; what is above is left out.", number=header.number)
    return header, list(rows[top + 1 :]), [note] if top else []


def _overlong(header: Row, body: Sequence[Row]) -> dict[int, str]:
    usual = max(header.length, median_low(row.length for row in body))
    fault = english("has more cells than the header; a text with the separator in it needs quotes")
    return {
        index: fault
        for index, row in enumerate(body)
        if row.length > usual or len(row.cells) > header.length
    }


def _header_index(rows: Sequence[Row]) -> int | None:
    """The best row above the first that has coordinates, or `None` where there is no header."""
    width = median_low(len(row.filled) for row in rows)
    ranks = {}
    for index, row in enumerate(rows):
        score, filled = header_score(row), len(row.filled)
        if score < 2 and filled >= width - 1 and _has_position(row):
            break
        if score >= 2 or (2 * filled > width and not any(map(is_number, row.filled))):
            ranks[index] = score, filled >= width
    return max(ranks, key=ranks.__getitem__, default=None)


def _holds_units(row: Row) -> bool:
    def is_unit(cell: str) -> bool:
        return cell[0] + cell[-1] in ("()", "[]") or not read_header(cell[:LONGEST_HEADER]).words

    numbers = any(is_number(cell.strip("()")) for cell in row.cells)
    return not numbers and 2 * sum(map(is_unit, row.filled)) > len(row.filled)


def _footer_index(body: Sequence[Row], width: int) -> int:
    """Where the footer starts. A last row that merely lacks its coordinates is no footer."""
    start = len(body)
    for index in range(len(body) - 1, max(0, len(body) - ROWS_SEARCHED), -1):
        row, above = body[index], body[index - 1]
        first, lone = row.filled[0], len(row.filled) == 1
        if _TOTAL.fullmatch(fold(first)) and not _lies_near(row, above):
            start = index
        elif (not lone and (len(row.filled) > max(2, width // 2) or _has_position(row))) or (
            lone and width == 1 and _COORDINATE.search(first)
        ):
            break
        elif not is_number(first) and (
            row.number > above.number + 1 or _REMARK.match(fold(first)) or (lone and " " in first)
        ):
            start = index
    return start


def _has_position(row: Row) -> bool:
    return sum(map(is_number, row.filled)) > 1 or len(_COORDINATE.findall(" ".join(row.cells))) > 1


def _lies_near(row: Row, above: Row) -> bool:
    """A site may be called Total, but then its coordinates begin like its neighbour's."""
    pairs = zip(row.cells, above.cells, strict=False)
    return any(_COORDINATE.search(a) and a[:3] == b[:3] for a, b in pairs)
