import pytest

from plrp_core import Customer, Depot, Scenario, Settings, solve
from plrp_core.search.problem.encoding import Encoding
from plrp_core.search.siting.estimates import Estimates
from plrp_core.search.siting.fleets import equip
from plrp_core.search.siting.workload import Workload
from tests.baselines.cases import elaborate

WEST, MIDDLE, EAST = range(3)


def two_towns(loads_each):
    """Full loads on one day, 10 km west and east of the middle. A truck takes four."""
    customers = [
        Customer(f"{x} {n}", x=x, y=0.01 * n, glass=100.0, days=(1,))
        for x in (-10.0, 10.0)
        for n in range(loads_each)
    ]
    depots = [Depot(f"at {x}", x=x, y=0.0) for x in (-9, 0, 9)]
    settings = Settings(
        truck_capacity=100, trips_per_truck=4, truck_cost=500, opening_cost=10, cost_per_km=1
    )
    return Scenario(customers, depots, settings)


def equipped(loads_each, *depots):
    return equip(Estimates(Workload(Encoding(two_towns(loads_each)))), depots)


@pytest.mark.parametrize(("loads_each", "trucks"), [(1, 1), (3, 2), (5, 3)])
def test_a_fleet_is_shared_between_depots_where_that_saves_a_truck(loads_each, trucks):
    assert equipped(loads_each, WEST, EAST).fleet.sum() == trucks


def test_a_fleet_is_dearer_the_less_its_driving_may_be_off():
    """An hour's drive to a street and back. Each shift leaves time for more of its quick stops."""
    street = [Customer(str(n), x=30, y=0.001 * n, glass=1.0, days=(1,)) for n in range(20)]
    costs = []
    for minutes in (61, 66, 90):
        settings = Settings(truck_cost=500, speed_kmh=60, shift_hours=minutes / 60)
        encoding = Encoding(Scenario(street, [Depot("D", x=0, y=0)], settings))
        cost, fleet = equip(Estimates(Workload(encoding)), (0,))
        assert fleet.sum() == 1
        costs.append(cost / encoding.problem.truck_price)
    assert 0.5 < costs[0] - costs[1] < 1
    assert costs[1] == pytest.approx(costs[2])


def test_a_second_depot_is_worth_nothing_without_a_truck_of_its_own():
    assert equipped(1, MIDDLE).cost < equipped(1, WEST, EAST).cost
    assert equipped(3, MIDDLE).cost > equipped(3, WEST, EAST).cost


def test_the_search_opens_the_depots_that_its_fleet_can_use():
    assert len(solve(two_towns(1), iterations=3000).open_depots) == 1
    assert solve(two_towns(3), iterations=3000).open_depots == ("at -9", "at 9")


def test_a_fleet_that_fits_no_plan_is_given_up():
    """By its loads three non-organic trucks would do, but the depots' room calls for a fourth."""
    plan = solve(elaborate(67, customers=7), iterations=200_000, threads=1)
    assert sum(n for (_, kind), n in plan.trucks_owned.items() if kind.carries("non_organic")) == 4


def test_a_wild_guess_at_multipliers_does_not_make_a_set_look_cheap():
    estimates = Estimates(Workload(Encoding(two_towns(3))))
    fair = estimates.estimate((WEST, EAST))[0]
    estimates.multipliers[:] = 1e12
    assert estimates.estimate((WEST, EAST))[0] == pytest.approx(fair)
