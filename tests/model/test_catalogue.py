import pytest

from plrp_core.model.patterns import week_patterns
from plrp_core.model.places import Customer
from plrp_core.model.wastes import CUSTOMER_TYPES, PAPER_WASTES, typical_volumes
from tests.model.small import ORGANIC, OTHER, triangle


def test_customer_types_are_numbered_by_size_then_in_order():
    numbers = {
        number: [PAPER_WASTES.index(waste) + 1 for waste in CUSTOMER_TYPES[number]]
        for number in (1, 6, 7, 16, 25)
    }
    assert len(CUSTOMER_TYPES) == 25
    assert numbers == {1: [1], 6: [1, 2], 7: [1, 3], 16: [1, 2, 3], 25: [3, 4, 5]}


def test_day_patterns_are_numbered_by_size_then_in_order():
    assert [len(week_patterns(visits)) for visits in (1, 2, 3)] == [7, 14, 7]
    numbered = dict(enumerate(week_patterns(1) + week_patterns(2) + week_patterns(3), start=1))
    assert [numbered[number] for number in (8, 22, 28)] == [(1, 3), (1, 3, 5), (3, 5, 7)]


def test_sunday_touches_monday():
    assert (1, 7) not in week_patterns(2)


def test_five_visits_keep_their_two_free_days_far_apart():
    assert (1, 2, 3, 5, 6) in week_patterns(5)
    assert (1, 2, 3, 4, 6) not in week_patterns(5)
    assert len(week_patterns(5)) == 7


def test_five_visits_fit_a_five_day_week():
    assert week_patterns(5, (1, 2, 3, 4, 5)) == ((1, 2, 3, 4, 5),)


def test_a_customer_has_one_pickup_for_each_stream():
    customer = Customer("c", x=0, y=0, **typical_volumes(CUSTOMER_TYPES[7]))
    pickups = triangle([customer]).pickups
    assert (pickups["c", ORGANIC].visits, pickups["c", OTHER].visits) == (3, 2)
    assert pickups["c", ORGANIC].load.litres == pytest.approx(200 / 3)
    assert pickups["c", OTHER].load.litres == 2250


def test_patterns_keep_to_the_working_days_and_the_customers_own():
    customer = Customer("c", x=0, y=0, paper=10, days=(1, 2, 4, 6))
    pickup = triangle([customer], working_days=(1, 2, 3, 4, 5)).pickups["c", OTHER]
    assert pickup.patterns == ((1, 4), (2, 4))
