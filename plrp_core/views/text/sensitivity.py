"""Whether a choice of depots holds, in sentences and a table. It is plain text."""

import math
from typing import NamedTuple

import pandas as pd

from plrp_core.language import english, figure, joined, retold, tr, tr_n
from plrp_core.language.phrases import listed
from plrp_core.studies.compare.sensitivity import (
    GROWTHS,
    PRICE_CHANGE,
    VOLUME,
    Effect,
    Sensitivity,
)
from plrp_core.views.text.columns import table_of
from plrp_core.views.text.wording import bracketed, money, quoted, span


class Assumption(NamedTuple):
    title: str
    """For a table or a chart."""
    words: str
    """For a sentence."""


ASSUMPTIONS = {
    VOLUME: Assumption(english("Volume of waste"), english("the volume of waste")),
    "opening": Assumption(english("Cost of opening"), english("the cost of opening")),
    "driving": Assumption(english("Cost of a km"), english("the cost of a km")),
    "routes": Assumption(english("Cost of a route"), english("the cost of a route")),
    "trucks": Assumption(english("Cost of a truck"), english("the cost of a truck")),
    "crews": Assumption(english("Cost of a crew"), english("the cost of a crew")),
    "tipping": Assumption(english("Cost of a tonne"), english("the cost of a tonne")),
    "sites": Assumption(english("Sites’ weekly cost"), english("the sites’ weekly cost")),
    "co2": Assumption(english("Price of CO₂"), english("the price of CO₂")),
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
    most = tr("{assumption!u} matters most.", assumption=ASSUMPTIONS[first.assumption].words)
    return [most, turn, _least_regret(found)]


def _least_regret(found: Sensitivity) -> str:
    missed, loss = found.regrets[found.least_regret]
    values = {
        "option": quoted(found.least_regret),
        "cases": tr("the cases that it has a plan for (all but {missed})", missed=missed)
        if missed
        else tr("every case"),
    }
    if not round(loss, 2):
        return tr(
            "The option of least regret is {option}, which is the cheapest in {cases}.", **values
        )
    return tr(
        "The option of least regret is {option}, which costs at most {amount} more than the best "
        "in {cases}.",
        amount=money(loss, found.scales.currency),
        **values,
    )


def switch(effect: Effect, *, with_name: bool = False) -> str:
    """Such as "“North” if it rises by 12%"."""
    if effect.switch is None:
        return tr("no change of winner")
    change, winner = effect.switch
    amount = figure(abs(change), ",.0%")
    if abs(change) < 0.005:
        amount = tr("under 1%")
    elif effect.assumption == VOLUME:
        amount = tr("about {amount}", amount=amount)
    values = {"winner": quoted(winner), "amount": amount}
    if not with_name:
        if change >= 0:
            return tr("{winner} if it rises by {amount}", **values)
        return tr("{winner} if it falls by {amount}", **values)
    values["assumption"] = ASSUMPTIONS[effect.assumption].words
    if change >= 0:
        return tr("{winner} if {assumption} rises by {amount}", **values)
    return tr("{winner} if {assumption} falls by {amount}", **values)


def title(assumption: str) -> str:
    return retold(ASSUMPTIONS[assumption].title)


def basis(found: Sensitivity) -> str:
    """Which figures are repriced, and which solved again."""
    notes = [
        tr(
            "Prices are repriced: each plan stays as it is, with one price "
            "{price_change:.0%} lower or higher. Volumes are solved again: each option "
            "keeps its depots, and gets a new search with {growths} more waste. Totals are "
            "over {span}.",
            price_change=PRICE_CHANGE,
            growths=listed(figure(growth, ".0%") for growth in GROWTHS),
            span=span(found.scales.weeks),
        )
    ]
    if left := len(found.scales.plans) - len(found.plans):
        notes.append(
            tr_n(
                "Left out is {count:,} plan that no search made.",
                "Left out are {count:,} plans that no search made.",
                left,
                count=left,
            )
        )
    return joined(" ", notes)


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
