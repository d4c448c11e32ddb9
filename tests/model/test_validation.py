import math

import pytest

from plrp_core.errors import InputError
from plrp_core.model.places import Customer, Demand, Depot
from plrp_core.model.settings import Settings
from tests.model.small import CUSTOMERS, triangle


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Settings(truck_capacity=0), "truck_capacity must be more than 0"),
        (lambda: Settings(working_days=5), "working_days must be a list of days"),
        (lambda: Settings(weeks=math.nan), "weeks must be a finite number"),
        (lambda: Settings(cost_per_km="1"), "cost_per_km must be a number"),
        (lambda: Settings(organic_share=1.5), "organic_share must be at most 1"),
        (lambda: Settings(trucks_per_depot=2.5), "trucks_per_depot must be a whole number"),
        (lambda: Settings(working_days=()), "working_days must hold at least one day"),
        (lambda: Customer("c", lat=91, lon=0, glass=1), "Customer c: lat must be at most 90"),
        (lambda: Customer("c", x=0, glass=1), "Customer c: y must be a number"),
        (lambda: Customer("c", x=0, y=0, glass=-1), "Customer c: glass must be at least 0"),
        (lambda: Customer("c", x=0, y=0), "Customer c has no waste"),
        (lambda: Customer(7, x=0, y=0, glass=1), "ids must be text"),
        (lambda: Depot("d", x=0, y=0, status="maybe"), "Depot d: status must be"),
        (lambda: triangle([]), "no customers"),
        (lambda: triangle(CUSTOMERS * 2), "Customer id 'a' is used 2 times"),
        (lambda: triangle(depots=[Depot("d", lat=0, lon=0)]), "different kinds of position"),
        (lambda: triangle([Customer("c", x=0, y=0, demand=Demand(1, ((9,),)))]), "past day 7"),
    ],
)
def test_bad_values_are_refused_by_name(build, message):
    with pytest.raises(InputError, match=message):
        build()
