"""Telling what the columns were taken for, and which of the unused ones may matter."""

from plrp_core.io.importer.columns.amounts import sizes
from plrp_core.io.importer.columns.named import named_for
from plrp_core.io.importer.columns.roles import role_name
from plrp_core.io.importer.columns.schedules import seems_a_schedule
from plrp_core.io.importer.columns.wastes import is_amount
from plrp_core.io.importer.reading import BLANKS, Reading
from plrp_core.io.vocabulary.headers import read_header
from plrp_core.io.vocabulary.statuses import named_state
from plrp_core.io.vocabulary.times import parse_clock
from plrp_core.io.words import fold
from plrp_core.language import english, joined
from plrp_core.language.phrases import listed, quoted

MOST_STATES = 10

_OF_HOURS = ("opens", "closes", "time_window", "opening_hours")


def tell_columns(reading: Reading) -> None:
    if sources := [
        _source(reading, role, headers)
        for role, headers in reading.columns.items()
        if [fold(header) for header in headers] != [fold(role)]
        and (role, list(headers)) != ("name", reading.headers("address"))
    ]:
        reading.tell(english("Columns: {sources}.", sources=joined(", ", sources)))
    if further := reading.further_columns:
        reading.leave_out(
            english(
                "Left out, as none of the planned wastes: {names}.",
                names=listed(map(quoted, further), 12),
            )
        )
    unused = [h for h in reading.free_headers if h not in further and h not in reading.waste_words]
    if reading.kind == "customers":
        unused = _tell_overlooked(reading, unused)
    if hours := [h for h in unused if _seems_hours(reading, h)]:
        reading.warn(
            english(
                "Not followed, though it seems to give hours: {names}. If trucks must keep to "
                "them, give it the role opens, closes or time_window.",
                names=listed(map(quoted, hours)),
            )
        )
    if unused := [header for header in unused if header not in hours]:
        reading.tell(english("Columns not used: {names}.", names=listed(map(quoted, unused), 12)))


def _source(reading: Reading, role: str, headers: tuple[str, ...]) -> str:
    """Several columns of one waste are added up."""
    name, (*others, last) = role_name(role, reading.kind, reading.choices), map(quoted, headers)
    if others and role in reading.choices.waste_by_name:
        return english(
            "{role} from {headers} plus {last}", role=name, headers=joined(", ", others), last=last
        )
    return english(
        "{role} from {headers}", role=name, headers=listed([*others, last], len(headers))
    )


def _tell_overlooked(reading: Reading, unused: list[str]) -> list[str]:
    """Gives those that remain. What the user chose to do without is not held against them."""
    chosen, wastes = reading.choices.columns, reading.choices.waste_by_name
    schedules = [h for h in unused if seems_a_schedule(reading, h)]
    states = [h for h in unused if "in_service" not in chosen and _seems_a_state(reading, h)]
    amounts = [h for h in unused if h not in schedules and _suggests_waste(reading, h)]
    counted = reading.headers("volume", "per_visit", "container_litres", "containers", *wastes)
    capacities = [] if counted else sizes(reading)[:1]
    bare = [] if counted else named_for(reading, "quantity", fits=is_amount)
    quantities = [header for header in bare if header in unused and header not in amounts]
    if quantities:
        reading.warn(
            english(
                "Not counted, as it has no unit: {headers}. To count it, give it the role "
                "volume or containers.",
                headers=listed(map(quoted, quantities)),
            )
        )
    if amounts:
        reading.warn(
            english(
                "Not counted, though the header suggests a waste: {headers}. To count such a "
                "column, give it the role of one waste.",
                headers=listed(map(quoted, amounts)),
            )
        )
    if capacities:
        reading.warn(
            english(
                "Not counted, as no column says how often it is emptied: {headers}. To take it "
                "with the usual visits, give it the role container_litres.",
                headers=listed(map(quoted, capacities)),
            )
        )
    if schedules:
        reading.warn(
            english(
                "Not followed, though it seems to say when or how often: {headers}. To follow "
                "such a column, give it the role visits or fixed_days.",
                headers=listed(map(quoted, schedules)),
            )
        )
    if states:
        reading.warn(
            english(
                "Not followed, though it may say what is out of service: {headers}. To follow "
                "such a column, give it the role in_service, or filter by it.",
                headers=listed(map(quoted, states)),
            )
        )
    told = {*quantities, *amounts, *capacities, *schedules, *states}
    return [header for header in unused if header not in told]


def _suggests_waste(reading: Reading, text: str) -> bool:
    header = read_header(text)
    measured = header.measure.unit and header.measure.period and reading.share(text, is_amount)
    named = not header.hints & {"lat", "lon"} and reading.choices.words.resembles(text)
    return bool(measured or (named and reading.share(text, bool)))


def _seems_hours(reading: Reading, header: str) -> bool:
    if read_header(header).role in _OF_HOURS:
        return reading.share(header, lambda cell: any(map(str.isdigit, cell))) > 0.5
    return reading.share(header, lambda cell: ":" in cell and parse_clock(cell)) > 0.9


def _seems_a_state(reading: Reading, header: str) -> bool:
    cells = set(reading.table.columns[header]) - BLANKS
    if len(cells) > MOST_STATES:
        return False
    named = read_header(header).role == "status" and len(cells) > 1
    return named or False in map(named_state, cells)
