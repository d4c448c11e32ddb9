"""The trade's figures in words, by which a planner can check a plan at a glance. Plain text."""

from plrp_core.language import english, joined, retold, tr
from plrp_core.model.judging.assumptions import AMOUNTS, Origin, origin_of
from plrp_core.model.judging.trade import Outlier, outliers, trade
from plrp_core.model.plan import Plan
from plrp_core.model.scenario import Scenario
from plrp_core.views.text.basis import marked
from plrp_core.views.text.setting_fields import FIELDS
from plrp_core.views.text.wording import Headline, about, money, quoted

SOURCES = {
    Origin.GIVEN: english("from given amounts"),
    Origin.PARTLY: english("from partly assumed amounts"),
    Origin.ASSUMED: english("from assumed amounts"),
}


def trade_figures(plan: Plan) -> list[Headline]:
    """None for a benchmark, whose demands weigh nothing."""
    if (figures := trade(plan)) is None:
        return []
    scenario, currency = plan.scenario, plan.scenario.settings.currency
    collecting = _unit_cost(figures.collecting_a_tonne, currency)
    return [
        Headline(
            tr("Tonnes a year"),
            about(figures.tonnes_a_year),
            retold(SOURCES[origin_of(scenario, AMOUNTS)]),
        ),
        Headline(
            tr("Cost a tonne"),
            _unit_cost(figures.cost_a_tonne, currency),
            tr("{cost} for collection alone", cost=collecting),
        ),
        Headline(
            tr("Cost a lift"), _unit_cost(figures.cost_a_lift, currency), tr("each stop is a lift")
        ),
        Headline(tr("Lifts a shift"), about(figures.lifts_a_shift, 2), tr("on average")),
        Headline(tr("Tonnes a trip"), about(figures.tonnes_a_trip, 2), tr("on average")),
    ]


def _unit_cost(amount: float, currency: str) -> str:
    return f"{currency} {about(amount, 2)}" if amount >= 10 else money(amount, currency)


def far_from_usual(plan: Plan) -> list[str]:
    """A note for each figure that no real service would show, with its likeliest cause."""
    return [
        joined(" ", (_told(plan.scenario, one), _cause(plan.scenario, one)))
        for one in outliers(plan)
    ]


def _told(scenario: Scenario, outlier: Outlier) -> str:
    value, least, most = (about(each, 2) for each in (outlier.value, *outlier.usual))
    if outlier.figure == "collecting_a_tonne":
        return tr(
            "Collection costs {cost} a tonne, where {least} to {most} is usual.",
            cost=_unit_cost(outlier.value, scenario.settings.currency),
            least=least,
            most=most,
        )
    if outlier.figure == "tonnes_a_trip":
        return tr(
            "A trip carries {value} t, where {least} to {most} is usual.",
            value=value,
            least=least,
            most=most,
        )
    return tr(
        "A shift makes {value} lifts, where {least} to {most} is usual.",
        value=value,
        least=least,
        most=most,
    )


def _cause(scenario: Scenario, outlier: Outlier) -> str:
    name = outlier.cause
    what = tr("the amounts of waste") if name == AMOUNTS else quoted(FIELDS[name].label)
    return tr("The likeliest cause is {cause}.", cause=marked(what, origin_of(scenario, name)))
