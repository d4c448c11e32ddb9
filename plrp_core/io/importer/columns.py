"""Proposing a role for each column, from its header and its cells."""

import re
from collections.abc import Callable, Sequence

from plrp_core.errors import InputError
from plrp_core.io.days import parse_days
from plrp_core.io.importer.choices import Option, Question, as_tuple
from plrp_core.io.importer.points import looks_like_point
from plrp_core.io.importer.reading import BLANKS, Reading
from plrp_core.io.numbers import is_number, parse_coordinate
from plrp_core.io.tables.table import Table
from plrp_core.io.vocabulary.headers import read_header
from plrp_core.io.vocabulary.statuses import parse_status
from plrp_core.io.vocabulary.wastes import names_only_wastes, split_items, wastes_in, yes_or_no
from plrp_core.io.words import fold, listed, quoted
from plrp_core.model.waste import Waste

_PLACE_ROLES = {
    "id": "Id",
    "name": "Name",
    "lat": "Latitude",
    "lon": "Longitude",
    "x": "X (east)",
    "y": "Y (north)",
    "position": "Position in one cell",
}
CUSTOMER_ROLES = {
    **_PLACE_ROLES,
    "waste": "List of wastes",
    "customer_type": "Customer type (1 to 25)",
    **{
        waste.value: f"{waste.label[0].upper()}{waste.label[1:]}: volume or yes/no"
        for waste in Waste
    },
    "volume": "Weekly volume of all its wastes",
    "visits": "Visits a week",
    "organic_visits": "Organic visits a week",
    "non_organic_visits": "Non-organic visits a week",
    "days": "Allowed days",
}
DEPOT_ROLES = {
    **_PLACE_ROLES,
    "opening_cost": "Opening cost",
    "capacity": "Daily capacity",
    "trucks": "Trucks",
    "status": "Status",
}
ROLES = {"customers": CUSTOMER_ROLES, "depots": DEPOT_ROLES}
SEVERAL_HEADERS = ("waste", *Waste)
POSITIONS = (("lat", "lon"), ("position",), ("x", "y"))
"""The ways to give a position, the most trusted first."""
CELLS_SAMPLED = 200


def map_columns(reading: Reading) -> None:
    """Take the user's columns, and propose the rest among those that are left."""
    _take_chosen(reading)
    _map_position(reading)
    for role in ROLES[reading.kind]:
        if role not in reading.columns and role not in _PLACE_ROLES:
            _settle(reading, role, _candidates(reading, role))
    for role, propose in (("id", _propose_id), ("name", _propose_name)):
        if role not in reading.columns:
            reading.columns[role] = tuple(propose(reading)[:1])
    reading.columns = {r: reading.columns[r] for r in ROLES[reading.kind] if reading.columns.get(r)}
    if read_as := [
        f"{role} from {' and '.join(map(quoted, headers))}"
        for role, headers in reading.columns.items()
        if [fold(header) for header in headers] != [fold(role)]
    ]:
        reading.notes.append(f"Columns: {', '.join(read_as)}.")
    if unused := _free_headers(reading):
        reading.notes.append(f"Columns not used: {listed(map(quoted, unused), 12)}.")


def has_position(table: Table) -> bool:
    return any(
        all(_position_candidates(table, list(table.columns), role) for role in roles)
        for roles in POSITIONS
    )


def ask_for_column(reading: Reading, role: str, text: str, headers: Sequence[str]) -> None:
    hint = f"--column {reading.prefix}{role}=HEADER, with one of {listed(map(quoted, headers), 30)}"
    options = tuple(Option(header, header) for header in headers)
    reading.questions.append(Question(text, "columns", hint, options, key=role))


def _take_chosen(reading: Reading) -> None:
    table, roles = reading.table, ROLES[reading.kind]
    for role, chosen in reading.choices.columns.items():
        if role not in roles:
            raise InputError(
                f"Unknown role {role!r} for {reading.kind}: choose from {', '.join(roles)}."
            )
        typed = [name for name in as_tuple(chosen) if name]
        headers = [header for name in typed if (header := table.header_like(name))]
        if len(headers) < len(typed) or (len(headers) > 1 and role not in SEVERAL_HEADERS):
            fault = (
                "is not in the table" if len(headers) < len(typed) else "is more than one column"
            )
            text = f"{' and '.join(map(quoted, typed))} {fault}. Which column holds {role}?"
            ask_for_column(reading, role, text, list(table.columns))
            headers = []
        reading.columns[role] = tuple(dict.fromkeys(headers))


def _free_headers(reading: Reading) -> list[str]:
    used = {header for headers in reading.columns.values() for header in headers}
    return [header for header in reading.table.columns if header not in used]


def _settle(reading: Reading, role: str, headers: list[str]) -> None:
    """Take the one candidate, or all where they add up, and otherwise ask."""
    series = len({re.sub(r"[\d\s]+", "", fold(header)) for header in headers}) == 1
    alike = all(reading.table.columns[h] == reading.table.columns[headers[0]] for h in headers)
    if role in tuple(Waste) or (role == "waste" and series):
        reading.columns[role] = tuple(headers)
    elif alike:
        reading.columns[role] = tuple(headers[:1])
    else:
        ask_for_column(reading, role, f"More than one column could hold {role}. Which?", headers)


def _map_position(reading: Reading) -> None:
    table, columns = reading.table, reading.columns
    if any(question.key in _PLACE_ROLES for question in reading.questions):
        return
    ways = [roles for roles in POSITIONS if any(columns.get(role) for role in roles)]
    if not ways and table.geometry and "position" not in columns:
        columns["position"] = (table.geometry,)
        return
    for roles in ways or POSITIONS:
        free = _free_headers(reading)
        found = {
            r: list(columns[r]) if r in columns else _position_candidates(table, free, r)
            for r in roles
        }
        if all(found.values()):
            for role in {role for way in POSITIONS for role in way}:
                columns.pop(role, None)
            for role, headers in found.items():
                _settle(reading, role, headers)
            return
    free = _free_headers(reading)
    for role in (ways or POSITIONS)[0]:
        if not columns.get(role) and not _position_candidates(table, free, role):
            text = f"Which column holds the {_PLACE_ROLES[role].lower()}? None was recognised."
            ask_for_column(reading, role, text, free)
    if not reading.questions:
        ask_for_column(reading, "position", "Which column holds the position?", free)


def _position_candidates(table: Table, headers: list[str], role: str) -> list[str]:
    def share(header: str, test: Callable[[str], object]) -> float:
        return _share(table.columns[header], test)

    named = [h for h in headers if read_header(h).role == role and share(h, bool)]
    if role == "position":
        fitting = [header for header in headers if share(header, looks_like_point) > 0.5]
        return [header for header in fitting if header in named] or fitting
    twins = [h for h in headers if any(h.startswith(f"{other} (") for other in named)]
    hinted = [h for h in headers if role in read_header(h).hints]
    return named + twins or [header for header in hinted if share(header, parse_coordinate) > 0.5]


def _candidates(reading: Reading, role: str) -> list[str]:
    """Our own header for the role is taken at its word; another must have cells that fit."""
    free, columns = _free_headers(reading), reading.table.columns
    ours = [header for header in free if fold(header) == fold(role)]
    if role in tuple(Waste):
        return [h for h in free if h in ours or _is_waste_column(h, columns[h], Waste(role))]
    if role == "waste":
        return ours or _waste_lists(reading, free)
    fits = _CELL_TESTS.get(role, is_number)
    return ours or [
        h for h in free if read_header(h).role == role and _share(columns[h], fits) > 0.5
    ]


def _is_waste_column(header: str, cells: list[str], waste: Waste) -> bool:
    words = " ".join(word for word in read_header(header).words if not word.isdigit())
    return (
        names_only_wastes(words)
        and wastes_in(words) == (waste,)
        and _share(cells, lambda cell: cell[0].isdigit() or yes_or_no(cell) is not None) > 0.5
    )


def _waste_lists(reading: Reading, headers: list[str]) -> list[str]:
    """The likeliest columns: the better the header, the less is asked of the cells."""

    def rank(text: str) -> int:
        header, cells = read_header(text), reading.table.columns[text]
        if _share(cells, lambda cell: all(map(names_only_wastes, split_items(cell)))) > 0.5:
            return 4 if "waste" in header.hints or header.role == "waste" else 2
        mentions = _share(cells, lambda cell: any(map(wastes_in, split_items(cell))))
        if header.role == "waste" or "waste" in header.hints:
            return 3 if mentions > 0.3 else int(header.role == "waste" and _share(cells, bool) > 0)
        return 2 if mentions > 0.3 and "type" in header.hints else 0

    ranks = {h: rank(h) for h in headers if read_header(h).role not in ("id", "name")}
    best = max(ranks.values(), default=0)
    return [header for header in ranks if ranks[header] == best > 0]


def _propose_id(reading: Reading) -> list[str]:
    def unique(header: str) -> bool:
        cells = [cell for cell in reading.table.columns[header] if cell]
        return len(set(cells)) == len(cells) > len(reading.table) / 2

    free = _free_headers(reading)
    named = [header for header in free if read_header(header).role == "id"]
    hinted = [header for header in free if "id" in read_header(header).hints]
    ours = sorted((h for h in named if fold(h) == "id"), key=lambda header: header.lower() != "id")
    return (
        ours
        or [header for header in named if unique(header)]
        or named
        or list(filter(unique, hinted))
    )


def _propose_name(reading: Reading) -> list[str]:
    free, columns = _free_headers(reading), reading.table.columns
    hinted = [
        header
        for header in free
        if "name" in read_header(header).hints
        and _share(columns[header], is_number) < 0.5
        and len(set(columns[header])) > len(reading.table) / 4
    ]
    hinted.sort(key=lambda header: not re.search(r"\b(name|nom)", fold(header)))
    named = [header for header in free if read_header(header).role == "name"]
    return sorted(named, key=lambda header: fold(header) != "name") or hinted


def _share(cells: list[str], test: Callable[[str], object]) -> float:
    """Of a sample of the cells that are not blank, those that pass the test without an error."""
    filled = [cell for cell in cells if cell not in BLANKS]
    sample = filled[:: len(filled) // CELLS_SAMPLED + 1]

    def passes(cell: str) -> bool:
        try:
            return test(cell) is not False
        except InputError:
            return False

    return sum(map(passes, sample)) / (len(sample) or 1)


_CELL_TESTS: dict[str, Callable[[str], object]] = {"days": parse_days, "status": parse_status}
