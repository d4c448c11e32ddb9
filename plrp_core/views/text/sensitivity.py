"""Whether a choice of depots holds, in sentences and a table. It is plain text."""

import math

import pandas as pd

from plrp_core.language import english, figure, retold, tr
from plrp_core.language.phrases import counted, listed
from plrp_core.studies.compare.sensitivity import (
    GROWTHS,
    PRICE_CHANGE,
    VOLUME,
    Effect,
    Sensitivity,
)
from plrp_core.views.text.columns import table_of
from plrp_core.views.text.wording import bracketed, capitalised, money, quoted, span

ASSUMPTIONS = {
    VOLUME: english("the volume of waste"),
    "opening": english("the cost of opening"),
    "driving": english("the cost of a km"),
    "routes": english("the cost of a route"),
    "trucks": english("the cost of a truck"),
    "crews": english("the cost of a crew"),
    "tipping": english("the cost of a tonne"),
    "sites": english("the sites’ weekly cost"),
    "co2": english("the price of CO₂"),
}
NO_PLAN = english("no plan")


def finding(found: Sensitivity) -> list[str]:
    """Which assumption matters most, where the winner changes, and what is regretted least."""
    first, winner = found.effects[0], quoted(found.winner)
    switching = [effect for effect in found.effects if effect.switch]
    nearest = min(switching, key=lambda e: abs(e.switch.change if e.switch else 0), default=None)
    if nearest is None:
        turn = tr(
            "{winner} stays the cheapest at every growth tried, and at any one other price.",
            winner=winner,
        )
    else:
        turn = tr(
            "{winner} gives way to {switch}.", winner=winner, switch=switch(nearest, with_name=True)
        )
    missed, loss = found.regrets[found.least_regret]
    amount = money(loss, found.scales.currency)
    regret = (
        tr("costs at most {amount} more than the best", amount=amount)
        if round(loss, 2)
        else tr("is the cheapest")
    )
    where = (
        tr("in the cases that it has a plan for (all but {missed})", missed=missed)
        if missed
        else tr("in every case")
    )
    return [
        tr(
            "{assumption} matters most.",
            assumption=capitalised(tr(ASSUMPTIONS[first.assumption])),
        ),
        turn,
        tr(
            "The option of least regret is {least_regret}, which {regret} {where}.",
            least_regret=quoted(found.least_regret),
            regret=regret,
            where=where,
        ),
    ]


def switch(effect: Effect, *, with_name: bool = False) -> str:
    """Such as "“North” if it rises by 12%"."""
    if effect.switch is None:
        return tr("no change of winner")
    change, winner = effect.switch
    subject = tr(ASSUMPTIONS[effect.assumption]) if with_name else tr("it")
    about = tr("about ") if effect.assumption == VOLUME else ""
    amount = about + figure(abs(change), ",.0%") if abs(change) >= 0.005 else tr("under 1%")
    way = tr("rises") if change >= 0 else tr("falls")
    return tr(
        "{winner} if {subject} {way} by {amount}",
        winner=quoted(winner),
        subject=subject,
        way=way,
        amount=amount,
    )


def title(assumption: str) -> str:
    return capitalised(tr(ASSUMPTIONS[assumption]).removeprefix("the "))


def basis(found: Sensitivity) -> str:
    """Which figures are repriced, and which solved again."""
    growths = listed(f"{growth:.0%}" for growth in GROWTHS)
    left = len(found.scales.plans) - len(found.plans)
    return (
        tr(
            "Prices are repriced: each plan stays as it is, with one price "
            "{price_change:.0%} lower or higher. Volumes are solved again: each option "
            "keeps its depots, and gets a new search with {growths} more waste. Totals are "
            "over {span}.",
            price_change=PRICE_CHANGE,
            growths=growths,
            span=span(found.scales.weeks),
        )
    ) + (
        tr(" Left out is {plans} that no search made.", plans=counted(left, "plan")) if left else ""
    )


def case_table(found: Sensitivity) -> pd.DataFrame:
    """A row for each case, with each option's total; empty where it has no plan."""
    cases = [(tr("As planned"), tr("solved"), found.totals)] + [
        (
            f"{title(case.assumption)} {case.change:+.0%}",
            tr("solved again") if case.assumption == VOLUME else tr("repriced"),
            case.totals,
        )
        for case in found.cases
    ]
    rows = []
    for name, how, totals in cases:
        best = min(totals, key=totals.__getitem__)
        row: dict[str, object] = {
            english("Case"): name,
            english("Figures"): how,
            english("Cheapest"): retold(best) if totals[best] < math.inf else retold(NO_PLAN),
        }
        for option, total in totals.items():
            row[bracketed(option, found.scales.currency)] = total if total < math.inf else math.nan
        rows.append(row)
    return table_of(rows)
