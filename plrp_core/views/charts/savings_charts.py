"""Charts of what a new plan saves."""

from collections.abc import Sequence

import plotly.graph_objects as go

from plrp_core.language import retold, tr
from plrp_core.studies.today.savings import Savings
from plrp_core.studies.today.trade_off import Trade
from plrp_core.views.charts.parts import end_labels, hover, named_ticks, styled
from plrp_core.views.palette import palette
from plrp_core.views.text.escape import for_plotly
from plrp_core.views.text.wording import money, share, short_money


def waterfall(savings: Savings, *, dark: bool = False) -> go.Figure:
    """From today's total to the new plan's, a bar for each step. A cost has its own colour."""
    colours, currency = palette(dark), savings.today.scenario.settings.currency
    blue, _, green, *_ = colours.series
    first, last = savings.today.cost.total, savings.final.cost.total
    bars = [(tr("Today"), 0.0, first, colours.muted, short_money(first, currency))]
    level = first
    for step in savings.steps:
        before, level = level, level - step.saving
        amount = f"{'−' if step.saving > 0 else '+'}{short_money(abs(step.saving), currency)}"
        nothing = tr("no cost") if step is savings.mending else tr("no gain")
        gain = amount if round(step.saving, 2) else nothing
        text = tr("no plan") if step.plan is None else gain
        colour = green if step.saving > 0 else colours.accent
        bars.append((retold(step.name), min(before, level), abs(step.saving), colour, text))
    bars.append((tr("New plan"), 0.0, last, blue, short_money(last, currency)))
    names, bases, sizes, hues, texts = zip(*bars, strict=True)
    rows, ends = list(range(len(bars))), [a + b for a, b in zip(bases, sizes, strict=True)]
    figure = go.Figure(go.Bar(x=sizes, y=rows, base=bases, marker_color=hues, orientation="h"))
    figure.update_traces(hoverinfo="skip")
    figure.add_trace(end_labels(rows, ends, list(map(for_plotly, texts)), upright=False))
    figure.update_xaxes(visible=False, range=[0, 1.35 * max(ends) or 1])
    figure.update_yaxes(named_ticks(names), autorange="reversed")
    figure = styled(figure, colours, height=30 + 44 * len(bars))
    return figure.update_layout(showlegend=False, barmode="overlay", margin_t=10)


def trade_off_chart(trades: Sequence[Trade], *, dark: bool = False) -> go.Figure:
    """The saving against the share of customers changed, a point for each price of a change."""
    colours, currency = palette(dark), trades[0].plan.scenario.settings.currency
    ordered = sorted(trades, key=lambda trade: (trade.changed, trade.saving))
    text = [
        hover(
            tr("At {amount} a change", amount=money(trade.change_cost, currency)),
            tr("Saves {amount}", amount=money(trade.saving, currency)),
            tr("Changes {share} of customers", share=share(trade.changed, 1)),
        )
        for trade in ordered
    ]
    figure = go.Figure()
    figure.add_scatter(
        x=[100 * trade.changed for trade in ordered],
        y=[trade.saving for trade in ordered],
        mode="lines+markers",
        line={"color": colours.series[0], "width": 2},
        marker_size=11,
        cliponaxis=False,
        hoverinfo="text",
        hovertext=text,
    )
    figure.update_xaxes(title=tr("Customers changed"), ticksuffix="%", range=[0, 100])
    figure.update_yaxes(
        title=tr("Saving ({currency})", currency=for_plotly(currency)), tickformat="~s"
    )
    figure.update_yaxes(rangemode="tozero", showgrid=True)
    return styled(figure, colours).update_layout(margin_t=10, margin_r=24)
