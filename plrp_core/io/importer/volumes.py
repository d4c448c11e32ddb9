"""Each row's weekly litres of each waste, from whichever columns the table has."""

import math
from typing import NamedTuple

from plrp_core.io.importer.choices import Option, Question, named_wastes
from plrp_core.io.importer.reading import Reading
from plrp_core.io.importer.waste_columns import Stated, stated_volumes
from plrp_core.io.importer.waste_lists import listed_wastes
from plrp_core.model.places import WHICH_WASTES
from plrp_core.model.waste import Waste
from plrp_core.phrases import counted, listed

Volumes = dict[Waste, float]

ROUNDED_TOTAL = 0.01
"""The share by which a total may miss its parts through rounding."""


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
    stated, totals = stated_volumes(reading)
    typical = reading.choices.weekly_volumes
    found, foreign = {}, []
    for index in reading.rows:
        wastes: Stated = dict.fromkeys(named.get(index, ())) | stated.get(index, {})
        if not wastes and index in named:
            foreign.append(index)
            continue
        total, defaulted = totals.get(index), () if wastes else (WHICH_WASTES,)
        wastes = wastes or dict.fromkeys(default)
        filled = _filled_in(wastes, total, typical)
        if lost := [w for w, litres in wastes.items() if litres is None and w not in filled]:
            reading.reject(index, f"leaves nothing for {listed(lost)}", *reading.columns["volume"])
        elif filled:
            found[index] = RowWaste(filled, (*defaulted, *_unsettled(wastes, total)))
        else:
            reading.reject(index, "gives no waste to collect", *sources)
    reading.rows = list(found)
    if foreign and not reading.questions:
        reading.notes.append(
            f"Left out, with none of the five wastes: {reading.name_rows(foreign)}."
        )
    if uneven := [i for i in found if i in totals and not _adds_up(found[i].volumes, totals[i])]:
        reading.notes.append(
            f"The wastes' own volumes count where the total differs: {reading.name_rows(uneven)}."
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


def _adds_up(volumes: Volumes, total: float) -> bool:
    return math.isclose(sum(volumes.values()), total, rel_tol=ROUNDED_TOTAL)


def _unsettled(wastes: Stated, total: float | None) -> list[Waste]:
    """The wastes whose volume does not follow from the row. A total settles one of them."""
    unstated = [waste for waste, litres in wastes.items() if litres is None]
    return unstated if total is None or len(unstated) > 1 else []
