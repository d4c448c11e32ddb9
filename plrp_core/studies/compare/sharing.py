"""Letting each option take over another's routes, where they suit it and cost less.

Routes that keep the rules with some depots still keep them when more are open. So an option never
needs to show a higher running cost than one that opens only some of its depots.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import fields, replace
from operator import attrgetter

from plrp_core.effort import Level
from plrp_core.model.costs import Trip, build_plan, sites_used, trips_of
from plrp_core.model.places import Depot, DepotStatus
from plrp_core.model.plan import Plan, Run
from plrp_core.model.scenario import Scenario, counted_sites, with_only
from plrp_core.solve import checked
from plrp_core.studies.compare.options import Comparison, Option, marked

site_of = attrgetter(*(field.name for field in fields(Depot) if field.name != "status"))
"""All that a depot is, apart from how it is marked."""


def problem(scenario: Scenario) -> tuple[object, ...]:
    """Equal for scenarios that differ at most in name and in how their depots are marked."""
    sites = list(map(site_of, scenario.depots))
    travel = scenario.calendar.length, scenario.rounding, scenario.roads
    return scenario.settings, travel, scenario.customers, sites, scenario.trucks, scenario.wastes


def families(options: Iterable[Option]) -> list[list[Option]]:
    """The options, grouped by their problem."""
    problems: list[tuple[object, ...]] = []
    groups = defaultdict(list)
    for option in options:
        if (key := problem(option.scenario)) not in problems:
            problems.append(key)
        groups[problems.index(key)].append(option)
    return list(groups.values())


def plan_for(option: Option, depots: Collection[str], trips: Iterable[Trip], run: Run) -> Plan:
    """In a sweep the chosen depots are marked open, so that an idle one is still paid for."""
    scenario = with_only(option.scenario, depots) if option.is_swept else option.scenario
    return checked(build_plan(scenario, trips, run))


def restated(plan: Plan, scenario: Scenario) -> Plan:
    """The plan as one of `scenario`, if that is its problem and allows its depots, or as it is."""
    usable = {depot.id for depot in scenario.usable_depots}
    if problem(scenario) != problem(plan.scenario) or not usable.issuperset(plan.open_depots):
        return plan
    held = tuple(dict.fromkeys((*plan.run.held, Level.DEPOTS.value)))
    held = plan.run.held if plan.scenario.depots == scenario.depots else held
    run = replace(plan.run, status="feasible", bound=None, held=held)
    same = build_plan(scenario, trips_of(plan), run)
    return same if same.open_depots == plan.open_depots else plan


def best_for(option: Option, own: Plan | None, donors: Sequence[Plan]) -> Plan | None:
    """The option's own plan, unless the routes of a donor of the same problem are cheaper.

    Today's routes, and those changed by hand, neither lend nor borrow.
    """
    if own and own.run.may_break_rules:
        return own
    scenario = option.scenario
    fixed = set(marked(scenario, DepotStatus.OPEN))
    prices = {depot.id: scenario.site_cost(depot) for depot in scenario.usable_depots}
    cheapest_first = sorted(
        (s.id for s in counted_sites(scenario, option.counted)), key=prices.__getitem__
    )
    least, best = own.cost.total if own else math.inf, None
    for donor in (donor for donor in donors if not donor.run.may_break_rules):
        depots = fixed | sites_used(donor.routes)
        lacking = (option.depot_count or 0) - option.count_among(depots) if option.is_swept else 0
        if lacking < 0 or not depots <= prices.keys():
            continue
        if lacking:
            depots.update([depot for depot in cheapest_first if depot not in depots][:lacking])
        total = math.fsum(map(prices.__getitem__, depots)) + donor.cost.running - donor.cost.sites
        if total < least and not math.isclose(total, least, rel_tol=1e-12):
            least, best = total, (donor, depots)
    if best is None:
        return own
    donor, depots = best
    run = replace((own or donor).run, status="feasible", bound=None, history=())
    run = replace(run, compactness_cost=donor.run.compactness_cost)
    return plan_for(option, depots, trips_of(donor), run)


def shared(comparison: Comparison) -> Comparison:
    """The comparison with each solved option on the cheapest routes that any option has for it."""
    improved: list[Option] = []
    for family in families(o for o in comparison.options if o.name in comparison.solved):
        donors = [comparison.solved[option.name] for option in family]
        improved += (replace(o, plan=best_for(o, o.plan, donors)) for o in family)
    return comparison.with_options(improved).with_idle_sites_named()
