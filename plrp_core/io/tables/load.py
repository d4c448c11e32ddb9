"""Opening a file as tables. Its format is told from its content, never from its name."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from plrp_core.errors import InputError
from plrp_core.io.bulk import in_bulk
from plrp_core.io.files import File, Source, open_source
from plrp_core.io.tables.delimited import read_delimited
from plrp_core.io.tables.records import read_json
from plrp_core.io.tables.table import Table
from plrp_core.io.text import decode

ARCHIVE_MARK = b"PK\x03\x04"

_CODE_FENCE = re.compile(r"^```\w*", re.MULTILINE)
_JSON = re.compile(r'\s*(?:(?://|/\*).*\s*)?(\{\s*["}\'/]|\{\s*\w+\s*:|\[\s*([\[\]{"\d/]|null|$))')
_XML = re.compile(r"\s*<[?!\w]")


@in_bulk()
def load_tables(source: Source, encoding: str | None = None) -> list[Table]:
    """The file's tables that have rows: one, or one for each sheet of a workbook."""
    file = open_source(source)
    read = _from_archive if file.content.startswith(ARCHIVE_MARK) else _from_text
    tables = [replace(table, file=file.name) for table in read(file, encoding) if len(table)]
    if not tables:
        raise InputError(f"{file.name} has no rows of data.")
    return tables


def _from_text(file: File, encoding: str | None) -> list[Table]:
    text, notes = decode(file, encoding)
    if text.lstrip().startswith("```"):
        text = _CODE_FENCE.sub("", text)
    with _naming(file):
        if _JSON.match(text):
            tables = read_json(text)
        elif _XML.match(text):
            from plrp_core.io.tables.kml import read_kml

            tables = [read_kml(text)]
        else:
            tables = [read_delimited(text)]
    return [replace(table, notes=notes + table.notes) for table in tables]


def _from_archive(file: File, encoding: str | None) -> list[Table]:
    from plrp_core.io.tables.workbook import read_workbook, unpack

    with _naming(file):
        members = unpack(file.content)
        if "xl/workbook.xml" in members:
            return read_workbook(members)
        maps = [content for name, content in members.items() if name.lower().endswith(".kml")]
        if len(maps) != 1:
            raise InputError(
                "it is an archive, but neither an XLSX workbook nor a KMZ map. Save the table as "
                "XLSX or CSV, or the map as GeoJSON."
            )
    return _from_text(File(file.name, maps[0]), encoding)


@contextmanager
def _naming(file: File) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from error
