"""The paper's decoder (its Algorithm 1), and the pricing of neighbours with it.

Every compiled function is in this one file, as Numba's cache misses edits to callees in others.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from plrp_core.numba_cache import cached

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Function = TypeVar("Function", bound=Callable[..., Any])

NO_DEPOT = -1
DAY, DEPOT, END = range(3)
"""The columns of `Decoded.routes`."""


class Instance(NamedTuple):
    """A scenario as arrays. Places are the customers, then the usable depots."""

    km: Floats  # (places, places)
    position: Floats  # (places, 3), Cartesian
    place: Integers  # (pickups,)
    load: Floats  # (pickups,): of a visit, beside what accrues
    daily_load: Floats  # (pickups,): for each day since the last visit
    stream_start: Integers  # (streams + 1,): each stream's pickups lie together
    opening_cost: Floats  # (depots,)
    capacity: Floats  # (depots,)
    stream_capacity: Floats  # (depots, streams)
    truck_limit: Floats  # (depots,)
    truck_capacity: float
    km_price: float
    route_price: float
    truck_price: float
    one_depot: bool  # whether all visits of a pickup come from one depot


class KeyEncoding(NamedTuple):
    """The paper's Table 4. Keys matter only by their order, so that is what is kept."""

    order: Integers  # (pickups,): each stream's pickups by rising key
    days: Integers  # (pickups,): the pattern as a mask, with day 1 in the lowest bit
    depots: Integers  # the depots whose bit is set, rising


class Decoded(NamedTuple):
    """The decoder's output and working space. Days count from 0."""

    stops: Integers  # (visits,): pickups, route after route
    loads: Floats  # (visits,): of these stops
    depot: Integers  # (pickups,): the one that its visits must come from, or NO_DEPOT
    routes: Integers  # (visits, 3): DAY, DEPOT and the END of its stops
    intake: Floats  # (depots, days)
    stream_intake: Floats  # (depots, days), of the stream at hand
    trucks: Integers  # (depots, days), of the stream at hand


def _compiled(function: Function) -> Function:
    # Nothing here allocates, so Numba's reference counting is left out.
    options = {"nogil": True, "_nrt": False, "error_model": "numpy"}
    return cast(Function, cached(numba.njit(**options)(function)))


@_compiled
def decode(instance: Instance, encoding: KeyEncoding, out: Decoded) -> tuple[float, float]:
    """The number of visits that found no depot with room, and the cost. Fills `out`."""
    homeless, cost, routes, visits = 0, 0.0, 0, 0
    if instance.one_depot:
        out.depot[:] = NO_DEPOT
    for depot in encoding.depots:
        cost += instance.opening_cost[depot]
        out.intake[depot] = 0.0
    for stream in range(len(instance.stream_start) - 1):
        for depot in encoding.depots:
            out.stream_intake[depot] = 0.0
            out.trucks[depot] = 0
        for day in range(out.intake.shape[1]):
            first, visits = visits, _line_up(instance, encoding, stream, day, out, visits)
            while first < visits:
                end, load, only = _fill_truck(instance, out, first, visits)
                stops = out.stops[first:end]
                depot = _nearest_with_room(instance, encoding, out, stream, day, stops, load, only)
                if depot == NO_DEPOT:
                    homeless += len(stops)
                else:
                    out.intake[depot, day] += load
                    out.stream_intake[depot, day] += load
                    out.trucks[depot, day] += 1
                    if instance.one_depot:
                        for pickup in stops:
                            out.depot[pickup] = depot
                    cost += instance.route_price + instance.km_price * _km(instance, depot, stops)
                out.routes[routes, DAY] = day
                out.routes[routes, DEPOT] = depot
                out.routes[routes, END] = end
                routes, first = routes + 1, end
        for depot in encoding.depots:
            cost += instance.truck_price * _largest(out.trucks[depot])
    return float(homeless), cost


@_compiled
def _line_up(
    instance: Instance, encoding: KeyEncoding, stream: int, day: int, out: Decoded, count: int
) -> int:
    """Append the day's pickups, in key order, to the first `count` stops; give the new count."""
    for rank in range(instance.stream_start[stream], instance.stream_start[stream + 1]):
        pickup = encoding.order[rank]
        if encoding.days[pickup] >> day & 1:
            out.stops[count] = pickup
            out.loads[count] = instance.load[pickup]
            if instance.daily_load[pickup]:
                waited = _days_waited(encoding.days[pickup], day, out.intake.shape[1])
                out.loads[count] += instance.daily_load[pickup] * waited
            count += 1
    return count


@_compiled
def _days_waited(mask: int, day: int, horizon: int) -> int:
    waited = 1
    while not mask >> (day - waited) % horizon & 1:
        waited += 1
    return waited


@_compiled
def _fill_truck(instance: Instance, out: Decoded, first: int, limit: int) -> tuple[int, float, int]:
    """Where the route that begins at stop `first` ends, its load, and its only depot, if any."""
    end, load, only = first + 1, out.loads[first], out.depot[out.stops[first]]
    while end < limit and load + out.loads[end] <= instance.truck_capacity:
        its = out.depot[out.stops[end]]
        if only == NO_DEPOT:
            only = its
        elif its != NO_DEPOT and its != only:
            break
        load += out.loads[end]
        end += 1
    return end, load, only


@_compiled
def _nearest_with_room(
    instance: Instance,
    encoding: KeyEncoding,
    out: Decoded,
    stream: int,
    day: int,
    stops: Integers,
    load: float,
    only: int,
) -> int:
    """The open depot nearest to the stops' centroid that has a truck free and room for the load."""
    x = y = z = 0.0
    if len(encoding.depots) > 1:
        for pickup in stops:
            at = instance.position[instance.place[pickup]]
            x, y, z = x + at[0], y + at[1], z + at[2]
        x, y, z = x / len(stops), y / len(stops), z / len(stops)
    nearest, least = NO_DEPOT, np.inf
    for depot in encoding.depots:
        at = instance.position[_home(instance, depot)]
        squared = (at[0] - x) ** 2 + (at[1] - y) ** 2 + (at[2] - z) ** 2
        if (
            squared < least
            and only in (NO_DEPOT, depot)
            and out.trucks[depot, day] < instance.truck_limit[depot]
            and out.intake[depot, day] + load <= instance.capacity[depot]
            and out.stream_intake[depot, day] + load <= instance.stream_capacity[depot, stream]
        ):
            nearest, least = depot, squared
    return nearest


@_compiled
def _home(instance: Instance, depot: int) -> int:
    return len(instance.km) - len(instance.capacity) + depot


@_compiled
def _km(instance: Instance, depot: int, stops: Integers) -> float:
    km, here = 0.0, _home(instance, depot)
    for pickup in stops:
        km += instance.km[here, instance.place[pickup]]
        here = instance.place[pickup]
    return float(km + instance.km[here, _home(instance, depot)])


@_compiled
def _largest(counts: Integers) -> int:
    largest = 0
    for count in counts:
        largest = max(largest, count)
    return largest


# Each of these decodes one neighbour for each row of `moves`, writes what `decode` gives to the
# same row of `scores`, and leaves the encoding as it was.


@_compiled
def score_exchanges(
    instance: Instance, encoding: KeyEncoding, out: Decoded, moves: Integers, scores: Floats
) -> None:
    """A move is the ranks of the two keys to exchange."""
    order = encoding.order
    for row in range(len(moves)):
        one, other = moves[row, 0], moves[row, 1]
        order[one], order[other] = order[other], order[one]
        scores[row, 0], scores[row, 1] = decode(instance, encoding, out)
        order[one], order[other] = order[other], order[one]


@_compiled
def score_patterns(
    instance: Instance, encoding: KeyEncoding, out: Decoded, moves: Integers, scores: Floats
) -> None:
    """A move is a pickup and its new mask of days."""
    for row in range(len(moves)):
        pickup = moves[row, 0]
        before, encoding.days[pickup] = encoding.days[pickup], moves[row, 1]
        scores[row, 0], scores[row, 1] = decode(instance, encoding, out)
        encoding.days[pickup] = before


@_compiled
def score_depots(
    instance: Instance, encoding: KeyEncoding, out: Decoded, moves: Integers, scores: Floats
) -> None:
    """A move is the depots to have open."""
    for row in range(len(moves)):
        neighbour = KeyEncoding(encoding.order, encoding.days, moves[row])
        scores[row, 0], scores[row, 1] = decode(instance, neighbour, out)
