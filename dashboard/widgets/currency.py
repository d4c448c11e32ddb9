"""The boxes of the currency and its rate. A currency with no known rate waits for one."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from dashboard.state.workspace import Workspace
from dashboard.widgets.basics import bound
from dashboard.widgets.number_box import number_box
from plrp_core.edit.settings import labelled, needs_rate
from plrp_core.errors import InputError
from plrp_core.language import retold, tr
from plrp_core.language.phrases import number
from plrp_core.model.currency import DOLLARS
from plrp_core.model.settings import LONGEST_CURRENCY, Settings
from plrp_core.model.validate import require_label
from plrp_core.views.text.escape import for_markdown
from plrp_core.views.text.setting_fields import FIELDS
from plrp_core.views.text.wording import bracketed, refilled

Apply = Callable[[Settings], object]
CURRENCY, RATE = FIELDS["currency"], FIELDS["exchange_rate"]


@dataclass
class Awaited:
    currency: str | None = None


def awaited(workspace: Workspace) -> str | None:
    """The currency that was typed, while it lacks a rate."""
    return workspace.part(Awaited).currency


def no_rate(currency: str) -> InputError:
    return InputError(
        "Give the exchange rate of {currency}, or another currency.", currency=currency
    )


def show_currency(workspace: Workspace, key: str, label: str, apply: Apply) -> None:
    def store(text: str) -> None:
        currency, settings = text.strip() or DOLLARS, workspace.scenario.settings
        require_label(CURRENCY.label, currency, LONGEST_CURRENCY)
        other = currency != settings.currency
        waits = other and needs_rate(settings, currency)
        if other and not waits:
            apply(settings.stating(currency=currency, exchange_rate=None))
        workspace.part(Awaited).currency = currency if waits else None

    shown = awaited(workspace) or workspace.scenario.settings.currency
    st.text_input(label, help=retold(CURRENCY.help), **bound(key, shown, store))


def show_rate(workspace: Workspace, key: str, apply: Apply) -> None:
    def store(rate: float | None) -> None:
        settings = workspace.scenario.settings
        currency = awaited(workspace) or settings.currency
        if rate is None and needs_rate(settings, currency):
            raise no_rate(currency)
        try:
            apply(settings.stating(currency=currency, exchange_rate=rate))
        except InputError as error:
            raise InputError(labelled(error.message, RATE.name, RATE.label)) from error
        workspace.part(Awaited).currency = None

    settings, waiting = workspace.scenario.settings, awaited(workspace)
    unit = refilled(RATE.unit, money=waiting or settings.currency)
    blank = tr("Needed, to convert our prices") if waiting else tr("Not converted")
    known = None if waiting else settings.dollar
    number_box(
        for_markdown(bracketed(RATE.label, unit)),
        value=None,
        step=float(RATE.step),
        format="%.12g",
        placeholder=tr("{figure}, assumed", figure=number(known)) if known else blank,
        help=retold(RATE.help),
        **bound(key, None if waiting else settings.exchange_rate, store),
    )
