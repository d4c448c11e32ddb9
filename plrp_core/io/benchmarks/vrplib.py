"""VRPLIB's capacitated instances (CVRP) on a plane."""

from collections.abc import Sequence

from plrp_core.errors import InputError
from plrp_core.io.benchmarks.lines import Line, distance_only, is_number, require_count
from plrp_core.io.limits import MOST_CUSTOMERS
from plrp_core.model.places import Customer, Demand, Depot
from plrp_core.model.scenario import Scenario
from plrp_core.travel.straight import Rounding

NEEDED = (
    "DIMENSION",
    "CAPACITY",
    "EDGE_WEIGHT_TYPE",
    "NODE_COORD_SECTION",
    "DEMAND_SECTION",
    "DEPOT_SECTION",
)
KEYWORDS = (*NEEDED, "NAME", "COMMENT", "TYPE", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE")
SUPPORTED = {"TYPE": "CVRP", "EDGE_WEIGHT_TYPE": "EUC_2D", "NODE_COORD_TYPE": "TWOD_COORDS"}


def keyword_of(line: Line) -> str:
    return line.words[0].partition(":")[0].upper()


def parse(lines: Sequence[Line]) -> Scenario:
    values, sections = _split(lines)
    size = values["DIMENSION"].whole(0, "DIMENSION", 2, MOST_CUSTOMERS + 1)
    points = _by_node(sections["NODE_COORD_SECTION"], 3)
    demands = _by_node(sections["DEMAND_SECTION"], 2)
    require_count(list(points), size, "positions")
    require_count(list(demands), size, "demands")
    homes = [word for line in sections["DEPOT_SECTION"] for word in line.words if word != "-1"]
    if len(homes) != 1 or homes[0] not in points:
        raise values["DEPOT_SECTION"].fault("DEPOT_SECTION must name exactly one of the nodes.")
    customers, depots = [], []
    for node, line in points.items():
        if node not in demands:
            raise line.fault(f"node {node} has no row in DEMAND_SECTION.")
        x, y, load = line.real(1, "x"), line.real(2, "y"), demands[node].real(1, "the demand")
        if load < 0 or (load and node in homes):
            raise demands[node].fault(f"node {node} cannot have a demand of {load:g}.")
        with line.blamed():
            if node in homes:
                depots.append(Depot(node, x=x, y=y))
            else:
                customers.append(Customer(node, x=x, y=y, demand=Demand(load)))
    with values["CAPACITY"].blamed():
        settings = distance_only(values["CAPACITY"].real(0, "CAPACITY"))
    return Scenario(tuple(customers), tuple(depots), settings, horizon=1, rounding=Rounding.NEAREST)


def _split(lines: Sequence[Line]) -> tuple[dict[str, Line], dict[str, list[Line]]]:
    """By keyword: what follows it on its own line, and the rows of numbers below it."""
    values: dict[str, Line] = {}
    sections: dict[str, list[Line]] = {}
    keyword = ""
    for line in lines:
        if is_number(line.words[0]) and keyword.endswith("_SECTION"):
            sections.setdefault(keyword, []).append(line)
        elif keyword == "EOF":
            raise line.fault("nothing may follow EOF.")
        elif (keyword := keyword_of(line)) != "EOF":
            if keyword in values and keyword != "COMMENT":
                raise line.fault(f"{keyword} is given twice.")
            values[keyword] = _value(line, keyword)
    for keyword in NEEDED:
        if keyword not in (sections if keyword.endswith("_SECTION") else values):
            raise InputError(f"{keyword} is missing or empty.")
    return values, sections


def _value(line: Line, keyword: str) -> Line:
    if keyword not in KEYWORDS:
        raise line.fault(f"{keyword[:40]} is not supported: only plain CVRP instances are.")
    value = Line(line.number, " ".join(line.words).replace(":", " ", 1).split()[1:])
    if keyword in SUPPORTED and value.word(0, keyword).upper() != SUPPORTED[keyword]:
        raise line.fault(f"{keyword} {value.words[0]} is not supported; {SUPPORTED[keyword]} is.")
    return value


def _by_node(lines: Sequence[Line], length: int) -> dict[str, Line]:
    rows: dict[str, Line] = {}
    for line in lines:
        line.require_length(length)
        if rows.setdefault(line.words[0], line) is not line:
            raise line.fault(f"node {line.words[0]} is listed twice.")
    return rows
