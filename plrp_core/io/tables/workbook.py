"""Excel workbooks, and the ZIP archives that they and KMZ files are."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from plrp_core.errors import InputError
from plrp_core.io.limits import MOST_UNPACKED_BYTES
from plrp_core.io.numbers import Number
from plrp_core.io.tables.grid import filled_rows, table_in
from plrp_core.io.tables.table import Table, require_size

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)([0-9]+)"[^>]*(?<!/)>')
_UNCALCULATED = re.compile(
    rb'<c (r="\w+")(?![^>]*t="str")[^>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>'
)


def unpack(content: bytes) -> dict[str, bytes]:
    """An archive's members by name."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.infolist()
            if sum(member.file_size for member in members) > MOST_UNPACKED_BYTES:
                raise InputError(f"it unpacks to more than {MOST_UNPACKED_BYTES // 10**6} MB.")
            return {m.filename: archive.open(m).read(m.file_size + 1) for m in members}
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"it is damaged or cut short ({error}).") from error


def read_workbook(members: dict[str, bytes]) -> list[Table]:
    try:
        book = CalamineWorkbook.from_filelike(_repacked(members))
        names = [
            sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet
        ]
        return [replace(table_in(filled_rows(_grid(book, name))), sheet=name) for name in names]
    except CalamineError as error:
        raise InputError(f"the workbook is damaged ({error}).") from error


def _repacked(members: dict[str, bytes]) -> io.BytesIO:
    """The workbook with failed formulas as text, which calamine would give as empty cells."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members.items():
            if b"sheetData" in content:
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
        reach = f"column {last_column.decode()} and row {last_row.decode()}"
        raise InputError(f"a sheet reaches to {reach}, so {error}") from error


def _grid(book: CalamineWorkbook, name: str) -> Iterator[Iterator[str]]:
    for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False):
        yield map(_as_text, row)


def _as_text(value: object) -> str:
    if type(value) in (float, int):
        return Number(repr(value).removesuffix(".0"))
    return str(value)
