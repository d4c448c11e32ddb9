"""The five wastes, their two streams and the 25 customer types."""

from collections.abc import Iterable
from enum import StrEnum
from itertools import combinations


class Stream(StrEnum):
    """Wastes that may share a truck."""

    ORGANIC = "organic"
    NON_ORGANIC = "non_organic"

    @property
    def label(self) -> str:
        return self.value.replace("_", "-")


class Waste(StrEnum):
    """A kind of waste. Its value is also its field in `Customer` and its column in a table."""

    ORGANIC = "organic"
    PLASTIC = "plastic"
    PAPER = "paper"
    GLASS = "glass"
    METAL = "metal"

    @property
    def stream(self) -> Stream:
        return Stream.ORGANIC if self is Waste.ORGANIC else Stream.NON_ORGANIC

    @property
    def label(self) -> str:
        return _CATALOGUE[self][0]

    @property
    def weekly_volume(self) -> float:
        """The dm³ that a typical customer puts out in a week."""
        return _CATALOGUE[self][1]

    @property
    def visits(self) -> int:
        """How many times a week it must be collected."""
        return _CATALOGUE[self][2]


_CATALOGUE = {
    Waste.ORGANIC: ("organic", 200.0, 3),
    Waste.PLASTIC: ("plastic", 4500.0, 3),
    Waste.PAPER: ("paper and cardboard", 4500.0, 2),
    Waste.GLASS: ("glass", 400.0, 1),
    Waste.METAL: ("metal and WEEE", 120.0, 1),
}

CUSTOMER_TYPES: dict[int, tuple[Waste, ...]] = dict(
    enumerate((wastes for size in (1, 2, 3) for wastes in combinations(Waste, size)), start=1)
)


def typical_volumes(wastes: Iterable[Waste]) -> dict[str, float]:
    """The catalogue's weekly dm³ for these wastes, as keywords for `Customer`."""
    return {waste.value: waste.weekly_volume for waste in wastes}
