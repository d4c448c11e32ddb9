"""What decided a plan's number of sites and of trucks, and whose figure that is. Plain text."""

from plrp_core.language import english, joined, retold, tr
from plrp_core.language.phrases import counted
from plrp_core.model.judging.assumptions import Origin, origin_of
from plrp_core.model.judging.deciders import fleet_limit, site_limit
from plrp_core.model.judging.measures import time_spent
from plrp_core.model.plan import Plan
from plrp_core.model.scenario import fixed_and_free
from plrp_core.views.text.basis import marked
from plrp_core.views.text.wording import costed_span, money, price, share

LIMITS = {
    "depot_capacity": english("the capacity of the sites"),
    "trucks_per_depot": english("the limit on a depot’s trucks"),
    "shift_hours": english("the length of the shift"),
    "trips_per_truck": english("the limit on a truck’s trips"),
    "range_km": english("the trucks’ range"),
    "litres_a_day": english("the limit on a truck’s litres a day"),
    "stops_a_day": english("the limit on a truck’s stops a day"),
}
HELD = {
    "routes": english("kept the routes"),
    "days": english("kept the days"),
    "depots": english("kept the sites"),
}


def restraints(plan: Plan) -> list[str]:
    """What kept the search from being free, as words that follow "The search"."""
    found = [retold(HELD[level]) for level in plan.run.held if level in HELD]
    if plan.locked:
        found.append(tr("left {routes} locked", routes=counted(len(plan.locked), "route")))
    if plan.run.change_cost:
        each = price(plan.run.change_cost, plan.scenario.settings.currency)
        found.append(tr("counted {price} for each customer that it changed", price=each))
    return found


def reasons(plan: Plan) -> list[str]:
    """None for routes that no search chose."""
    return [] if plan.run.may_break_rules else [why_these_sites(plan), why_this_fleet(plan)]


def why_these_sites(plan: Plan) -> str:
    scenario = plan.scenario
    if "depots" in plan.run.held or not fixed_and_free(scenario)[1]:
        return tr("The sites were fixed beforehand, so the search did not choose their number.")
    if (limit := site_limit(plan)) is None:
        return _price_of_a_site(plan)
    named = marked(LIMITS[limit.setting], origin_of(scenario, limit.setting))
    fewest = counted(plan.fewest_depots, scenario.noun())
    if len(plan.open_depots) > plan.fewest_depots:
        floor = tr("At least {sites} are needed for {limit}.", sites=fewest, limit=named)
        return joined(" ", (floor, _price_of_a_site(plan)))
    if limit.proven:
        return tr(
            "The number of sites is set by {limit}: it is proven that no plan opens fewer than "
            "{sites}.",
            limit=named,
            sites=fewest,
        )
    return tr(
        "The number of sites is set by {limit}: with the figures assumed, fewer than {sites} "
        "cannot do the work.",
        limit=named,
        sites=fewest,
    )


def _price_of_a_site(plan: Plan) -> str:
    scenario = plan.scenario
    unused = [site for site in fixed_and_free(scenario)[1] if site.id not in plan.open_depots]
    if not unused:
        return tr("Every site on offer is open, so their number is set by the list of sites.")
    site = min(unused, key=scenario.site_cost)
    names = ["opening_cost", *(["weekly_cost"] if scenario.weekly_cost(site) else [])]
    cost = tr(
        "{price} over {span}",
        price=money(scenario.site_cost(site), scenario.settings.currency),
        span=costed_span(scenario),
    )
    return tr(
        "The number of sites is set by their price: one more would cost at least {price}, and "
        "the search found none that saves more.",
        price=marked(cost, origin_of(scenario, *names, sites=[site])),
    )


def why_this_fleet(plan: Plan) -> str:
    scenario = plan.scenario
    if max(plan.trucks_owned.values(), default=1) == 1:
        if plan.trucks_owned.total() == 1:
            return tr("One truck does all the work.")
        if scenario.trucks:
            return tr("No site has more than one truck of a kind.")
        return tr("Each stream needs a truck of its own, and no site has more than that.")
    if not any(kind.truck_cost for kind in scenario.kinds) or not (limit := fleet_limit(plan)):
        return tr(
            "Nothing keeps the fleet small, as a truck costs {price}.",
            price=marked(money(0, scenario.settings.currency), origin_of(scenario, "truck_cost")),
        )
    in_table = not hasattr(scenario.settings, limit.name)
    origin = Origin.GIVEN if in_table else origin_of(scenario, limit.name)
    found = tr(
        "The fleet is set by {limit}: on their busiest days the trucks use {share} of it.",
        limit=marked(LIMITS[limit.name], origin),
        share=share(round(limit.used, 2), 1),
    )
    return joined(" ", (found, _where_time_goes(plan))) if limit.name == "shift_hours" else found


def _where_time_goes(plan: Plan) -> str:
    spent = time_spent(plan)
    driving, at_stops, unloading = (share(round(part / sum(spent), 2), 1) for part in spent)
    return tr(
        "Of their work, {driving} is driving, {at_stops} is at stops and {unloading} is unloading.",
        driving=driving,
        at_stops=at_stops,
        unloading=unloading,
    )
