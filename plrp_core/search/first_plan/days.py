"""Giving days to the pickups of each depot by sectors, so that the week is level.

The days stand round a wheel in the order Monday, Wednesday, Friday, Sunday, Tuesday and so on,
where the usual patterns are runs of neighbours. A territory is laid round the same wheel, by work.
"""

import numpy as np

from plrp_core.search.kernels.jit import Array
from plrp_core.search.problem.encoding import Encoding
from plrp_core.search.problem.tours import Tours

LEVELLING_ROUNDS = 25
LEVEL = 1.02
"""The busiest day over the mean, at which a territory needs no more levelling."""


def _territories(encoding: Encoding, links: Array, streams: Array) -> Array:
    """A number for each garage, tip and stream."""
    pairs = links["depot"].astype(np.int64) * len(encoding.depots) + links["tip"]
    return np.unique(pairs * encoding.streams + streams, return_inverse=True)[1]


def turns(encoding: Encoding, trips: Tours, work: Array, random: np.random.Generator) -> Array:
    """Each pickup's place, from 0 to 1, round its tip: trip by trip, each taken as a loop."""
    problem, routes = encoding.problem, trips.routes
    flat = encoding.proximity.flat[:, 0] + 1j * encoding.proximity.flat[:, 1]
    points = flat[problem.pickups["site"][trips.stops]]
    points -= np.repeat(flat[problem.depots["site"][routes["tip"]]], trips.sizes)
    trip_of = np.repeat(np.arange(len(routes)), trips.sizes)
    swept = (points.conj() * np.roll(points, -1)).imag * (trip_of == np.roll(trip_of, -1))
    along = (
        np.arange(len(points)) * np.where(np.add.reduceat(swept, trips.firsts) < 0, -1, 1)[trip_of]
    )
    bearings = np.angle(np.add.reduceat(points, trips.firsts))[trip_of]
    territories = _territories(encoding, routes, encoding.streams_of(trips))[trip_of]
    order = np.lexsort((along, trip_of, bearings, territories))
    pickups, territories = trips.stops[order], territories[order]
    totals = np.bincount(territories, work[pickups])
    passed = (
        np.cumsum(work[pickups]) - work[pickups] / 2 - (np.cumsum(totals) - totals)[territories]
    )
    turn = np.empty(len(pickups))
    turn[pickups] = passed / totals[territories] + random.random(len(totals))[territories]
    return turn % 1


def level_patterns(encoding: Encoding, links: Array, turn: Array, work: Array) -> Array:
    """Each pickup's day mask: the nearest on the wheel, with a multiplier against busy days."""
    problem, pickups = encoding.problem, encoding.problem.pickups
    days = np.arange(problem.horizon)
    wheel = np.exp(2j * np.pi * np.argsort([*days[::2], *days[1::2]]) / problem.horizon)
    territories = _territories(encoding, links, pickups["stream"])
    multipliers, kinds = np.zeros((territories.max() + 1, problem.horizon)), []
    for first in np.unique(pickups["first_pattern"]):
        members = np.flatnonzero(pickups["first_pattern"] == first)
        masks = problem.patterns[first : pickups["end_pattern"][members[0]]]
        shares = (masks[:, None] >> days & 1) / pickups["visits"][members[0]]
        away = -np.outer(np.exp(-2j * np.pi * turn[members]), shares @ wheel).real
        kinds.append((members, masks, shares, away))
    chosen = np.empty(len(pickups), np.int64)
    for done in range(LEVELLING_ROUNDS):
        busy = np.zeros_like(multipliers)
        for members, masks, shares, away in kinds:
            own = territories[members]
            best = (away + (multipliers @ shares.T)[own]).argmin(axis=1)
            chosen[members] = masks[best]
            taken = np.bincount(
                own * len(masks) + best, work[members], len(multipliers) * len(masks)
            )
            busy += taken.reshape(len(multipliers), -1) @ shares
        busy /= busy.mean(axis=1, keepdims=True)
        uneven = busy.max(axis=1) > LEVEL
        if not uneven.any():
            break
        multipliers[uneven] += (busy[uneven] - 1) / (1 + done) ** 0.5 * 0.7
    return chosen
