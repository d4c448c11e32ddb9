"""Measuring the roads between a scenario's places, from an extract or a server."""

import os
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path, PurePath

from plrp_core.effort import Progress
from plrp_core.errors import InputError, NoPlanFoundError
from plrp_core.language import english
from plrp_core.language.phrases import either
from plrp_core.model.scenario import Scenario
from plrp_core.travel.osrm.router import Report, Router
from plrp_core.travel.osrm.waiting import checking
from plrp_core.travel.roads.network import is_kerbside
from plrp_core.travel.roads.off_road import REMEDIES, Measurement, Remedy
from plrp_core.travel.roads.survey import MOST_POINTS, survey

Source = str | os.PathLike[str] | tuple[str, bytes]
"""A server's URL, or an extract: its path, or its name and content."""


def with_roads(
    scenario: Scenario,
    source: Source,
    *,
    off_road: Remedy | None = None,
    kerbside: bool | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
) -> Scenario:
    """The scenario with one-way distances and driving times along the streets.

    `source` is an OpenStreetMap extract, as a path or (name, bytes), or an OSRM server's URL.
    Places that are far from a road, or cannot be reached both ways, raise `InputError` unless
    `off_road` says to "drop" them or to reach them by "straight" lines.

    With `kerbside`, a truck stops on each place's own side of a two-way street, and drives on
    without turning round. It is off by default, unless the scenario's earlier roads had it.
    """
    if off_road is not None and off_road not in REMEDIES:
        raise InputError(
            "off_road must be {remedies}, not {off_road!r}.",
            remedies=either(REMEDIES),
            off_road=off_road,
        )
    if kerbside not in (None, True, False):
        raise InputError("kerbside must be True or False, not {kerbside!r}.", kerbside=kerbside)
    measurement = measure_roads(
        scenario, source, kerbside=kerbside, on_progress=on_progress, cancel=cancel
    )
    return measurement.applied(off_road)


def measure_roads(
    scenario: Scenario,
    source: Source,
    *,
    kerbside: bool | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
) -> Measurement:
    if reason := unfit_for_roads(scenario):
        raise InputError(reason)
    kerbside = is_kerbside(scenario.travel) if kerbside is None else bool(kerbside)
    report = reporter(on_progress, cancel)
    with checking(partial(_stop_if_asked, cancel)):
        return _measure(scenario, open_router(source, report, kerbside), report)


def _measure(scenario: Scenario, router: Router, report: Report) -> Measurement:
    from plrp_core.travel.osrm.streets import streets_around  # Slow to import.

    places = (*scenario.customers, *scenario.depots)
    points = list(dict.fromkeys(place.point for place in places))
    found = survey(router, points, report)
    if all(customer.point in found.off_road for customer in scenario.customers):
        first = scenario.customers[0]
        raise InputError(
            "No customer is on the roads from {name}: {place}, for one, {reason}. Check that "
            "the map covers this area, and that latitude and longitude are not swapped.",
            name=found.router.name,
            place=first.label,
            reason=found.off_road[first.point],
        )
    served = [point for point in points if point not in found.off_road]
    return Measurement(scenario, found, streets_around(found.router, served, report))


def reporter(
    on_progress: Callable[[Progress], object] | None, cancel: threading.Event | None = None
) -> Report:
    def report(stage: str, fraction: float) -> None:
        _stop_if_asked(cancel)
        if on_progress is not None:
            on_progress(Progress(stage=stage, fraction=fraction, seconds=0, best_cost=None))

    return report


def _stop_if_asked(cancel: threading.Event | None) -> None:
    if cancel is not None and cancel.is_set():
        raise NoPlanFoundError("Stopped before the roads were measured.")


def unfit_for_roads(scenario: Scenario) -> str | None:
    """Why no road data could serve the scenario, if none could."""
    if not scenario.geographic:
        return english("Roads need places with latitude and longitude, and these have x and y.")
    count = len({place.point for place in (*scenario.customers, *scenario.depots)})
    if count > MOST_POINTS:
        return english(
            "Roads can be measured between at most {most:,} points, and these customers and "
            "depots stand at {count:,}. Plan one district at a time, offer fewer depots, or use "
            "straight lines with a detour_factor.",
            most=MOST_POINTS,
            count=count,
        )
    return None


def open_router(source: Source, report: Report, kerbside: bool = False) -> Router:
    """Only text is ever taken for a URL, so an upload's name cannot point at a server."""
    if isinstance(source, tuple):
        return _engine(source[1], source[0], report, kerbside)
    if is_url(source):
        return _server(str(source), kerbside)
    return _engine(Path(source), str(Path(source)), report, kerbside)


def is_url(source: Source) -> bool:
    return isinstance(source, str) and "://" in source


# Each kind of source loads its own libraries, which a scenario without roads never needs.


def _server(url: str, kerbside: bool) -> Router:
    from plrp_core.travel.osrm.server import Server

    return Server.at(url, kerbside)


def _engine(extract: Path | bytes, name: str, report: Report, kerbside: bool) -> Router:
    from plrp_core.travel.osrm.build import build
    from plrp_core.travel.osrm.engine import Engine

    return Engine(build(extract, name, report), PurePath(name).name, kerbside)
