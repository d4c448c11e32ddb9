"""Columns that give one waste as a volume or a tick, and the column of totals."""

from collections import defaultdict
from collections.abc import Callable

from plrp_core.io.importer.amounts import amount_parser, decimal_mark, doubt_unit, litres_factor
from plrp_core.io.importer.reading import BLANKS, Reading
from plrp_core.io.vocabulary.headers import read_header
from plrp_core.io.vocabulary.wastes import yes_or_no
from plrp_core.model.waste import Waste

Stated = dict[Waste, float | None]
"""`None` is a waste that the row has, in no stated volume."""

AMOUNT_ROLES = (*Waste, "volume")
FEWEST_LIKELY_LITRES = 20


def stated_volumes(reading: Reading) -> tuple[dict[int, Stated], dict[int, float]]:
    """By row: the weekly litres of single wastes, and of all together."""
    headers = {role: reading.columns.get(role, ()) for role in AMOUNT_ROLES}
    decimal = decimal_mark(reading, [header for each in headers.values() for header in each])
    ticks = _ones_are_ticks(reading, [header for waste in Waste for header in headers[waste]])
    stated: defaultdict[int, Stated] = defaultdict(dict)
    for waste in Waste:
        for header in headers[waste]:
            amount = amount_parser(
                decimal, 1 if ticks else litres_factor(reading, waste, header, 7)
            )
            for index, litres in reading.parse(header, _tick_or(amount, ticks)).items():
                before = stated[index].get(waste, 0.0)
                unknown = None in (before, litres) and not (before or litres)
                stated[index][waste] = None if unknown else (before or 0) + (litres or 0)
    totals: dict[int, float] = {}
    for header in headers["volume"]:
        factor = litres_factor(reading, "volume", header, 7)
        totals = reading.parse(header, amount_parser(decimal, factor))
        reading.notes.append(
            "A row's volume is read as weekly, and shared among wastes without one."
        )
    figures = [litres or 0 for row in stated.values() for litres in row.values()]
    doubt_unit(reading, AMOUNT_ROLES, max([0, *figures, *totals.values()]), FEWEST_LIKELY_LITRES)
    return stated, totals


def _ones_are_ticks(reading: Reading, headers: list[str]) -> bool:
    if reading.choices.volume_unit or any(read_header(header).unit for header in headers):
        return False
    cells = {cell for header in headers for cell in reading.cells(header)} - BLANKS
    numbers = {cell.removesuffix(".0") for cell in cells if cell[0].isdigit()}
    if ticks := "1" in numbers and numbers <= {"0", "1"}:
        reading.notes.append("The waste columns hold only 1 and 0, which are read as yes and no.")
    return ticks


def _tick_or(amount: Callable[[str], float], ticks: bool) -> Callable[[str], float | None]:
    def parse(cell: str) -> float | None:
        if not cell[0].isdigit() and (answer := yes_or_no(cell)) is not None:
            return None if answer else 0.0
        litres = amount(cell)
        return None if ticks and litres else litres

    return parse
