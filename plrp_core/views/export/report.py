"""The report: one HTML file that needs neither Python nor the internet."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd
import plotly.graph_objects as go
from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from plrp_core.language import current, figure, retold, tr
from plrp_core.model.judging.measures import measure_sentences
from plrp_core.model.judging.settled import doubts
from plrp_core.model.plan import Plan
from plrp_core.views.charts import fleet_charts
from plrp_core.views.charts import plan_charts as charts
from plrp_core.views.export.route_sheets import SKETCH_SIZE, route_sheets
from plrp_core.views.maps import page_files
from plrp_core.views.maps.base_map import map_colours
from plrp_core.views.maps.layers import plan_drawing
from plrp_core.views.maps.panel import Panel
from plrp_core.views.maps.streets import road_credit
from plrp_core.views.text import summary, tables, wording
from plrp_core.views.text.assumptions import assumptions
from plrp_core.views.text.columns import is_percent
from plrp_core.views.text.comparison_tables import AGAINST
from plrp_core.views.text.escape import for_script
from plrp_core.views.text.reasons import reasons
from plrp_core.views.text.trade import trade_figures


@dataclass(frozen=True)
class Section:
    """A part of the report. Its text is plain; only the text within a figure is already escaped."""

    heading: str
    sentences: Sequence[str] = ()
    figures: Mapping[str, go.Figure] = field(default_factory=dict)
    """In the light palette, by caption."""
    table: pd.DataFrame | None = None
    """Shown without its index."""
    rows: Sequence[Mapping[str, object]] = ()
    """For each row of the table, the fields of the map's `Selection` that it stands for."""
    maps: Panel | None = None


def report(plan: Plan, sections: Sequence[Section] = (), lead: str = "") -> bytes:
    """`sections` follow the map, which has no tiles: OpenStreetMap refuses a page from disk."""
    scenario, sheets = plan.scenario, route_sheets(plan)
    page = _environment().get_template("report.html")
    return page.render(
        title=summary.title(plan),
        language=current().tag,
        distances=retold(scenario.travel.description),
        credit=road_credit(scenario.travel),
        finding=[*filter(None, [lead]), *summary.finding(plan)],
        caveats=[*doubts(plan), *summary.caveats(plan)],
        headlines=summary.headlines(plan),
        trade=trade_figures(plan),
        reasons=reasons(plan),
        assumptions=assumptions(plan),
        days={day: scenario.calendar.day_name(day) for day in scenario.calendar.days},
        short_days={day: wording.short_day(scenario, day) for day in scenario.calendar.days},
        colours=map_colours(dark=False),
        map=_map(plan),
        sections=[*sections, *_own_sections(plan)],
        sheets=sheets,
        timelines={day: fleet_charts.timeline(plan, day) for day in sheets},
        sketch_size=SKETCH_SIZE,
        map_style=page_files.map_style(),
        libraries=(page_files.map_script(), get_plotlyjs()),
    ).encode()


def _map(plan: Plan) -> Panel:
    scenario, drawing = plan.scenario, plan_drawing(plan)
    days = [(day, wording.short_day(scenario, day)) for day in scenario.calendar.days]
    choices = [(None, tr("All days")), *(days if len(days) > 1 else [])]
    return Panel([(scenario, drawing)], choices, drawing.streams)


def _own_sections(plan: Plan) -> list[Section]:
    sections = [
        Section(
            tr("Costs and driving"),
            figures={
                tr("Where the money goes"): charts.cost_breakdown(plan),
                tr("Cost of each day’s routes"): charts.cost_by_day(plan),
                tr("Distance by day"): charts.distance_by_day(plan),
                tr("How full the trucks get"): charts.truck_fill(plan),
            },
        ),
        Section(
            tr("Depots and trucks"),
            [*measure_sentences(plan), tables.depot_table_note(plan)],
            {
                tr("What each depot takes in"): charts.depot_intake(plan),
                tr("Trucks needed"): fleet_charts.trucks_by_day(plan),
            },
            tables.short_depot_table(plan),
            [{"depot": depot} for depot in plan.open_depots],
        ),
    ]
    if plan.scenario.trucks:
        fleet = tables.fleet_table(plan)
        sections.append(Section(tr("The fleet"), [tables.fleet_table_note(plan)], table=fleet))
    return sections


def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__, "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(tr=tr)
    environment.filters.update(figure=_figure, columns=_columns)
    return environment


def _figure(chart: go.Figure) -> str:
    return for_script(json.loads(chart.to_json()))


def _columns(table: pd.DataFrame) -> list[tuple[str, bool, list[str]]]:
    """Each column's name, whether it holds numbers, and its cells as text."""
    columns = []
    for name in table.columns:
        cells = table[name]
        numeric = cells.dtype.kind in "iuf"
        small = cells.dtype.kind == "f" and (cells.abs() < 100).all() and (cells % 1 > 0).any()
        form = f",.{2 if small and not is_percent(name) else 0}f"
        text = [
            "–" if pd.isna(cell) else figure(cell, form) if numeric else str(cell) for cell in cells
        ]
        columns.append((retold(name), numeric or name == AGAINST, text))
    return columns
