"""OSRM in this process, on the graph of an extract."""

import atexit
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from importlib import import_module
from pathlib import Path
from typing import Any

from plrp_core.errors import InputError
from plrp_core.travel.interface import Point
from plrp_core.travel.osrm.router import Router

GRAPHS_KEPT_LOADED = 2


@dataclass(frozen=True)
class Engine(Router):
    graph: Path
    extract_name: str
    kerbside: bool = False

    points_at_once = 500  # Larger blocks are no quicker, and hold up the other threads.

    @property
    def name(self) -> str:
        return self.extract_name

    def tile(self, x: int, y: int, zoom: int) -> bytes:
        return bytes(self._ask("Tile", [x, y, zoom]))

    def _table(self, points: Sequence[Point], origins: int) -> Any:
        return self._ask(
            "Table",
            **self._places(points),
            sources=list(range(origins)),
            destinations=list(range(origins, len(points))),
            annotations=["distance", "duration"],
            generate_hints=False,
        )

    def _route(self, points: Sequence[Point]) -> Any:
        return self._ask(
            "Route",
            **self._places(points),
            steps=True,
            overview="false",
            geometries="polyline6",
            continue_straight=False,
            generate_hints=False,
        )

    def _places(self, points: Sequence[Point]) -> dict[str, object]:
        approaches = ["curb"] * len(points) if self.kerbside else []
        return {"coordinates": _as_floats(points), "approaches": approaches}

    def _ask(self, service: str, *arguments: object, **options: object) -> Any:
        parameters = getattr(import_module("osrm"), f"{service}Parameters")(*arguments, **options)
        try:
            return getattr(_load(self.graph), service)(parameters)
        except RuntimeError as error:
            raise InputError(
                "OSRM failed on the roads of {name}: {detail}", name=self.name, detail=str(error)
            ) from error


@lru_cache(GRAPHS_KEPT_LOADED)
def _load(graph: Path) -> Any:
    osrm = import_module("osrm")
    return osrm.OSRM(storage_config=str(graph), algorithm="CH", use_shared_memory=False)


# An engine that outlives Python makes its bindings print a page of warnings about leaks.
atexit.register(_load.cache_clear)


def _as_floats(points: Sequence[Point]) -> list[Point]:
    """To OSRM's own six decimals, as a server is sent them."""
    return [(round(float(lon), 6), round(float(lat), 6)) for lon, lat in points]
