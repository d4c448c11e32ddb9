"""KML, as Google Earth and My Maps save it."""

import io
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError, iterparse

from plrp_core.errors import InputError
from plrp_core.io.limits import DEEPEST_NESTING
from plrp_core.io.tables.records import GEOMETRY, from_records
from plrp_core.io.tables.table import Table


def read_kml(text: str) -> Table:
    # Entities are what lets a small XML file expand without bound.
    if "<!ENTITY" in text:
        raise InputError("its XML declares entities, which KML has no use for.")
    try:
        return from_records(_placemarks(text.strip()), "placemark")
    except ParseError as error:
        raise InputError(f"its XML is broken: {error}.") from error


def _placemarks(text: str) -> Iterator[dict[str, str]]:
    path: list[str] = []
    folders: list[str] = []
    for event, element in iterparse(io.StringIO(text), events=("start", "end")):
        tag = element.tag = element.tag.rpartition("}")[2]  # KML has had several namespaces.
        if event == "start":
            if not path and tag not in ("kml", "Document", "Folder"):
                raise InputError("it is XML or a web page, but not KML.")
            path.append(tag)
            if len(path) > DEEPEST_NESTING:
                raise InputError(f"it is nested more than {DEEPEST_NESTING} levels deep.")
            if tag == "Folder":
                folders.append("")
            continue
        path.pop()
        if tag == "Folder":
            folders.pop()
        elif tag == "name" and path[-1] == "Folder":
            folders[-1] = element.text or ""
        elif tag == "Placemark":
            yield _fields(element) | ({"folder": folders[-1]} if folders else {})
            element.clear()


def _fields(placemark: Element) -> dict[str, str]:
    fields = {"id": placemark.attrib["id"]} if "id" in placemark.attrib else {}
    shapes = []
    for child in placemark:
        if child.tag in ("name", "description", "address"):
            fields[child.tag] = child.text or ""
    for element in placemark.iter():
        tag = element.tag
        if tag == "SimpleData":
            fields[element.get("name", "")] = element.text or ""
        elif tag == "Data":
            fields[element.get("name", "")] = element.findtext("value") or ""
        elif tag in ("Point", "Polygon", "LineString"):
            shapes.append(_wkt(element))
    whole = f"GEOMETRYCOLLECTION ({', '.join(shapes)})" if len(shapes) > 1 else "".join(shapes)
    return fields | {GEOMETRY: whole}


def _wkt(shape: Element) -> str:
    text = next((outline.text or "" for outline in shape.iter("coordinates")), "")
    tuples = re.sub(r"\s*,\s*", ",", " ".join(text.split()))
    points = ", ".join(" ".join(each.split(",")[:2]) for each in tuples.split())
    return f"POLYGON (({points}))" if shape.tag == "Polygon" else f"{shape.tag.upper()} ({points})"
