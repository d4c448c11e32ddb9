"""The columns that could give a site's role, what it accepts, and its costs."""

from contextlib import suppress

from plrp_core.errors import InputError
from plrp_core.io.importer.columns.named import named_for
from plrp_core.io.importer.reading import Reading
from plrp_core.io.numbers import is_number
from plrp_core.io.vocabulary.headers import read_header
from plrp_core.io.vocabulary.measures import DAYS_IN, KG_IN, without_currency
from plrp_core.io.vocabulary.statuses import parse_role
from plrp_core.io.words import fold


def role(reading: Reading) -> list[str]:
    """A list of nothing but landfills, or of garages, is of sites that must each serve as both."""

    def tells_apart(header: str) -> bool:
        roles = set()
        for cell in set(reading.table.columns[header]):
            with suppress(InputError):
                roles.add(parse_role(cell))
        return len(roles) > 1

    return [
        header
        for header in reading.free_headers
        if (read_header(header).role == "role" or "type" in read_header(header).hints)
        and reading.share(header, parse_role) > 0.5
        and tells_apart(header)
    ][:1]


def accepts(reading: Reading) -> list[str]:
    return named_for(reading, "accepts", fits=lambda cell: not is_number(cell))


def cost_per_tonne(reading: Reading) -> list[str]:
    """A gate fee is by the tonne unless it says otherwise, and a mere cost must say so."""
    return [
        header
        for header in _costs(reading, "cost_per_tonne", "opening_cost", "weekly_cost")
        for unit, period in [read_header(header).measure]
        if not period
        and (unit in KG_IN or (not unit and read_header(header).role == "cost_per_tonne"))
    ]


def weekly_cost(reading: Reading) -> list[str]:
    return [
        header
        for header in _costs(reading, "weekly_cost", "opening_cost")
        for unit, period in [read_header(header).measure]
        if period in DAYS_IN and not unit
    ]


def opening_cost(reading: Reading) -> list[str]:
    return [h for h in _costs(reading, "opening_cost") if not any(read_header(h).measure)]


def _costs(reading: Reading, *roles: str) -> list[str]:
    named = named_for(reading, *roles, fits=lambda cell: is_number(without_currency(cell)))
    return [header for header in named if "km" not in fold(header)]
