"""What it costs to pass each limit, such as a truck's load, a depot's intake or the shift."""

import numpy as np

from plrp_core.search.kernels.jit import Array
from plrp_core.search.kernels.problem import Problem
from plrp_core.search.kernels.state import LIMIT, SHIFT, STOCK
from plrp_core.search.problem.encoding import Encoding

FIRST_PRICE = 3
"""Like the next two, a multiple of the base price."""
CHEAPEST, DEAREST = 0.1, 1e4
BREACH = 0.2
"""Passing a limit at all costs as much as passing it by this part of a typical stop."""
FORBIDDING = 100
TRUCK_A_STOP = 0.2
"""A truck too many counts as five stops too many."""


def limit_count(problem: Problem) -> int:
    return 1 + (STOCK if problem.extras else SHIFT)


def first_prices(encoding: Encoding, running_cost: float) -> Array:
    """`LIMIT`s at whose base price a typical stop too many costs what a typical visit does."""
    limits, stop = np.zeros(limit_count(encoding.problem), LIMIT), _typical_stop(encoding)
    limits["base"] = max(running_cost / encoding.visits, encoding.leg_cost) / stop
    limits["price"], limits["breach"] = FIRST_PRICE * limits["base"], BREACH * stop
    limits["least"], limits["most"] = CHEAPEST, DEAREST
    return limits


def forbidding_prices(encoding: Encoding) -> Array:
    """`LIMIT`s at which any excess costs many times the dearest new route."""
    problem, longest = encoding.problem, 2 * (encoding.proximity.across or 1)
    kinds, pickups = problem.kinds, problem.pickups
    dearest = problem.route_price + (kinds["price"] + longest * kinds["km_price"]).max()
    dearest += kinds["minute_price"].max() * (longest * problem.pace + pickups["service"].max())
    dearest += encoding.dearest_fee
    dearest += pickups["change_price"].max()
    limits = first_prices(encoding, 0.0)
    limits["price"] = FORBIDDING * dearest / limits["breach"]
    return limits


def overtime_range(temperature: float) -> tuple[float, float]:
    """The least and the most that overtime may cost a held fleet, in multiples of the base.

    Only a good plan fits a tight fleet. So overtime is cheap while it is hot, and spreads.
    """
    most = max(1, 0.25 / temperature**2)
    return min(most, CHEAPEST / temperature), most


def _typical_stop(encoding: Encoding) -> Array:
    """What it adds towards each limit."""
    pickups, minutes = encoding.problem.pickups, encoding.stop_minutes
    load, weight = pickups["load"].mean() or 1, (pickups["load"] * pickups["density"]).mean() or 1
    stop = [load, load, minutes, encoding.leg_km, load, 1, 1, minutes, weight, TRUCK_A_STOP]
    return np.array(stop[: limit_count(encoding.problem)])
