"""Random numbers from the state's own generator (SplitMix64), so that threads never share one."""

import numpy as np

from plrp_core.search.kernels.jit import inlined
from plrp_core.search.kernels.state import State


@inlined
def uniform(state: State) -> float:
    """From 0 up to but not including 1."""
    bits = state.random[0] + np.uint64(0x9E3779B97F4A7C15)
    state.random[0] = bits
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64(bits >> np.uint64(11))) * 2.0**-53


@inlined
def below(state: State, count: int) -> int:
    return int(uniform(state) * count)


@inlined
def any_day(state: State, days: int) -> int:
    """One of the days in a mask that is not empty."""
    while True:
        day = below(state, state.problem.horizon)
        if days >> day & 1:
            return day
