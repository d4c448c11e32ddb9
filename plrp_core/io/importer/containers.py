"""Tables with a row for each container, whose rows at one position are one customer."""

from collections import defaultdict
from typing import Any

from plrp_core.io.importer.reading import Reading
from plrp_core.model.waste import Waste
from plrp_core.phrases import counted

Fields = dict[str, Any]
"""Keywords for a `Customer` or a `Depot`."""

SAME_POSITION_DECIMALS = 6
MUST_AGREE = ("days", "organic_visits", "non_organic_visits")
"""Containers with different schedules stay apart, as merging would overrule one of them."""


def merge_containers(reading: Reading, rows: dict[int, Fields]) -> dict[int, Fields]:
    """The rows, with each group that is merged under its first row, whose id and name it keeps."""
    if reading.choices.merge_containers is False:
        return rows
    at: defaultdict[tuple[object, ...], list[int]] = defaultdict(list)
    for index, fields in rows.items():
        east, north = reading.points[index]
        position = round(east, SAME_POSITION_DECIMALS), round(north, SAME_POSITION_DECIMALS)
        at[position, *map(fields.get, MUST_AGREE)].append(index)
    shared = [group for group in at.values() if len(group) > 1]
    if not shared:
        return rows
    before = counted(len(rows), reading.table.row_word)
    if not (reading.choices.merge_containers or _are_containers(reading, rows, shared)):
        reading.notes.append(
            f"{before} stand at {counted(len(at), 'position')}. Each stays a customer of its "
            "own, unless you merge containers."
        )
        return rows
    reading.notes.append(
        f"{before} are merged into {counted(len(at), 'customer')}, by position and schedule, "
        "with their volumes added up."
    )
    return {group[0]: _merged([rows[index] for index in group]) for group in at.values()}


def _are_containers(reading: Reading, rows: dict[int, Fields], shared: list[list[int]]) -> bool:
    """Whether rows at one position repeat an id, or mostly differ in their listed wastes."""
    if header := reading.header("id"):
        ids = reading.table.columns[header]
        if all(len({ids[index] for index in group}) == 1 for group in shared):
            return any(_differ(rows, group) for group in shared)
        if header.lower() == "id":
            return False
    mixed = sum(len(group) for group in shared if _differ(rows, group))
    return "waste" in reading.columns and mixed > len(rows) / 2


def _differ(rows: dict[int, Fields], group: list[int]) -> bool:
    return len({frozenset(rows[index].keys() & set(Waste)) for index in group}) > 1


def _merged(group: list[Fields]) -> Fields:
    sums = {waste.value: sum(row.get(waste, 0.0) for row in group) for waste in Waste}
    return group[0] | sums | {"assumed": tuple(name for row in group for name in row["assumed"])}
