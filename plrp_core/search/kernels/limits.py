"""The penalties for passing limits."""

import numpy as np

from plrp_core.search.kernels.jit import inlined
from plrp_core.search.kernels.state import INTAKE, SHIFT, TOLERANCE, WEIGHT, State


@inlined
def _paid_on(state: State, limit: int, excess: float) -> float:
    return excess + state.limits[limit].breach if excess > TOLERANCE else 0.0


@inlined
def surcharge(state: State, holder: int, limit: int, before: float, after: float) -> float:
    """The change in penalty when a limit's excess goes from `before` to `after`."""
    price: float = state.limits[limit].price * state.strains[np.uint64(holder), limit].weight
    return price * (_paid_on(state, limit, after) - _paid_on(state, limit, before))


@inlined
def charge(state: State, holder: int, limit: int, before: float, after: float) -> None:
    if max(before, after) > TOLERANCE:
        books, strain = state.limits[limit], state.strains[np.uint64(holder), limit]
        more = _paid_on(state, limit, after) - _paid_on(state, limit, before)
        state.penalty += books.price * strain.weight * more
        books.excess += more
        broken = int(after > TOLERANCE) - int(before > TOLERANCE)
        books.broken += broken
        strain.broken += broken


@inlined
def day_limits(state: State) -> range:
    return range(SHIFT, min(WEIGHT, len(state.limits)))


@inlined
def day_excess(state: State, truck: int, limit: int) -> float:
    problem = state.problem
    most = problem.shift if limit == SHIFT else problem.most[state.trucks[truck].kind, limit]
    excess: float = state.used[truck, limit] - most
    return excess


@inlined
def use_price(state: State, truck: int, limit: int, amount: float) -> float:
    """For a truck using so much more in its day. Truck 0 has used nothing."""
    over = day_excess(state, truck, limit)
    return surcharge(state, truck, limit, over, over + amount)


@inlined
def use(state: State, truck: int, limit: int, amount: float) -> None:
    before = day_excess(state, truck, limit)
    state.used[truck, limit] += amount
    charge(state, truck, limit, before, day_excess(state, truck, limit))


@inlined
def intake_price(state: State, bay: int, load: float) -> float:
    over = state.bays[bay].load - state.bays[bay].capacity
    return surcharge(state, bay, INTAKE, over, over + load) if over + load > TOLERANCE else 0.0


@inlined
def take_in(state: State, index: int, load: float) -> None:
    bay = state.bays[index]
    over = bay.load - bay.capacity
    bay.load += load
    charge(state, index, INTAKE, over, bay.load - bay.capacity)
