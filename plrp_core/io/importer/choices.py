"""What the user has decided about one table, and the questions that are still open."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from plrp_core.errors import InputError
from plrp_core.io.vocabulary.wastes import Wastes, split_items, wastes_in
from plrp_core.model.validate import require_positive
from plrp_core.model.waste import Waste
from plrp_core.phrases import quoted

OneOrMany = str | Sequence[str] | None

LITRES_IN = {"l": 1.0, "m3": 1000.0}
EVERY_OTHER_WORD = "*"


class Option(NamedTuple):
    label: str
    value: object


class Question(NamedTuple):
    """Something that the file does not settle."""

    text: str
    field: str
    """The field of `Choices` that answers it."""
    hint: str
    """How to answer on the command line."""
    options: tuple[Option, ...] = ()
    key: str | None = None
    """The role or word in question, where the field is a mapping."""


@dataclass(frozen=True, kw_only=True)
class Choices:
    """Whatever is left unset is worked out from the file, or asked."""

    sheet: str | None = None
    columns: Mapping[str, OneOrMany] = field(default_factory=dict)
    """Headers by role; `None` says that the table has no such column."""
    crs: str | None = None
    """A code such as "EPSG:32719", or "km" or "m" for a plane with no map."""
    swap_lat_lon: bool | None = None
    keep_far_points: bool = False
    decimal: str | None = None
    """A point or a comma, for numbers such as 1,234 that read either way."""
    default_waste: OneOrMany = None
    """For rows that name none."""
    default_volumes: Mapping[str, float] = field(default_factory=dict)
    """Litres a week, in place of the typical ones, for a waste that comes with no volume."""
    waste_words: Mapping[str, OneOrMany] = field(default_factory=dict)
    """Wastes by the file's own words; none leaves the word out. "*" is any unknown word."""
    volume_unit: str | None = None
    """Either "l" or "m3", for columns whose header does not say."""
    where: Mapping[str, OneOrMany] = field(default_factory=dict)
    """Keep the rows that have one of these values under each of these headers."""
    area: Mapping[str, Any] | None = None
    """Keep the rows within these GeoJSON polygons."""
    merge_containers: bool | None = None
    """Whether rows at one position are one customer."""
    skip_bad_rows: bool = False

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f'The decimal mark must be "." or ",", not {self.decimal!r}.')
        if self.volume_unit not in (None, *LITRES_IN):
            raise InputError(f"The volume unit must be l or m3, not {self.volume_unit!r}.")
        for names in (self.default_waste, *self.waste_words.values(), *self.default_volumes):
            named_wastes(names)
        for waste, volume in self.default_volumes.items():
            require_positive(f"The default volume of {waste}", volume)

    def answered(self, question: Question, value: Any) -> "Choices":
        if question.key is not None:
            value = {**getattr(self, question.field), question.key: value}
        return replace(self, **{question.field: value})

    @property
    def weekly_volumes(self) -> dict[Waste, float]:
        chosen = {w: v for name, v in self.default_volumes.items() for w in named_wastes(name)}
        return {waste: waste.weekly_volume for waste in Waste} | chosen


def as_tuple(value: OneOrMany) -> tuple[str, ...]:
    if value is None:
        return ()
    many = isinstance(value, Iterable) and not isinstance(value, str)
    return tuple(map(str, value)) if many else (str(value),)


def named_wastes(names: OneOrMany) -> Wastes:
    """The wastes in a user's own list, in any of our languages; "none" is the empty list."""
    found: set[Waste] = set()
    for item in (item for name in as_tuple(names) for item in split_items(name)):
        wastes = wastes_in(item)
        if not wastes and item.lower() != "none":
            raise InputError(f"Unknown waste {quoted(item)}: choose from {', '.join(Waste)}.")
        found.update(wastes or ())
    return tuple(waste for waste in Waste if waste in found)
