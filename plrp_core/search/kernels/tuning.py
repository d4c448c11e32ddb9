"""The tuned constants of the compiled search. One set serves every instance."""

from plrp_core.search.kernels.structs import Struct


class Tuning(Struct):
    route_visits: float
    day_pickups: float
    longest_string: float
    split_rate: float
    split_end: float
    blink_rate: float
    full_scan: int
    near_visits: int
    day_rate: float
    swap_rate: float
    rehome_rate: float
    dissolve_rate: float
    probes: int
    mend: int
    feasible_share: float
    price_step: float
    breach: float
    levelling: float


DEFAULTS = dict(
    route_visits=10,
    day_pickups=8,
    longest_string=10,
    split_rate=0.5,
    split_end=0.1,
    blink_rate=0.01,
    full_scan=200,
    near_visits=12,
    day_rate=0.4,
    swap_rate=0.005,
    rehome_rate=0.01,
    dissolve_rate=0.002,
    probes=4,
    mend=0,
    feasible_share=0.15,
    price_step=0.1,
    breach=0.1,
    levelling=0.1,
)
