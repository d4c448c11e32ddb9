"""A comparison in sentences. All of it is plain text, not yet escaped."""

import math
from collections import defaultdict
from dataclasses import fields, replace

from plrp_core.compare.options import Comparison
from plrp_core.compare.payback import Scales, weekly_cost
from plrp_core.compare.sharing import site_of
from plrp_core.model.patterns import list_days
from plrp_core.model.places import Depot
from plrp_core.model.plan import Plan
from plrp_core.model.scenario import Scenario
from plrp_core.views.setting_fields import FIELDS
from plrp_core.views.wording import WEEKS_A_YEAR, count, listed, money, number, place_name

LONGEST_YEARS = 100
"""A payback later than this is of no use to anyone."""


def span(weeks: float) -> str:
    """Such as "26 weeks" or "3.4 years"."""
    if weeks < WEEKS_A_YEAR:
        return count(round(weeks, 1) or weeks, "week")
    return count(round(weeks / WEEKS_A_YEAR, 1), "year")


def two_digits(value: float) -> float:
    """For an estimate, which can bear no more."""
    return float(f"{value:.2g}")


def quoted(name: str) -> str:
    return f"“{name}”"


def short_name(depot: Depot) -> str:
    return depot.name.strip() or depot.id


def depot_names(plan: Plan, most: int = 4) -> str:
    depots = map(plan.scenario.depot_by_id.__getitem__, plan.open_depots)
    return listed(list(map(short_name, depots)), most)


def finding(scales: Scales) -> str:
    """Which option is cheapest over the horizon, and from or until when, in one sentence."""
    if not scales.ranking:
        return "No option has a plan."
    best, over = scales.ranking[0], f"Over {span(scales.weeks)},"
    total = money(scales.totals[best])
    if len(scales.ranking) == 1:
        return f"{over} {quoted(best)} costs {total}; no other option has a plan to compare."
    if len(leaders := scales.leaders) > 1:
        names = listed(list(map(quoted, leaders)))
        apart = round(scales.totals[leaders[-1]] - scales.totals[best], 2)
        why = ": they differ by less than the search’s noise" if apart and scales.noise else ""
        return f"{over} {names} tie as the cheapest, at about {total}{why}."
    second = scales.ranking[1]
    lead = money(scales.totals[second] - scales.totals[best])
    return (
        f"{over} {quoted(best)} is the cheapest option, {lead} below {quoted(second)}"
        f"{_reign(scales, best)}."
    )


def _reign(scales: Scales, best: str) -> str:
    crossings = [each for name in scales.ranking if (each := scales.crossing(best, name))]
    won = [crossing for crossing in crossings if crossing.overtaking == best]
    lost = [
        crossing
        for crossing in crossings
        if crossing.overtaken == best and crossing.weeks <= LONGEST_YEARS * WEEKS_A_YEAR
    ]
    since = f"from {_when(max(won).weeks)}" if won else "from the start"
    if not lost:
        return f"; it leads {since}"
    end = min(lost)
    return f"; it leads {since} until {quoted(end.overtaking)} overtakes it in {_when(end.weeks)}"


def _when(weeks: float) -> str:
    return f"year {math.floor(weeks / WEEKS_A_YEAR) + 1}"


def difference(scales: Scales, name: str, base: str) -> str:
    """The option's total against the baseline's, and when one pays back against the other."""
    gap, over = scales.totals[name] - scales.totals[base], f"over {span(scales.weeks)}"
    if scales.tied(name, base):
        apart = f": they are {money(abs(gap))} apart" if round(gap, 2) else ""
        noise = ", which is within the search’s noise" if apart and scales.noise else ""
        verdict = f"{quoted(name)} and {quoted(base)} tie {over}{apart}{noise}."
    else:
        side = "more" if gap > 0 else "less"
        verdict = f"{quoted(name)} costs {money(abs(gap))} {side} than {quoted(base)} {over}."
    crossing = scales.crossing(name, base)
    if crossing is None:
        return verdict
    early, late = scales.plans[crossing.overtaken], scales.plans[crossing.overtaking]
    subject = "It" if crossing.overtaking == name else quoted(base)
    return (
        f"{verdict} {subject} costs "
        f"{money(late.cost.opening - early.cost.opening)} more to open and "
        f"{money(weekly_cost(early) - weekly_cost(late))} a week less to run, so it breaks even "
        f"after {span(crossing.weeks)}."
    )


def caveats(scales: Scales) -> list[str]:
    """What a reader must know to trust the ranking."""
    comparison = scales.comparison
    unlike = defaultdict(list)
    for name in scales.plans:
        if changes := differences(comparison, name):
            unlike["; ".join(changes)].append(quoted(name))
    notes = [
        f"{listed(names)} had other inputs than the baseline: {changes}."
        for changes, names in unlike.items()
    ]
    return [*notes, *_effort(comparison), *_end_of_sweep(scales)]


def noise_note(scales: Scales) -> str:
    if scales.noise is None:
        return "No option was solved from two seeds, so the search’s noise is not measured."
    if scales.noise < 1e-9:
        return "Every seed reached the same cost, so only equal costs are ties."
    best = scales.ranking[0]
    margin = max(scales.margin(best, name) for name in scales.ranking[:2])
    return (
        f"Results vary between seeds by {100 * scales.noise:.2g}% of the running cost, so a "
        f"difference under about {money(two_digits(margin))} over {span(scales.weeks)} is a tie."
    )


def differences(comparison: Comparison, name: str) -> list[str]:
    """How the option's scenario differs from the baseline's, apart from which depots are open."""
    return changes_between(comparison[comparison.base or name].scenario, comparison[name].scenario)


def changes_between(base: Scenario, own: Scenario) -> list[str]:
    changes = [
        _changed_setting(base, own, field.name)
        for field in fields(own.settings)
        if getattr(own.settings, field.name) != getattr(base.settings, field.name)
    ]
    if own.customers != base.customers:
        changes += _changed_customers(base, own)
    if own.travel.description != base.travel.description:
        changes.append(f"distances are by {own.travel.description}")
    altered = [
        place_name(depot)
        for depot in own.depots
        if (twin := base.depot_by_id.get(depot.id)) and site_of(twin) != site_of(depot)
    ]
    return changes + ([f"other figures or position for {listed(altered)}"] if altered else [])


def _changed_setting(base: Scenario, own: Scenario, name: str) -> str:
    """Such as "Driving cost (USD a km) is 2, not 1", in the words of the setting's box."""
    if name == "working_days":
        now, before = (list_days(each.settings.working_days, each.horizon) for each in (own, base))
        return f"working days are {now}, not {before}"
    values = (getattr(each.settings, name) for each in (own, base))
    now, before = ("unset" if value is None else number(value) for value in values)
    return f"{FIELDS[name].title} is {now}, not {before}"


def _changed_customers(base: Scenario, own: Scenario) -> list[str]:
    before, after = base.customer_by_id, own.customer_by_id
    counts = {
        "added": len(after.keys() - before),
        "removed": len(before.keys() - after),
        "changed": sum(before[key] != after[key] for key in before.keys() & after),
    }
    return [f"{count(many, 'customer')} {how}" for how, many in counts.items() if many]


def _effort(comparison: Comparison) -> list[str]:
    options = [comparison[name] for name in comparison.solved]
    notes = []
    if stopped := [quoted(name) for name, plan in comparison.solved.items() if plan.run.stopped]:
        notes.append(f"The search was cut short for {listed(stopped)}, which may cost less.")
    if len(options) < 2:
        return notes
    if kept := [quoted(option.name) for option in options if option.budget is None]:
        notes.append(f"{listed(kept)} came from a search outside this comparison.")
    if len({replace(option.budget, seed=0) for option in options if option.budget}) > 1:
        notes.append("The options were not all given the same search effort.")
    return notes


def _end_of_sweep(scales: Scales) -> list[str]:
    for last in scales.comparison.sweep[-1:]:
        more = (last.depot_count or 0) < len(last.scenario.usable_depots)
        if more and [last.name] == scales.ranking[:1]:
            return [f"The sweep ends at {quoted(last.name)}; still more depots may cost less."]
    return []
