"""Each row's weekly litres of each waste, from whichever columns the table has."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from plrp_core.io.importer.amounts import amount_parser, decimal_mark, doubt_unit, litres_factor
from plrp_core.io.importer.choices import Option, Question, named_wastes
from plrp_core.io.importer.reading import BLANKS, Reading
from plrp_core.io.importer.waste_lists import listed_wastes
from plrp_core.io.vocabulary.headers import read_header
from plrp_core.io.vocabulary.wastes import yes_or_no
from plrp_core.model.places import WHICH_WASTES
from plrp_core.model.waste import Waste
from plrp_core.phrases import counted

Volumes = dict[Waste, float]
Stated = dict[Waste, float | None]
"""`None` is a waste that the row has, in no stated volume."""

AMOUNT_ROLES = (*Waste, "volume")
FEWEST_LIKELY_LITRES = 20


class RowWaste(NamedTuple):
    volumes: Volumes
    assumed: tuple[str, ...]
    """As in `Customer`."""


def weekly_volumes(reading: Reading) -> dict[int, RowWaste]:
    """By row. Rows with nothing to collect leave `reading.rows`, as bad rows or with a note."""
    default = named_wastes(reading.choices.default_waste)
    sources = [
        h for role in ("waste", "customer_type", *Waste) for h in reading.columns.get(role, ())
    ]
    if not sources and not default:
        _ask_for_default(reading)
        return {}
    named = listed_wastes(reading)
    stated, totals = _amounts(reading)
    typical = reading.choices.weekly_volumes
    found, foreign = {}, []
    for index in reading.rows:
        wastes: Stated = dict.fromkeys(named.get(index, ())) | stated.get(index, {})
        if not wastes and index in named:
            foreign.append(index)
            continue
        total, defaulted = totals.get(index), () if wastes else (WHICH_WASTES,)
        wastes = wastes or dict.fromkeys(default)
        if filled := _filled_in(wastes, total, typical):
            found[index] = RowWaste(filled, (*defaulted, *_unsettled(wastes, total)))
        else:
            reading.reject(index, "gives no waste to collect", *sources)
    reading.rows = list(found)
    if foreign and not reading.questions:
        reading.notes.append(
            f"Left out, with none of the five wastes: {reading.name_rows(foreign)}."
        )
    _tell_assumed(reading, found, totals)
    return found


def _tell_assumed(reading: Reading, found: dict[int, RowWaste], totals: dict[int, float]) -> None:
    choices = reading.choices
    if defaulted := sum(WHICH_WASTES in row.assumed for row in found.values()):
        rows, default = counted(defaulted, reading.table.row_word), choices.default_waste
        reading.notes.append(f"{rows} without a waste got {', '.join(named_wastes(default))}.")
    assumed = {name for index, row in found.items() if index not in totals for name in row.assumed}
    if taken := [
        f"{w} {litres:,g}" for w, litres in choices.weekly_volumes.items() if w in assumed
    ]:
        reading.notes.append(
            f"Where no volume is given, litres a week are taken as: {', '.join(taken)}."
        )


def _ask_for_default(reading: Reading) -> None:
    if any(question.key == "waste" for question in reading.questions):
        return
    text = "No column names a waste. Which wastes do these customers have?"
    hint = (
        f"--default-waste with any of {','.join(Waste)}; or --column waste=HEADER or "
        "--column customer_type=HEADER if there is such a column"
    )
    options = tuple(Option(waste.label, (waste,)) for waste in Waste)
    reading.questions.append(Question(text, "default_waste", hint, options))


def _filled_in(wastes: Stated, total: float | None, typical: Volumes) -> Volumes:
    """Wastes with no volume get the typical one, or shares in proportion of what a total leaves."""
    scale = 1.0
    if total is not None and None in wastes.values():
        left = total - sum(litres or 0 for litres in wastes.values())
        scale = left / sum(typical[waste] for waste, litres in wastes.items() if litres is None)
    filled = {w: round(typical[w] * scale, 9) if v is None else v for w, v in wastes.items()}
    return {waste: litres for waste, litres in filled.items() if litres > 0}


def _unsettled(wastes: Stated, total: float | None) -> list[Waste]:
    """The wastes whose volume does not follow from the row. A total settles one of them."""
    unstated = [waste for waste, litres in wastes.items() if litres is None]
    return unstated if total is None or len(unstated) > 1 else []


def _amounts(reading: Reading) -> tuple[dict[int, Stated], dict[int, float]]:
    """What the columns of single wastes say, and the column of totals."""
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
