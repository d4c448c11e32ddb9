import numpy as np
import pytest

from plrp_core import Customer, Depot, Scenario, Settings, generate
from plrp_core.search.problem.encoding import Encoding
from plrp_core.search.siting.estimates import Estimates
from plrp_core.search.siting.screening import Screening
from plrp_core.search.siting.workload import Workload

SMALL = 5


@pytest.mark.parametrize("seed", range(3))
def test_one_large_depot_gives_way_to_the_several_small_ones_that_cost_less(seed):
    """Adding a small one gains nothing until all five are there."""
    customers = [Customer(str(n), x=1.0, y=0.01 * n, glass=100.0, days=(1,)) for n in range(SMALL)]
    depots = [Depot("large", x=0.0, y=0.0, capacity=100 * SMALL, opening_cost=1000)]
    depots += [Depot(f"small {n}", x=0, y=0, capacity=100, opening_cost=100) for n in range(SMALL)]
    scenario = Scenario(customers, depots, Settings(truck_capacity=100))
    estimates = Estimates(Workload(Encoding(scenario)))
    screening = Screening(estimates, np.random.default_rng(seed), lambda: False)
    assert screening.shortlist((0,), count=2, work=1e8)[0] == tuple(range(1, SMALL + 1))


@pytest.mark.parametrize("given", [(), (3, 17)])
def test_a_set_made_up_at_once_is_the_one_that_is_grown_a_depot_at_a_time(given):
    estimates = Estimates(Workload(Encoding(generate(400))))
    grown = given
    while len(grown) < 15:
        others = np.setdiff1d(estimates.candidates, grown)
        best = others[estimates.cost_with_each(grown, others).argmin()]
        grown = tuple(sorted((*grown, best)))

    assert estimates.made_up(given, 15) == grown
