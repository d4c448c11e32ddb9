"""Cutting a plan into regions: each some neighbouring trucks' days of one stream.

Regions share no truck, and have their own parts of the spare trucks and of the depots' room. So
threads can anneal them apart, and all their gains add up.
"""

from typing import NamedTuple

import numpy as np

from plrp_core.search.kernels.jit import Array
from plrp_core.search.problem.encoding import Encoding
from plrp_core.search.problem.tours import Solution, Tours

SLIVER = 0.2
"""A stream is not cut to give less than this part of a thread's work to another thread."""


class Region(NamedTuple):
    thread: int
    stream: int
    tours: Tours
    trucks: Array
    """(open depots, days): the most that it may send out."""
    intake: Array
    """(site limits, open depots, days): the most that it may unload."""
    days: Array
    """Each pickup's mask in the whole plan."""
    others: Array
    """(open depots, kinds, days): the trucks that other regions send out."""
    stock: Array
    """(kinds,): how many it may own beyond those."""


def cut(
    encoding: Encoding, solution: Solution, threads: int, random: np.random.Generator
) -> list[Region]:
    """Regions, drawn at random, that give each thread about as many visits."""
    tours, streams = solution.tours, encoding.streams_of(solution.tours)
    _, truck_of = np.unique(tours.routes["truck"], return_inverse=True)
    visits = np.bincount(truck_of, tours.sizes)
    axes = (np.bincount(truck_of, tours.totals(encoding.problem.pickups[axis])) for axis in "xy")
    centres = np.column_stack(list(axes)) / visits[:, None]
    parts, start = [], 0.0
    for stream in random.permutation(encoding.streams).tolist():
        trucks = np.unique(truck_of[streams == stream])
        end = start + threads * visits[trucks].sum() / visits.sum()
        marks = [mark for mark in range(1, threads) if start + SLIVER < mark < end - SLIVER]
        bounds = np.array([start, *marks, end])
        for middle, some in zip(
            (bounds[1:] + bounds[:-1]) / 2,
            _bisect(trucks, np.diff(bounds), centres, visits, random),
            strict=True,
        ):
            if len(some):
                parts.append(
                    (int(middle), stream, tours.taking(np.flatnonzero(np.isin(truck_of, some))))
                )
        start = end
    return _with_room(
        encoding, solution, [parts[index] for index in random.permutation(len(parts))]
    )


def _bisect(
    trucks: Array, shares: Array, centres: Array, visits: Array, random: np.random.Generator
) -> list[Array]:
    """Cut across random directions, into groups with about these shares of the visits."""
    if len(shares) == 1 or not len(trucks):
        return [trucks] * len(shares)
    trucks, half = (
        trucks[np.argsort(centres[trucks] @ random.normal(size=2), kind="stable")],
        len(shares) // 2,
    )
    passed = np.cumsum(visits[trucks]) - visits[trucks] / 2
    before = passed < visits[trucks].sum() * shares[:half].sum() / shares.sum()
    return [
        *_bisect(trucks[before], shares[:half], centres, visits, random),
        *_bisect(trucks[~before], shares[half:], centres, visits, random),
    ]


def _with_room(
    encoding: Encoding, solution: Solution, parts: list[tuple[int, int, Tours]]
) -> list[Region]:
    """Each keeps what it uses. What is spare at a depot goes to those that work from there."""
    problem, depots = encoding.problem, list(solution.depots)
    streams = np.array([stream for _, stream, _ in parts])
    out = np.array([encoding.trucks_out(tours)[depots, stream] for _, stream, tours in parts])
    days = encoding.days_of(solution.tours)
    intake = np.array([encoding.intake(tours, days)[:, depots] for *_, tours in parts])
    for stream in range(encoding.streams):
        own = streams == stream
        fleet = problem.depots["trucks"] if solution.fleet is None else solution.fleet[:, stream]
        spare = fleet[depots, None] - out[own].sum(axis=0)
        out[own] += np.diff(
            np.round(_portions(out[own]).cumsum(axis=0) * spare), axis=0, prepend=0
        ).astype(int)
        if not problem.pooled:
            intake[own] = _topped_up(intake[own], encoding.site_bounds(solution.depots, stream))
    if problem.pooled:
        intake = _topped_up(intake, encoding.site_bounds(solution.depots, 0))
    rooms = zip(parts, out, intake, *_shared_trucks(encoding, depots, parts), strict=True)
    return [Region(*part, most, room, days, *shared) for part, most, room, *shared in rooms]


def _shared_trucks(
    encoding: Encoding, depots: list[int], parts: list[tuple[int, int, Tours]]
) -> tuple[Array, Array]:
    """Each region's `others` and `stock`. Trucks that nobody owns yet are left to the first."""
    out = np.array([encoding.trucks_out(tours, by_kind=True)[depots] for *_, tours in parts])
    whole, count = out.sum(axis=0), encoding.problem.kinds["count"]
    most = np.tile(count, (len(parts), 1))
    most[1:] = np.where(np.isinf(count), count, np.minimum(count, whole.max(axis=2).sum(axis=0)))
    others = (whole - out) * (not encoding.kinds.by_stream)
    return others, (most - others.max(axis=3).sum(axis=1)).clip(0)


def _topped_up(intake: Array, bounds: Array) -> Array:
    topped: Array = intake + _portions(intake) * (bounds[..., None] - intake.sum(axis=0))
    return topped


def _portions(used: Array) -> Array:
    """Shaped like `used`, (regions, ..., depots, days): each region's part of a depot's week."""
    weekly = used.sum(axis=-1, keepdims=True) + 1e-9
    portions: Array = weekly / weekly.sum(axis=0)
    return portions
