"""From any measure to litres a week, and notes on what that took for granted."""

from plrp_core.io.importer.customers.amounts import Amount, Amounts
from plrp_core.io.importer.reading import Fields, Reading
from plrp_core.io.vocabulary.measures import (
    COUNT,
    DAYS_IN,
    KG_IN,
    LITRES_IN,
    PER_VISIT,
    PERCENT,
    Measure,
)
from plrp_core.io.vocabulary.wastes import Wastes
from plrp_core.io.words import fold
from plrp_core.language import english
from plrp_core.language.phrases import listed, quoted
from plrp_core.model.wastes import visits_column

WEEK_DAYS = DAYS_IN["week"]


class Converter:
    def __init__(self, reading: Reading, amounts: Amounts, schedules: dict[int, Fields]) -> None:
        self._reading, self._amounts, self._schedules = reading, amounts, schedules
        self._wastes = reading.choices.waste_by_name
        self.typical = reading.choices.weekly_volumes
        self._used: dict[str, dict[str, None]] = {topic: {} for topic in _ASSUMPTIONS}
        """By topic, the wastes for which something was assumed."""

    def total(self, index: int, *, with_containers: bool) -> Amount | None:
        """The amount of all the row's wastes together."""
        amounts = self._amounts
        if index in amounts.totals or not with_containers:
            return amounts.totals.get(index)
        if index in amounts.containers or index in amounts.sizes:
            return Amount(amounts.containers.get(index, 1), Measure(COUNT))
        return None

    def typical_volume(self, waste: str) -> float:
        self._used["volume"][waste] = None
        return self.typical[waste]

    def litres_in(self, index: int, amount: Amount, waste: str, among: Wastes) -> float:
        """The litres a week that one of the amount's units stands for."""
        unit, period = amount.measure
        if unit == COUNT:
            size = amount.size or self._amounts.sizes.get(index)
            if size is None:
                self._used["container"][waste] = None
                return self.typical[waste]
            self._reading.counts_containers = True
            litres, period = size * self._reading.choices.container_fill, PER_VISIT
        elif unit in KG_IN:
            self._used["density"][waste] = None
            litres = KG_IN[unit] * 1000 / self._wastes[waste].density
        else:
            litres = LITRES_IN.get(str(unit), 1.0)
        if period == PER_VISIT:
            return litres * (self._stated_visits(index, waste) or self._usual_visits(waste, among))
        return litres * WEEK_DAYS / DAYS_IN[period or "week"]

    def assumes(self, index: int, amount: Amount, waste: str) -> bool:
        """Whether the volume rests on a size or a number of visits that the row does not give."""
        if amount.measure.unit == COUNT and not (amount.size or index in self._amounts.sizes):
            return True
        by_visit = amount.measure.unit == COUNT or amount.measure.period == PER_VISIT
        return by_visit and not self._stated_visits(index, waste)

    def tell(self) -> None:
        notes, fill = self._reading.notes, self._reading.choices.container_fill
        for header, measures in self._amounts.measures.items():
            if how := _conversion(measures):
                notes.append(english("{quoted} is {how}.", quoted=quoted(header), how=how))
        if self._amounts.totals:
            notes.append(
                english("A row's total is a week's unless it says, and its wastes share it.")
            )
        for header in self._reading.headers("volume"):
            if _may_be_a_size(self._reading, header, self._amounts.measures.get(header, set())):
                notes.append(
                    english(
                        "Taken for a whole week, though it does not say so: {header}. If it is the "
                        "size of a container, give it the role container_litres.",
                        header=quoted(header),
                    )
                )
        if self._reading.counts_containers:
            notes.append(
                english(
                    "A week is containers × their size × visits, each {fill:.0%} full.", fill=fill
                )
            )
        for topic, wastes in self._used.items():
            figures = (f"{w} {self._assumed(topic, w):,g}" for w in self._wastes if w in wastes)
            if wastes:
                notes.append(_ASSUMPTIONS[topic].format(figures=", ".join(figures)))

    def _assumed(self, topic: str, waste: str) -> float:
        row = self._wastes[waste]
        return {"density": row.density, "visits": row.visits}.get(topic, self.typical[waste])

    def _stated_visits(self, index: int, waste: str) -> float | None:
        schedule = self._schedules.get(index, {})
        own = schedule.get(visits_column(self._wastes[waste].stream), schedule.get("visits"))
        return len(schedule.get("fixed_days", ())) or own

    def _usual_visits(self, waste: str, among: Wastes) -> int:
        """Wastes of one stream are collected together, as often as any of them needs."""
        self._used["visits"][waste] = None
        rows = [self._wastes[other] for other in among]
        return max(row.visits for row in rows if row.stream == self._wastes[waste].stream)


_ASSUMPTIONS = {
    "volume": english("Where no volume is given, litres a week are taken as: {figures}."),
    "container": english(
        "Where no size is given, litres a week for each container are taken as: {figures}."
    ),
    "visits": english("Where no visits are given, an amount for one is multiplied by: {figures}."),
    "density": english("Weights become litres at these kg a m³: {figures}."),
}


def _may_be_a_size(reading: Reading, header: str, measures: set[Measure]) -> bool:
    """A register of containers calls their size a volume, and has few different ones."""
    if not measures or any(period or unit not in LITRES_IN for unit, period in measures):
        return False
    repeats = 3 * len(set(reading.cells(header))) <= len(reading.rows)
    return repeats or bool(reading.headers("visits", "fixed_days") and fold(header) != "volume")


def _conversion(measures: set[Measure]) -> str:
    unit, period = next(iter(measures))
    if len(measures) > 1 or unit not in LITRES_IN or period == PER_VISIT:
        return english("read as {measures}", measures=listed(sorted(map(_spelled, measures))))
    factor = LITRES_IN[unit] * WEEK_DAYS / DAYS_IN[period or "week"]
    multiplied = english("multiplied by {factor:.4g} for litres a week", factor=factor)
    return "" if factor == 1 else multiplied


def _spelled(measure: Measure) -> str:
    unit, period = measure
    if unit in (COUNT, PERCENT):
        return (
            english("a count of containers") if unit == COUNT else english("a share of the total")
        )
    name = "litres" if unit == "l" else str(unit).replace("_", " ").replace("3", "³")
    return english("{measured} a {interval}", measured=name, interval=period or "week")
