"""From any measure to litres a week, and notes on what that took for granted."""

from collections import defaultdict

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
from plrp_core.language import english, figure, joined
from plrp_core.language.phrases import listed, quoted
from plrp_core.model.wastes import stream_label, visits_column

WEEK_DAYS = DAYS_IN["week"]

_UNIT_WORDS = {
    "l": english("litres"),
    "imperial_gal": english("imperial gal"),
    "short_ton": english("short ton"),
}
"""The other units go by their symbols."""
_PERIOD_WORDS = {
    "day": english("a day"),
    "week": english("a week"),
    "fortnight": english("a fortnight"),
    "month": english("a month"),
    "quarter": english("a quarter"),
    "year": english("a year"),
    PER_VISIT: english("a visit"),
}


class Converter:
    def __init__(self, reading: Reading, amounts: Amounts, schedules: dict[int, Fields]) -> None:
        self._reading, self._amounts, self._schedules = reading, amounts, schedules
        self._wastes = reading.choices.waste_by_name
        self.typical = reading.choices.weekly_volumes
        self._assumed: defaultdict[str, dict[str, float]] = defaultdict(dict)
        """By topic and waste, the figure that was assumed."""

    def total(self, index: int, *, with_containers: bool) -> Amount | None:
        """The amount of all the row's wastes together."""
        amounts = self._amounts
        if index in amounts.totals or not with_containers:
            return amounts.totals.get(index)
        if index in amounts.containers or index in amounts.sizes:
            return Amount(amounts.containers.get(index, 1), Measure(COUNT))
        return None

    def typical_volume(self, waste: str) -> float:
        self._assumed["volume"][waste] = self.typical[waste]
        return self.typical[waste]

    def litres_in(self, index: int, amount: Amount, waste: str, among: Wastes) -> float:
        """The litres a week that one of the amount's units stands for."""
        unit, period = amount.measure
        if unit == COUNT:
            size = amount.size or self._amounts.sizes.get(index)
            if size is None:
                self._assumed["container"][waste] = self.typical[waste]
                return self.typical[waste]
            self._reading.counts_containers = True
            litres, period = size * self._reading.choices.container_fill, PER_VISIT
        elif unit in KG_IN:
            self._assumed["density"][waste] = self._wastes[waste].density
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
        reading, fill = self._reading, self._reading.choices.container_fill
        for header, measures in self._amounts.measures.items():
            if note := _conversion(quoted(header), measures):
                reading.tell(note)
        if self._amounts.totals:
            reading.tell(
                english("A row's total is a week's unless it says, and its wastes share it.")
            )
        for header in reading.headers("volume"):
            if _may_be_a_size(reading, header, self._amounts.measures.get(header, set())):
                reading.warn(
                    english(
                        "Taken for a whole week, though it does not say so: {header}. If it is the "
                        "size of a container, give it the role container_litres.",
                        header=quoted(header),
                    )
                )
        if reading.counts_containers:
            reading.tell(
                english(
                    "A week is containers × their size × visits, each {fill:.0%} full.", fill=fill
                )
            )
        self._tell_assumed()

    def _tell_assumed(self) -> None:
        reading = self._reading
        if figures := self._figures("volume"):
            reading.warn(
                english(
                    "Where no volume is given, litres a week are taken as: {figures}.",
                    figures=figures,
                )
            )
        if figures := self._figures("container"):
            reading.warn(
                english(
                    "Where no size is given, litres a week for each container are taken as: "
                    "{figures}.",
                    figures=figures,
                )
            )
        if figures := self._figures("visits"):
            reading.warn(
                english(
                    "Where no visits are given, an amount for one is multiplied by: {figures}.",
                    figures=figures,
                )
            )
        if figures := self._figures("density"):
            reading.tell(
                english("Weights become litres at these kg a m³: {figures}.", figures=figures)
            )

    def _figures(self, topic: str) -> str:
        """Such as "paper 4,500, glass 400"."""
        assumed = self._assumed[topic]
        pairs = ((stream_label(w), figure(assumed[w], ",g")) for w in self._wastes if w in assumed)
        return joined(", ", (joined(" ", pair) for pair in pairs))

    def _stated_visits(self, index: int, waste: str) -> float | None:
        schedule = self._schedules.get(index, {})
        own = schedule.get(visits_column(self._wastes[waste].stream), schedule.get("visits"))
        return len(schedule.get("fixed_days", ())) or own

    def _usual_visits(self, waste: str, among: Wastes) -> int:
        """Wastes of one stream are collected together, as often as any of them needs."""
        self._assumed["visits"][waste] = self._wastes[waste].visits
        rows = [self._wastes[other] for other in among]
        return max(row.visits for row in rows if row.stream == self._wastes[waste].stream)


def _may_be_a_size(reading: Reading, header: str, measures: set[Measure]) -> bool:
    """A register of containers calls their size a volume, and has few different ones."""
    if not measures or any(period or unit not in LITRES_IN for unit, period in measures):
        return False
    repeats = 3 * len(set(reading.cells(header))) <= len(reading.rows)
    return repeats or bool(reading.headers("visits", "fixed_days") and fold(header) != "volume")


def _conversion(header: str, measures: set[Measure]) -> str:
    unit, period = next(iter(measures))
    if len(measures) > 1 or unit not in LITRES_IN or period == PER_VISIT:
        spelled = listed(sorted(map(_spelled, measures)))
        return english("{header} is read as {measures}.", header=header, measures=spelled)
    if (factor := LITRES_IN[unit] * WEEK_DAYS / DAYS_IN[period or "week"]) == 1:
        return ""
    return english(
        "{header} is multiplied by {factor:.4g} for litres a week.", header=header, factor=factor
    )


def _spelled(measure: Measure) -> str:
    unit, period = measure
    if unit in (COUNT, PERCENT):
        return (
            english("a count of containers") if unit == COUNT else english("a share of the total")
        )
    name = _UNIT_WORDS.get(str(unit), str(unit).replace("3", "³"))
    return joined(" ", (name, _PERIOD_WORDS[period or "week"]))
