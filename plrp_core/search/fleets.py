"""Fleets, as arrays of trucks by open depot and stream.

One truck can cost more than all that a move saves in driving, so annealing alone seldom gives one
up. Trials are therefore handed a fleet as already bought, and made to do with it.
"""

import numpy as np

from plrp_core.search import schedule
from plrp_core.search.encoding import Depots
from plrp_core.search.kernels.jit import Array
from plrp_core.search.trial import Trial


def needed(trial: Trial) -> Array:
    """The fleet of the trial's best routes."""
    problem, tours = trial.encoding.problem, trial.best()
    streams = trial.encoding.streams_of(tours)
    one_a_truck = np.unique(tours.routes["truck"], return_index=True)[1]
    routes = tours.routes[one_a_truck]
    where = np.searchsorted(trial.depots, routes["depot"]), streams[one_a_truck], routes["day"]
    out = np.zeros((len(trial.depots), len(problem.shares), problem.horizon), np.int64)
    np.add.at(out, where, 1)
    fleet: Array = out.max(axis=2)
    return fleet


def held(trial: Trial) -> Array | None:
    """The fleet to go on with: that of its best plan or, until it has one, what it was given."""
    return needed(trial) if trial.feasible else trial.fleet


def dares(trial: Trial, winner: Trial) -> bool:
    """Whether it has fewer trucks or depots, and would likely win if only it were feasible."""
    if trial.feasible or trial.fleet is None:
        return False
    leaner = trial.fleet.sum() < needed(winner).sum() or len(trial.depots) < len(winner.depots)
    doubt = schedule.DARING_DOUBT * trial.encoding.problem.truck_price
    return bool(leaner and trial.promise < winner.cost + doubt)


def work_done(trial: Trial) -> Array:
    """Its current routes as shifts worked, as trucks' days filled by load, and by number."""
    state, problem = trial.state, trial.encoding.problem
    routes = state.routes[state.routes["size"] > 0]
    trucks, yards = state.trucks[routes["truck"]], state.yards[routes["yard"]]
    shifts, loads, count = work = np.zeros((3, len(trial.depots), len(problem.shares)))
    where = yards["depot"], yards["stream"]
    np.add.at(shifts, where, trucks["minutes"] / trucks["trips"] / problem.shift)
    np.add.at(loads, where, routes["load"] / problem.truck_capacity / problem.trips)
    np.add.at(count, where, 1)
    return work


def days_worked(trial: Trial) -> int:
    return int(np.bitwise_or.reduce(trial.encoding.problem.pickups["any_day"])).bit_count()


def workload(trial: Trial) -> Array:
    """The trucks that its current routes would keep busy if spread evenly over the days."""
    busy: Array = work_done(trial)[:2].max(axis=0) / days_worked(trial)
    return busy


def varied(fleet: Array, busy: Array, random: np.random.Generator) -> Array:
    """The fleet with a little-used truck given up, or moved to another depot."""
    fleet = fleet.copy()
    idle = np.where(fleet > 0, np.maximum(fleet - busy, 0) ** 2 + 0.01, 0)
    depot, stream = divmod(random.choice(idle.size, p=idle.ravel() / idle.sum()), fleet.shape[1])
    fleet[depot, stream] -= 1
    if fleet[:, stream].sum() < busy[:, stream].sum() or random.random() < 0.3:
        fleet[random.integers(len(fleet)), stream] += 1
    return fleet


def moved(fleet: Array, old: Depots, new: Depots) -> Array:
    """The fleet after one depot is swapped for another, which takes over its trucks."""
    (leaving,) = set(old) - set(new)
    return fleet[[old.index(depot if depot in old else leaving) for depot in new]]
