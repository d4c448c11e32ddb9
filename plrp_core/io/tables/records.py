"""JSON arrays and GeoJSON."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from plrp_core.errors import InputError
from plrp_core.io.limits import DEEPEST_NESTING
from plrp_core.io.numbers import Number
from plrp_core.io.tables.grid import filled_rows, table_in
from plrp_core.io.tables.table import Table, clean, distinct_headers, require_size
from plrp_core.phrases import quoted

GEOMETRY = "geometry"
WRAPPERS = ("properties", "attributes", "fields")
"""Members that only hold a record's own fields."""

_TOO_DEEP = f"it is nested more than {DEEPEST_NESTING} levels deep."


def read_json(text: str) -> list[Table]:
    """A table for each array of records, which may lie within an object."""
    document = parse_json(text)
    if isinstance(document, dict) and document.get("type") == "Feature":
        document = [document]
    if isinstance(document, dict) and isinstance(document.get("features"), list):
        return [replace(_table(document["features"]), crs=_declared_crs(document))]
    arrays = dict(_arrays(document, "", 0))
    if not arrays:
        raise InputError("its JSON holds no array of records, and no GeoJSON features.")
    return [replace(_table(a), sheet=name if len(arrays) > 1 else "") for name, a in arrays.items()]


def parse_json(text: str) -> Any:
    """One document, or an array of those that follow each other. Numbers stay text."""
    decoder = json.JSONDecoder(
        parse_float=lambda digits: Number(digits.removesuffix(".0")),
        parse_int=Number,
        parse_constant=Number,
        object_pairs_hook=_without_repeats,
    )
    documents, end = [], 0
    try:
        while start := re.compile(r"\S").search(text, end):
            document, end = decoder.raw_decode(text, start.start())
            documents.append(document)
            require_size(len(documents), 1)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"its JSON is broken at {place}: {error.msg}.") from error
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    return documents[0] if len(documents) == 1 else documents


def from_records(records: Iterable[Mapping[str, str]], row_word: str) -> Table:
    """Records as rows. One with the key `GEOMETRY` makes that the table's position."""
    rows = []
    keys: dict[str, object] = {}
    for record in records:
        rows.append(record)
        keys.update(record)
        require_size(len(rows), len(keys))
    headers = distinct_headers(map(clean, keys))
    return Table(
        columns={
            h: [clean(row.get(k, "")) for row in rows] for h, k in zip(headers, keys, strict=True)
        },
        numbers=list(range(1, len(rows) + 1)),
        row_word=row_word,
        geometry=GEOMETRY if any(row.get(GEOMETRY) for row in rows) else None,
    )


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        for key, value in pairs:
            if members[key] != value:
                raise InputError(f"a JSON object gives {quoted(key)} twice, with different values.")
    return members


def _arrays(value: Any, name: str, depth: int) -> Iterator[tuple[str, list[Any]]]:
    if depth > DEEPEST_NESTING:
        raise InputError(_TOO_DEEP)
    if isinstance(value, list) and (not name or any(isinstance(v, dict | list) for v in value)):
        yield name, value
    elif isinstance(value, dict):
        for key, member in value.items():
            yield from _arrays(member, f"{name}.{key}" if name else key, depth + 1)


def _table(array: list[Any]) -> Table:
    require_size(len(array), 1)
    if array and all(isinstance(row, list) for row in array):
        return table_in(filled_rows([_text(cell, 1) for cell in row] for row in array))
    features = any(isinstance(r, dict) and r.get("type") == "Feature" for r in array[:10])
    records = (_record(item, features) if isinstance(item, dict) else {} for item in array)
    table = from_records(records, "feature" if features else "record")
    strays = [index for index, item in enumerate(array) if not isinstance(item, dict)]
    return replace(table, faults=dict.fromkeys(strays, "is not a JSON object"))


def _record(item: dict[str, Any], feature: bool) -> dict[str, str]:
    record: dict[str, str] = {}
    own = ("type", GEOMETRY) if feature else ()
    _flatten({key: value for key, value in item.items() if key not in own}, "", record, 1)
    if feature:
        record[GEOMETRY] = _wkt(item.get(GEOMETRY))
    return record


def _flatten(members: dict[str, Any], prefix: str, record: dict[str, str], depth: int) -> None:
    if depth > DEEPEST_NESTING:
        raise InputError(_TOO_DEEP)
    for key, value in members.items():
        if isinstance(value, str):
            record[prefix + key] = value
        elif not isinstance(value, dict):
            point = key == "coordinates" and isinstance(value, list)
            record[prefix + key] = _wkt({key: value}) if point else _text(value, depth)
        elif "coordinates" in value and "type" in value:
            record[prefix + key] = _wkt(value)
        else:
            inner = "" if depth == 1 and key in WRAPPERS else f"{prefix}{key}."
            _flatten(value, inner, record, depth + 1)


def _text(value: Any, depth: int) -> str:
    if depth > DEEPEST_NESTING:
        raise InputError(_TOO_DEEP)
    if isinstance(value, dict):
        value = [value["name"]] if "name" in value else list(value.values())
    if isinstance(value, list):
        return ", ".join(_text(item, depth + 1) for item in value)
    return value if isinstance(value, str) else "" if value is None else str(value).lower()


def _wkt(geometry: Any) -> str:
    def spelled(value: Any, depth: int) -> str:
        if depth > DEEPEST_NESTING:
            raise InputError(_TOO_DEEP)
        if not isinstance(value, list):
            return str(value)
        if value and isinstance(value[0], list):
            return f"({', '.join(spelled(part, depth + 1) for part in value)})"
        return " ".join(map(str, value[:2]))

    if not isinstance(geometry, dict):
        return _text(geometry, 1)
    kind, body = str(geometry.get("type", "Point")), spelled(geometry.get("coordinates", ""), 1)
    return f"{kind.upper()} {body if body.startswith('(') else f'({body})'}"


def _declared_crs(document: dict[str, Any]) -> str | None:
    """The `crs` member, which GeoJSON has dropped but GIS programs still write."""
    code = re.search(r"EPSG\W+(?:[\d.]+[:/])?(\d+)", _text(document.get("crs"), 1), re.IGNORECASE)
    return f"EPSG:{code[1]}" if code else None
