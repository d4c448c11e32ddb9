"""Workbooks: XLSX, OpenDocument and Excel 97."""

import io
import re
import struct
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import replace

import xlrd
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from plrp_core.errors import InputError
from plrp_core.io.numbers import Number
from plrp_core.io.tables.archive import Members
from plrp_core.io.tables.grid import filled_rows, table_in
from plrp_core.io.tables.table import Table, require_cells, require_size

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)([0-9]+)"[^>]*(?<!/)>')
_UNCALCULATED = re.compile(
    rb'<c (r="\w+")(?![^>]*t="str")[^>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>'
)
_OPEN_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^<>]*)>")
_REPEATS = re.compile(rb"""number-(?:rows|columns)-repeated=["']([0-9]{1,18})""")
_OPEN_FAILURE = b' office:string-value=""'


def read_workbook(members: Members) -> list[Table]:
    try:
        book = CalamineWorkbook.from_filelike(_repacked(members))
        return [
            _sheet(name, book.get_sheet_by_name(name).to_python(skip_empty_area=False))
            for name in (s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet)
        ]
    except CalamineError as error:
        raise InputError("the workbook is damaged ({detail}).", detail=str(error)) from error


def read_old_workbook(content: bytes) -> list[Table]:
    """Calamine reads these too, but gives their failed formulas as empty cells."""
    try:
        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True)
    except (
        xlrd.XLRDError,
        xlrd.compdoc.CompDocError,
        struct.error,
        AssertionError,
        LookupError,
        ValueError,
    ) as error:
        raise InputError(
            "it is an Office file that is damaged, has a password, or is no workbook. "
            "Save it as plain XLSX."
        ) from error
    return [_sheet(sheet.name, map(_old_values, sheet.get_rows())) for sheet in book.sheets()]


def _sheet(name: str, rows: Iterable[Iterable[object]]) -> Table:
    return replace(table_in(filled_rows(map(_as_text, row) for row in rows)), sheet=name)


def _old_values(row: Iterable[xlrd.sheet.Cell]) -> Iterator[object]:
    for cell in row:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            yield xlrd.error_text_from_code.get(cell.value, "#ERROR")
        else:
            yield bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value


def _repacked(members: Members) -> io.BytesIO:
    """The workbook with failed formulas as text, which calamine would give as empty cells."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members.items():
            if name == "content.xml":
                _require_few_repeats(content)
                content = content.replace(_OPEN_FAILURE, b"")
            elif b"sheetData" in content:
                _require_small_extent(content)
                content = content.replace(b' t="e"', b' t="str"')
                if b"<f" in content:
                    content = _UNCALCULATED.sub(rb'<c \1 t="str"><v>#UNCALCULATED</v></c>', content)
            archive.writestr(name, content)
    packed.seek(0)
    return packed


def _require_small_extent(sheet: bytes) -> None:
    """Calamine sets memory aside for the whole rectangle, out to the farthest stray cell."""
    letters, last_row = set(), b"0"
    for cell in _FILLED_CELL.finditer(sheet):
        letters.add(cell[1])
        last_row = cell[2]
    last_column = max(letters, key=lambda name: (len(name), name), default=b"")
    width = sum(26**place * (letter - 64) for place, letter in enumerate(reversed(last_column)))
    try:
        require_size(int(last_row), width)
    except InputError as error:
        raise InputError(
            "a sheet reaches to column {column} and row {row}, so {cause}",
            column=last_column.decode(),
            row=int(last_row),
            cause=error.message,
        ) from error


def _require_few_repeats(content: bytes) -> None:
    """OpenDocument stores equal neighbours once, so a few bytes may stand for any number."""
    sizes: list[tuple[int, int]] = []
    row = column = 0
    for match in _OPEN_TAG.finditer(content):
        tag, attributes = match.groups()
        repeats = int(stated[1]) if (stated := _REPEATS.search(attributes)) else 1
        if tag == b"table":
            sizes.append((0, 0))
            row = 0
        elif tag == b"table-row":
            row, column = row + repeats, 0
        else:
            column += repeats
            if sizes and (b"value" in attributes or b"formula" in attributes):
                sizes[-1] = row, max(column, sizes[-1][1])
    for rows, columns in sizes:
        require_size(rows, columns)
    require_cells(sum(rows * columns for rows, columns in sizes))


def _as_text(value: object) -> str:
    if type(value) in (float, int):
        return Number(repr(value).removesuffix(".0"))
    return str(value)
