"""Shapefiles and GeoPackages, which GDAL reads."""

import codecs
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import shapely
from pyogrio import list_layers, raw, read_info
from pyogrio.errors import DataLayerError, DataSourceError

from plrp_core.errors import InputError
from plrp_core.io.files import temporary_folder
from plrp_core.io.limits import MOST_ROWS
from plrp_core.io.numbers import Number
from plrp_core.io.tables.table import GEOMETRY, Table, from_columns, require_size
from plrp_core.io.text import EncodingError
from plrp_core.language import english
from plrp_core.language.phrases import quoted

SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_SHAPEFILE_MARK = b"\x00\x00\x27\x0a"


def read_geopackage(content: bytes) -> list[Table]:
    with _on_disk({".gpkg": content}, "GeoPackage") as stem:
        path = stem.with_suffix(".gpkg")
        return [_layer(path, name) for name, _ in list_layers(path)]


def read_shapefile(parts: Mapping[str, bytes], encoding: str | None) -> Table:
    """`parts` has its files by their suffix."""
    if missing := [suffix for suffix in (".shx", ".dbf") if suffix not in parts]:
        raise InputError(
            "the shapefile lacks its {suffix} file; zip all its files together.",
            suffix=missing[0],
        )
    # GDAL would take any other of its formats under this name, and some of them name other files.
    if not parts[".shp"].startswith(_SHAPEFILE_MARK):
        raise InputError("the shapefile is damaged.")
    with _on_disk(parts, "shapefile") as stem:
        return _layer(stem.with_suffix(".shp"), None, _encoding(parts, encoding))


@contextmanager
def _on_disk(parts: Mapping[str, bytes], kind: str) -> Iterator[Path]:
    """The files' common stem. GDAL's failures become refusals."""
    with temporary_folder() as folder, warnings.catch_warnings(action="ignore"):
        stem = folder / "layer"
        for suffix, content in parts.items():
            stem.with_suffix(suffix).write_bytes(content)
        try:
            yield stem
        except InputError:
            raise
        except UnicodeError as error:
            cause = english("the {kind}'s text is not in the encoding that it states.", kind=kind)
            raise EncodingError.suggesting("cp1252", cause) from error
        except (DataSourceError, DataLayerError, ValueError, IndexError) as error:
            raise InputError("the {kind} is damaged or cut short.", kind=kind) from error


def _encoding(parts: Mapping[str, bytes], chosen: str | None) -> str | None:
    """As for any text, valid UTF-8 is that. `None` leaves it to what the files state."""
    table = parts[".dbf"]
    try:
        table[int.from_bytes(table[8:10], "little") :].decode()
    except UnicodeDecodeError:
        try:
            return chosen and codecs.lookup(chosen).name
        except LookupError:
            raise InputError(
                "there is no text encoding {encoding}.", encoding=quoted(str(chosen))
            ) from None
    return "utf-8"


def _layer(path: Path, name: str | None, encoding: str | None = None) -> Table:
    info = read_info(path, layer=name, encoding=encoding)
    require_size(info["features"], len(info["fields"]))
    meta, ids, shapes, fields = raw.read(
        path, layer=name, encoding=encoding, return_fids=True, max_features=MOST_ROWS + 1
    )
    require_size(len(ids), len(fields))
    if len(ids) < info["features"] and name:
        raise InputError("the {kind} is damaged or cut short.", kind="GeoPackage")
    named = list(zip(meta["fields"], fields, strict=True))
    if info["fid_column"].lower() not in ("", "fid"):
        named.insert(0, (info["fid_column"], ids))
    columns = [(header, list(map(_as_text, values))) for header, values in named]
    if shapes is not None:
        geometries = shapely.from_wkb(shapes, on_invalid="ignore")
        texts = shapely.to_wkt(geometries, rounding_precision=-1, output_dimension=2)
        columns.append((GEOMETRY, ["" if not t or t.endswith("EMPTY") else t for t in texts]))
    return from_columns(columns, "feature", sheet=name or "", crs=meta["crs"])


def _as_text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if value is None or isinstance(value, bytes) or value != value:
        return ""
    return Number(str(value).removesuffix(".0"))
