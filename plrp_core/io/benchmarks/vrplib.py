"""VRPLIB's instances on a plane: capacitated (CVRP), with kinds of truck, or with time windows.

The library `vrplib` drops each row's node and line, so it gives demands that are listed in another
order to the wrong customers, and cannot say where a file is wrong.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from plrp_core.errors import InputError
from plrp_core.io.benchmarks.lines import Line, distance_only, is_number, require_count
from plrp_core.io.limits import MOST_CUSTOMERS
from plrp_core.language import english
from plrp_core.language.phrases import either
from plrp_core.model.places import Customer, Demand, Depot
from plrp_core.model.scenario import Scenario
from plrp_core.model.trucks import Truck
from plrp_core.travel.straight import Rounding

NEEDED = ("DIMENSION", "EDGE_WEIGHT_TYPE", "NODE_COORD_SECTION", "DEMAND_SECTION", "DEPOT_SECTION")
OPTIONAL = ("NAME", "COMMENT", "TYPE", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE")
FIXED_COSTS, UNIT_COSTS = "VEHICLES_FIXED_COST_SECTION", "VEHICLES_UNIT_DISTANCE_COST_SECTION"
NEEDED_BY_TYPE = {
    "CVRP": ("CAPACITY",),
    "HFVRP": ("VEHICLES", "CAPACITY_SECTION", UNIT_COSTS),
    "VRPTW": ("CAPACITY", "TIME_WINDOW_SECTION"),
}
OPTIONAL_BY_TYPE = {"CVRP": (), "HFVRP": (FIXED_COSTS,), "VRPTW": ("VEHICLES", "SERVICE_TIME")}
KEYWORDS = {*NEEDED, *OPTIONAL}.union(*NEEDED_BY_TYPE.values(), *OPTIONAL_BY_TYPE.values())
SUPPORTED = {
    "TYPE": tuple(NEEDED_BY_TYPE),
    "EDGE_WEIGHT_TYPE": ("EUC_2D",),
    "NODE_COORD_TYPE": ("TWOD_COORDS",),
}
COST_SCALE = 100
"""HFVRP files hold their costs as whole hundredths."""

Values = dict[str, Line]
"""By keyword, what follows it on its own line."""
Sections = dict[str, list[Line]]
"""By keyword, the rows of numbers below it."""


def keyword_of(line: Line) -> str:
    return line.words[0].partition(":")[0].upper()


def parse(lines: Sequence[Line]) -> Scenario:
    values, sections = _split(lines)
    problem = values["TYPE"].words[0].upper() if "TYPE" in values else "CVRP"
    _require_keywords(problem, values, sections)
    scenario = _places(values, sections)
    if problem == "HFVRP":
        trucks = _trucks(values, sections)
        settings = distance_only(max(truck.capacity or 0 for truck in trucks))
        return replace(scenario, settings=settings, trucks=trucks)
    with values["CAPACITY"].blamed():
        scenario = replace(scenario, settings=distance_only(values["CAPACITY"].real(0, "CAPACITY")))
    if problem == "VRPTW":
        return _with_windows(scenario, values, sections)
    return replace(scenario, rounding=Rounding.NEAREST)


def _places(values: Values, sections: Sections) -> Scenario:
    size = values["DIMENSION"].whole(0, "DIMENSION", 2, MOST_CUSTOMERS + 1)
    points = _by_node(sections["NODE_COORD_SECTION"], 3)
    demands = _by_node(sections["DEMAND_SECTION"], 2)
    require_count(list(points), size, english("positions"))
    require_count(list(demands), size, english("demands"))
    homes = [word for line in sections["DEPOT_SECTION"] for word in line.words if word != "-1"]
    if len(homes) != 1 or homes[0] not in points:
        raise values["DEPOT_SECTION"].fault(
            english("DEPOT_SECTION must name exactly one of the nodes.")
        )
    customers, depots = [], []
    for node, line in points.items():
        if node not in demands:
            raise line.fault(english("node {node} has no row in DEMAND_SECTION.", node=node))
        x, y = line.real(1, "x"), line.real(2, "y")
        load = demands[node].real(1, english("the demand"))
        if load < 0 or (load and node in homes):
            raise demands[node].fault(
                english("node {node} cannot have a demand of {load:g}.", node=node, load=load)
            )
        with line.blamed():
            if node in homes:
                depots.append(Depot(node, x=x, y=y))
            else:
                customers.append(Customer(node, x=x, y=y, demand=Demand(load)))
    return Scenario(tuple(customers), tuple(depots), horizon=1)


def _trucks(values: Values, sections: Sections) -> tuple[Truck, ...]:
    """Vehicles that are equal in all their figures are one kind."""
    vehicles = _by_node(sections["CAPACITY_SECTION"], 2)
    require_count(list(vehicles), values["VEHICLES"].whole(0, "VEHICLES", 1), english("capacities"))

    def column(keyword: str) -> list[float]:
        if keyword not in values:
            return [0.0] * len(vehicles)
        rows = _by_node(sections.get(keyword, ()), 2)
        if rows.keys() != vehicles.keys():
            raise values[keyword].fault(
                english("{keyword} must have a row for each vehicle.", keyword=keyword)
            )
        return [rows[vehicle].real(1, english("the figure")) for vehicle in vehicles]

    alike = Counter(zip(*map(column, ("CAPACITY_SECTION", FIXED_COSTS, UNIT_COSTS)), strict=True))
    return tuple(
        Truck(
            str(number),
            capacity=capacity,
            count=count,
            truck_cost=fixed / COST_SCALE,
            cost_per_km=unit / COST_SCALE,
        )
        for number, ((capacity, fixed, unit), count) in enumerate(alike.items(), 1)
    )


def _with_windows(scenario: Scenario, values: Values, sections: Sections) -> Scenario:
    """The depot's window is the shift."""
    rows = _by_node(sections["TIME_WINDOW_SECTION"], 3)
    if rows.keys() != {*scenario.customer_by_id, *scenario.depot_by_id}:
        raise values["TIME_WINDOW_SECTION"].fault(english("each node must have one time window."))
    service = values["SERVICE_TIME"].real(0, "SERVICE_TIME") if "SERVICE_TIME" in values else 0.0
    limit = values["VEHICLES"].whole(0, "VEHICLES", 1) if "VEHICLES" in values else None
    home = rows[scenario.depots[0].id]
    start, end = _window(home)
    with home.blamed():
        hours = (end - start) / 60
        settings = replace(scenario.settings, shift_hours=hours, trucks_per_depot=limit)
    customers = []
    for customer in scenario.customers:
        line, load = rows[customer.id], scenario.pickups_at(customer)[0].load.litres
        earliest, latest = _window(line)
        window = max(0.0, earliest - start), latest - start
        with line.blamed():
            demand = Demand(load, service_minutes=service, window=window)
            customers.append(replace(customer, demand=demand))
    rounding = Rounding.TENTHS_DOWN
    return replace(scenario, customers=tuple(customers), settings=settings, rounding=rounding)


def _window(line: Line) -> tuple[float, float]:
    return line.real(1, english("the earliest time")), line.real(2, english("the latest time"))


def _split(lines: Sequence[Line]) -> tuple[Values, Sections]:
    values: Values = {}
    sections: Sections = {}
    keyword = ""
    for line in lines:
        if is_number(line.words[0]) and keyword.endswith("_SECTION"):
            sections.setdefault(keyword, []).append(line)
        elif keyword == "EOF":
            raise line.fault(english("nothing may follow EOF."))
        elif (keyword := keyword_of(line)) != "EOF":
            if keyword in values and keyword != "COMMENT":
                raise line.fault(english("{name} is given twice.", name=keyword))
            values[keyword] = _value(line, keyword)
    return values, sections


def _require_keywords(problem: str, values: Values, sections: Sections) -> None:
    needed = (*NEEDED, *NEEDED_BY_TYPE[problem])
    for keyword, line in values.items():
        if keyword not in (*needed, *OPTIONAL, *OPTIONAL_BY_TYPE[problem]):
            raise line.fault(
                english(
                    "{keyword} is not supported with TYPE {type}.", keyword=keyword, type=problem
                )
            )
    for keyword in needed:
        if keyword not in (sections if keyword.endswith("_SECTION") else values):
            raise InputError("{keyword} is missing or empty.", keyword=keyword)


def _value(line: Line, keyword: str) -> Line:
    if keyword not in KEYWORDS:
        raise line.fault(english("{keyword} is not supported.", keyword=keyword[:40]))
    value = Line(line.number, " ".join(line.words).replace(":", " ", 1).split()[1:])
    if keyword in SUPPORTED and value.word(0, keyword).upper() not in SUPPORTED[keyword]:
        raise line.fault(
            english(
                "{keyword} {value} is not supported; {known} is.",
                keyword=keyword,
                value=value.words[0],
                known=either(SUPPORTED[keyword]),
            )
        )
    return value


def _by_node(lines: Sequence[Line], length: int) -> dict[str, Line]:
    rows: dict[str, Line] = {}
    for line in lines:
        line.require_length(length)
        if rows.setdefault(line.words[0], line) is not line:
            raise line.fault(english("node {node} is listed twice.", node=line.words[0]))
    return rows
