"""When annealing gives up a fleet that has not fitted, and goes on with another truck."""

import numpy as np
import pytest

from plrp_core import Customer, Depot, Scenario, Settings
from plrp_core.effort import Effort, Level
from plrp_core.model.places import Demand
from plrp_core.search.annealing.annealer import Annealer
from plrp_core.search.annealing.rounds import LAST_RESORT, REPAIR_FROM, Rounds
from plrp_core.search.budget import Budget
from plrp_core.search.kernels.state import TOUR
from plrp_core.search.problem.encoding import Encoding
from plrp_core.search.problem.tours import Solution, Tours


def two_trucks(*stops):
    """Rounds that start from trucks with so many stops, of which ten all but fill a shift."""
    stop = Demand(1, service_minutes=5.9)
    customers = [Customer(str(n), x=0.001 * n, y=0, demand=stop) for n in range(sum(stops))]
    settings = Settings(shift_hours=1, truck_cost=500, trips_per_truck=2)
    encoding = Encoding(Scenario(customers, [Depot("D", x=0, y=0)], settings, horizon=1))
    routes = np.zeros(2, TOUR)
    routes["truck"], routes["size"] = (0, 1), stops
    tours = Tours(routes, np.arange(sum(stops), dtype=np.uint32))
    whole = Annealer.of(encoding, Solution((0,), tours, np.array([[2]])), set(Level), seed=1)
    with Budget(Effort(iterations=1)) as budget:
        return Rounds(whole, budget, np.random.default_rng(1))


def goes_on_with(trucks, rounds, progress):
    return rounds._is_way_out(rounds.solution._replace(fleet=np.array([[trucks]])), progress)


def test_a_repair_that_buys_no_truck_is_taken_at_once():
    assert goes_on_with(2, two_trucks(11, 9), REPAIR_FROM)


@pytest.mark.parametrize(("progress", "taken"), [(REPAIR_FROM, False), (LAST_RESORT, True)])
def test_a_fleet_that_has_the_hours_is_given_up_only_at_last(progress, taken):
    assert goes_on_with(3, two_trucks(11, 9), progress) == taken


def test_a_fleet_that_lacks_the_hours_is_given_up_at_once():
    assert goes_on_with(3, two_trucks(11, 10), REPAIR_FROM)


def test_no_more_trucks_are_bought_than_an_earlier_repair_needed():
    rounds = two_trucks(11, 9)
    rounds.fewest_trucks = 3
    assert goes_on_with(3, rounds, LAST_RESORT)
    assert not goes_on_with(4, rounds, LAST_RESORT)
