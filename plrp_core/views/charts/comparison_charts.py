"""Charts that weigh options against each other."""

import math
from collections.abc import Sequence
from itertools import cycle, pairwise

import plotly.graph_objects as go

from plrp_core.language import retold, tr
from plrp_core.language.nouns import inflected
from plrp_core.model.costs import total_over
from plrp_core.model.settings import WEEKS_A_YEAR
from plrp_core.studies.compare.payback import Crossing, Scales
from plrp_core.views.charts.parts import LEGEND_ROW, end_labels, hover, label, named_ticks, styled
from plrp_core.views.palette import Palette, palette
from plrp_core.views.text.comparison_summary import depot_names
from plrp_core.views.text.escape import for_plotly
from plrp_core.views.text.wording import RUNNING_COSTS, money, quoted, span

MOST_LINES = 7
SHORTEST_YEARS = 10
FARTHEST_YEARS = 40
LABEL_SHARE = 0.18
"""Of the time axis, that a crossing's label takes up."""
MONEY_AXIS = {"tickformat": "~s"}


def sweep_chart(scales: Scales, *, dark: bool = False) -> go.Figure:
    """Opening, running and total cost against the number of depots."""
    colours, (blue, amber, *_) = palette(dark), palette(dark).series
    swept = {option.name: option.plan for option in scales.comparison.sweep if option.plan}
    steps = {option.name: option.depot_count or 0 for option in scales.comparison.sweep}
    counts = [steps[name] for name in swept]
    opening = [plan.cost.opening for plan in swept.values()]
    total = [scales.totals[name] for name in swept]
    running = [whole - part for whole, part in zip(total, opening, strict=True)]
    figure = go.Figure()
    for name, costs, colour, width in (
        (tr("Total"), total, colours.ink, 3),
        (tr("Running"), running, blue, 2),
        (tr("Opening"), opening, amber, 2),
    ):
        text = [
            hover(retold(option), depot_names(plan), f"{name}: {money(cost, scales.currency)}")
            for (option, plan), cost in zip(swept.items(), costs, strict=True)
        ]
        line = {"color": colour, "width": width}
        figure.add_scatter(x=counts, y=costs, name=name, line=line, hovertext=text)
    figure.update_traces(mode="lines+markers", marker_size=8, hoverinfo="text")
    if swept:
        best = min(swept, key=scales.totals.__getitem__)
        tied = [name for name in swept if scales.tied(best, name)]
        places = [(steps[name], scales.totals[name]) for name in tied]
        _ring(
            figure, places, [tr("cheapest") if len(tied) == 1 else tr("tie")] * len(tied), colours
        )
    figure.update_xaxes(
        title=tr("Number of {sites}", sites=inflected(scales.comparison.swept_noun)),
        dtick=len(counts) // 12 + 1,
        tickformat="d",
    )
    figure.update_yaxes(
        range=[0, 1.15 * max(total, default=1)], title=for_plotly(scales.currency), **MONEY_AXIS
    )
    return styled(figure, colours)


def break_even_chart(scales: Scales, *, relative: bool = True, dark: bool = False) -> go.Figure:
    """Cumulative cost over the years: in full, or less the baseline's, which parts the lines."""
    colours, base = palette(dark), scales.comparison.base or ""
    changes = scales.changes_of_lead()
    end = _last_week(scales, changes)

    def total(name: str, weeks: float) -> float:
        return total_over(scales.plans[name], scales.settings.discounted(weeks))

    def height(name: str, weeks: float) -> float:
        return total(name, weeks) - (total(base, weeks) if relative else 0)

    figure, names = go.Figure(), _worth_a_line(scales)
    marks = [end * step / 44 for step in range(45)]
    hues = cycle(palette(dark).series)
    for name in names:
        colour = colours.muted if name == base else next(hues)
        figure.add_scatter(
            x=[weeks / WEEKS_A_YEAR for weeks in marks],
            y=[height(name, weeks) for weeks in marks],
            name=label(retold(name)),
            mode="lines",
            line={"color": colour, "width": 3.5 if name == scales.ranking[0] else 1.8},
            hoverinfo="text",
            hovertext=[
                hover(
                    retold(name),
                    tr(
                        "{total} after {span}",
                        total=money(total(name, weeks), scales.currency),
                        span=span(weeks),
                    ),
                )
                for weeks in marks
            ],
        )
    with_base = [each for name in names if (each := scales.crossing(base, name))]
    for crossings, leading in ((with_base, False), (changes, True)):
        shown = [each for each in crossings if each.weeks <= end and each.overtaking in names]
        places = [(c.weeks / WEEKS_A_YEAR, height(c.overtaking, c.weeks)) for c in shown]
        _dot_crossings(figure, shown, places, colours)
        if leading:
            _ring(figure, places, _times(shown, end), colours, "bottom center")
    _mark_horizon(figure, scales.weeks, colours)
    if relative:
        title = tr("{currency} above the baseline", currency=scales.currency)
    else:
        title = tr("{currency} spent so far", currency=scales.currency)
    figure.update_xaxes(title=tr("Years"), range=[0, end / WEEKS_A_YEAR])
    figure.update_yaxes(MONEY_AXIS, title=for_plotly(title))
    legend = {"orientation": "v", "x": 1.02, "y": 1, "yref": "paper", "font": {"size": 13}}
    return styled(figure, colours).update_layout(legend=legend, margin_t=24)


def cost_bars(scales: Scales, names: Sequence[str], *, dark: bool = False) -> go.Figure:
    """Each option's total over the horizon, stacked by kind of cost."""
    colours, (blue, amber, *others) = palette(dark), palette(dark).series
    plans, rows = [scales.plans[name] for name in names], list(range(len(names)))
    stretch = [scales.paid_weeks / plan.scenario.settings.paid_weeks for plan in plans]
    parts = {tr("Opening depots"): [plan.cost.opening for plan in plans]} | {
        retold(title): [
            getattr(plan.cost, part) * by for plan, by in zip(plans, stretch, strict=True)
        ]
        for part, title in RUNNING_COSTS.items()
    }
    figure = go.Figure()
    for (title, costs), colour in zip(parts.items(), (amber, blue, *others), strict=True):
        if any(costs):
            text = [
                hover(retold(n), f"{title}: {money(c, scales.currency)}")
                for n, c in zip(names, costs, strict=True)
            ]
            marker = {"color": colour, "line": {"color": colours.card, "width": 1}}
            figure.add_bar(x=costs, y=rows, name=title, marker=marker, hovertext=text)
    figure.update_traces(orientation="h", hoverinfo="text")
    totals = [scales.totals[name] for name in names]
    written = [for_plotly(money(total, scales.currency)) for total in totals]
    figure.add_trace(end_labels(rows, totals, written, upright=False))
    figure.update_xaxes(visible=False, range=[0, 1.45 * max(totals) or 1])
    figure.update_yaxes(named_ticks([label(retold(name)) for name in names]), autorange="reversed")
    keys = sum(map(any, parts.values()))
    height = 70 + 42 * len(names) + 2 * LEGEND_ROW * max(0, math.ceil(keys / 2) - 2)
    return styled(figure, colours, height).update_layout(showlegend=True)


def _worth_a_line(scales: Scales) -> list[str]:
    """The baseline and the cheapest few, in the comparison's order."""
    wanted = list(dict.fromkeys([scales.comparison.base, *scales.ranking]))[:MOST_LINES]
    return [name for name in scales.plans if name in wanted]


def _last_week(scales: Scales, changes: Sequence[Crossing]) -> float:
    """Past the horizon, and past the first change of lead if that is not too far off."""
    first = [c.weeks for c in changes[:1] if c.weeks <= FARTHEST_YEARS * WEEKS_A_YEAR]
    return 1.1 * max(scales.weeks, SHORTEST_YEARS * WEEKS_A_YEAR, *first)


def _dot_crossings(
    figure: go.Figure,
    crossings: Sequence[Crossing],
    places: Sequence[tuple[float, float]],
    colours: Palette,
) -> None:
    figure.add_scatter(
        x=[x for x, _ in places],
        y=[y for _, y in places],
        mode="markers",
        marker={"size": 7, "color": colours.ink, "line": {"color": colours.card, "width": 1}},
        showlegend=False,
        hoverinfo="text",
        hovertext=[
            hover(
                tr("After {span}", span=span(c.weeks)),
                tr(
                    "{overtaking} passes {overtaken}",
                    overtaking=quoted(c.overtaking),
                    overtaken=quoted(c.overtaken),
                ),
            )
            for c in crossings
        ],
    )


def _times(crossings: Sequence[Crossing], end: float) -> list[str]:
    """A label gives way to the next one, where they would touch."""
    times = [*(crossing.weeks for crossing in crossings), math.inf]
    return [span(own) if later - own > LABEL_SHARE * end else "" for own, later in pairwise(times)]


def _ring(
    figure: go.Figure,
    places: Sequence[tuple[float, float]],
    text: Sequence[str],
    colours: Palette,
    position: str = "top center",
) -> None:
    figure.add_scatter(
        x=[x for x, _ in places],
        y=[y for _, y in places],
        text=text,
        textposition=position,
        textfont={"color": colours.accent, "weight": 600},
        mode="markers+text",
        marker={"size": 17, "symbol": "circle-open", "color": colours.accent, "line_width": 2.5},
        cliponaxis=False,
        showlegend=False,
        hoverinfo="skip",
    )


def _mark_horizon(figure: go.Figure, weeks: float, colours: Palette) -> None:
    years = weeks / WEEKS_A_YEAR
    figure.add_vline(years, line={"color": colours.muted, "width": 1.5, "dash": "dot"})
    figure.add_annotation(
        x=years, y=1, yref="paper", yanchor="bottom", text=tr("horizon"), font_color=colours.muted
    )
