"""Rows of text under headers, whatever the file's format."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from plrp_core.errors import InputError
from plrp_core.io.limits import MOST_CELLS, MOST_COLUMNS, MOST_CUSTOMERS, MOST_ROWS
from plrp_core.io.numbers import Number
from plrp_core.io.words import fold
from plrp_core.phrases import quoted

_INVISIBLE = re.compile("[\x00\x1a\u200b\u200e\u200f\ufeff\ud800-\udfff]")
_ODD_SPACES = re.compile("[\xa0\u2007\u2009\u202f]")


@dataclass(frozen=True, kw_only=True, eq=False)
class Table:
    columns: dict[str, list[str]]
    """Cells without padding, by header."""
    numbers: list[int]
    """Each row's number, as the user sees it in the file."""
    file: str = ""
    sheet: str = ""
    row_word: str = "row"
    notes: tuple[str, ...] = ()
    """What was made of the file's layout."""
    faults: Mapping[int, str] = field(default_factory=dict)
    """By index, why a row cannot be trusted."""
    geometry: str | None = None
    """The header under which a map format's own positions stand, as WKT."""
    crs: str | None = None
    """The coordinate system that the file declares for its geometry."""

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def label(self) -> str:
        return f"{self.file}, sheet {quoted(self.sheet)}" if self.sheet else self.file

    def header_like(self, text: str) -> str | None:
        """The header that a user means by typing this."""
        if text in self.columns:
            return text
        return next((header for header in self.columns if fold(header) == fold(text)), None)


def clean(cell: str) -> str:
    if type(cell) is Number:
        return cell
    if not (cell.isascii() and cell.isprintable()):
        cell = _ODD_SPACES.sub(" ", _INVISIBLE.sub("", cell)).replace("\r\n", "\n")
        cell = unicodedata.normalize("NFC", cell)
    return cell.strip()


def distinct_headers(names: Iterable[str]) -> list[str]:
    """The names, with blank ones made up and repeated ones numbered."""
    headers: dict[str, None] = {}
    for position, name in enumerate(names, 1):
        header = " ".join(name.split()) or f"column {position}"
        while header in headers:
            header = f"{header} ({position})"
        headers[header] = None
    return list(headers)


def require_size(rows: int, columns: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(
            f"it has more than {MOST_ROWS:,} rows, and a scenario holds at most "
            f"{MOST_CUSTOMERS:,} customers."
        )
    if columns > MOST_COLUMNS:
        raise InputError(f"it has more than {MOST_COLUMNS:,} columns.")
    if rows * columns > MOST_CELLS:
        raise InputError(f"it has more than {MOST_CELLS:,} cells; delete the unused columns.")
