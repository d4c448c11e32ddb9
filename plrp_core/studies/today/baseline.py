"""Today's routes among the options of a comparison."""

import threading
from collections.abc import Callable

from plrp_core.effort import Progress
from plrp_core.errors import InputError
from plrp_core.language import english
from plrp_core.model.plan import Plan
from plrp_core.model.scenario import Scenario
from plrp_core.studies.compare.options import Comparison, Option, kept, unused_name
from plrp_core.studies.today.pricing import today
from plrp_core.studies.today.rounds import has_today
from plrp_core.studies.today.savings import Savings, Step

TODAY = english("Today")


def with_today(comparison: Comparison, plan: Plan) -> Comparison:
    """As its first option, and so its baseline unless it names another."""
    option = kept(unused_name(TODAY, comparison.names), plan)
    *others, added = comparison.with_options([option]).options
    return Comparison((added, *others), comparison.baseline)


def is_today(option: Option) -> bool:
    """By how it was made, whatever it is called. One that failed was never searched for."""
    if option.plan is None:
        return option.budget is None and has_today(option.scenario)
    return option.plan.run.method == "today"


def searchable(comparison: Comparison) -> list[Option]:
    """The options that may be solved again. Today's routes, and those made by hand, are given."""
    others = (option for option in comparison.options if not is_today(option))
    return [option for option in others if not (option.plan and option.plan.run.may_break_rules)]


def today_option(
    name: str,
    scenario: Scenario,
    on_progress: Callable[[Progress], object],
    cancel: threading.Event,
) -> Option:
    """If today cannot be priced it says why, and hinders no other option."""
    try:
        return kept(name, today(scenario, on_progress=on_progress, cancel=cancel))
    except InputError as error:
        return Option(name=name, scenario=scenario, reason=error.message)


def as_comparison(savings: Savings) -> Comparison:
    """With an option for each step, which is how the steps are kept in a file."""
    scenario = savings.scenario
    steps = (
        kept(step.name, step.plan)
        if step.plan
        else Option(name=step.name, scenario=scenario, reason=step.reason)
        for step in savings.steps
    )
    return with_today(Comparison(tuple(steps)), savings.today)


def as_savings(comparison: Comparison) -> Savings:
    """The inverse of `as_comparison`."""
    if not comparison.options or (first := comparison.options[0].plan) is None:
        raise InputError("The steps of a saving do not begin with today's routes.")
    steps = (Step(each.name, each.plan, reason=each.reason) for each in comparison.options[1:])
    return Savings.of(first, steps, comparison.options[-1].scenario.settings.reserve)
