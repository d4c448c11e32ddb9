"""Coordinate systems by EPSG code."""

import re
from collections.abc import Sequence

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from plrp_core.errors import InputError
from plrp_core.phrases import quoted
from plrp_core.travel.interface import Point

MARGIN_DEGREES = 4.0
"""Countries stretch a zone somewhat past its official bounds."""


class Projection:
    def __init__(self, code: str) -> None:
        number = re.fullmatch(r"(?:EPSG\s*:?\s*)?(\d{1,7})", code.strip(), re.IGNORECASE)
        unknown = InputError(
            f"Unknown coordinate system {quoted(code)}: give a code such as EPSG:32719, or km or m "
            "for a plane with no map."
        )
        if number is None:
            raise unknown
        try:
            self._crs = CRS.from_epsg(number[1])
            self._transformer = Transformer.from_crs(self._crs, "EPSG:4326", always_xy=True)
        except ProjError:
            raise unknown from None
        if not (self._crs.is_projected or self._crs.is_geographic):
            raise unknown
        self.code = f"EPSG:{number[1]}"

    def __str__(self) -> str:
        return f"{self.code} ({self._crs.name})"

    @property
    def in_degrees(self) -> bool:
        return self._crs.is_geographic

    def to_degrees(self, points: Sequence[Point]) -> list[Point]:
        """Longitude and latitude, which are infinite where the system does not reach."""
        lon, lat = self._transformer.transform(*np.array(points).T.tolist())
        return list(zip(lon, lat, strict=True))

    def covers(self, point: Point) -> bool:
        """Whether the system is meant for that part of the world."""
        area, (lon, lat) = self._crs.area_of_use, point
        if area is None:
            return True
        width = (area.east - area.west) % 360 or 360
        return (
            area.south - MARGIN_DEGREES <= lat <= area.north + MARGIN_DEGREES
            and (lon - area.west + MARGIN_DEGREES) % 360 <= width + 2 * MARGIN_DEGREES
        )


def usual_systems(near: Point) -> list[Projection]:
    """The UTM zone of a place, and the system of web maps."""
    zone = int((near[0] + 180) // 6) % 60 + 1
    return [Projection(str((32600 if near[1] >= 0 else 32700) + zone)), Projection("3857")]
