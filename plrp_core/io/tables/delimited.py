"""CSV and TSV."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from plrp_core.errors import InputError
from plrp_core.io.tables.grid import ROWS_SEARCHED, Row, filled_rows, header_score, table_in
from plrp_core.io.tables.table import Table

SEPARATORS = "\t;|,"
"""In a tie the first wins, as commas also turn up in numbers and in text."""
SAMPLE_CHARACTERS = 100_000

_EXCEL_HINT = re.compile(r'"?sep=([^"\r\n])"?(?=[\r\n])', re.IGNORECASE)


def read_delimited(text: str) -> Table:
    if hint := _EXCEL_HINT.match(text):
        separator, text = hint[1], text[hint.end() :]
    else:
        separator = max(SEPARATORS, key=lambda each: _fit(text[:SAMPLE_CHARACTERS], each))
    return table_in(filled_rows(_records(text, separator)), delimited=True)


def _split(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


def _fit(sample: str, separator: str) -> tuple[int, int]:
    """How good a header the separator gives, and then how many rows of one width."""
    records = [cells for cells in islice(_split(sample, separator), 2 * ROWS_SEARCHED) if cells]
    widths = Counter(len(cells) for cells in records if len(cells) > 1)
    rows = (Row(0, [cell.strip() for cell in cells]) for cells in records if len(cells) > 1)
    score = max(map(header_score, rows), default=0)
    if not widths:
        return 0, int(separator == ",")
    return score if score > 1 else 0, max(widths.values())


def _records(text: str, separator: str) -> Iterator[list[str]]:
    number = width = 0
    try:
        for number, cells in enumerate(_split(text, separator), 1):
            if any("\n" in cell or "\r" in cell for cell in cells):
                _require_closed_quotes(cells, separator, max(width, len(cells)), number)
            width = max(width, len(cells))
            yield cells
    except csv.Error as error:
        raise InputError(
            "row {number} has a quotation mark that is never closed, or a cell of more than "
            "{most:,} characters.",
            number=number + 1,
            most=csv.field_size_limit(),
        ) from error


def _require_closed_quotes(cells: list[str], separator: str, width: int, number: int) -> None:
    """An open quotation mark would swallow the rows below it, and nobody would miss them."""
    for cell in cells:
        swallowed = cell.splitlines()[1:]
        if any(
            line.count(separator) >= max(2, width - 1) and re.search(r"\d", line)
            for line in swallowed
        ):
            raise InputError(
                "row {number} has a quotation mark that is never closed.", number=number
            )
