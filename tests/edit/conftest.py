import pytest

from plrp_core import Customer, Depot, Scenario


@pytest.fixture
def town():
    """Three customers along the x axis. The depot shares an id with the first."""
    return Scenario(
        (
            Customer("1", name="Market", x=0, y=0, organic=300, organic_visits=2, days=(1, 4)),
            Customer("2", x=10, y=0, glass=50),
            Customer("4", x=20, y=0, paper=700),
        ),
        (Depot("1", x=5, y=5, trucks=3),),
    )
