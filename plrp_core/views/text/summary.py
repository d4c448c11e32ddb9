"""A plan in a few figures and sentences. All of it is plain text, not yet escaped."""

from plrp_core.language import retold, tr, tr_n
from plrp_core.language.nouns import inflected
from plrp_core.language.phrases import counted, discounting, listed, number
from plrp_core.model.check import admitted_rules
from plrp_core.model.costs import sites_used, weekly_cost
from plrp_core.model.judging.assumptions import assumed_prices
from plrp_core.model.judging.measures import fleet_mix, origin
from plrp_core.model.patterns import WEEK
from plrp_core.model.plan import Plan
from plrp_core.model.scenario import Scenario, fixed_and_free
from plrp_core.model.settings import WEEKS_A_YEAR
from plrp_core.views.text.assumptions import weekly_weight
from plrp_core.views.text.basis import basis
from plrp_core.views.text.reasons import restraints
from plrp_core.views.text.trade import far_from_usual
from plrp_core.views.text.wording import (
    LEAST_IN_CUBIC_METRES,
    Headline,
    costed_span,
    cubic_metres,
    km,
    mass,
    money,
    period,
    place_name,
    price,
    share,
    short_money,
    volume,
    weight,
)


def title(plan: Plan) -> str:
    name = plan.scenario.name.strip()
    return tr("Waste collection plan") + (f": {name}" if name else "")


def scenario_headlines(scenario: Scenario) -> list[Headline]:
    pickups = scenario.pickups.values()
    litres, kg = sum(scenario.litres.values()), weekly_weight(scenario)
    many = litres >= LEAST_IN_CUBIC_METRES
    waste = cubic_metres(litres) if many else volume(litres, scenario.volume_unit)
    return [
        Headline(tr("Customers"), number(len(scenario.customers)), tr("to be served")),
        Headline(
            tr("Waste"),
            waste,
            period(scenario) + (tr(", about {weight}", weight=weight(kg)) if kg else ""),
        ),
        Headline(tr("Visits"), number(sum(pickup.visits for pickup in pickups)), period(scenario)),
        Headline(tr("Depot sites"), number(len(scenario.usable_depots)), tr("to choose from")),
    ]


def headlines(plan: Plan) -> list[Headline]:
    scenario, currency = plan.scenario, plan.scenario.settings.currency
    sites = counted(len(scenario.usable_depots), "possible site")
    return [
        Headline(
            tr("Total cost"),
            short_money(plan.cost.total, currency),
            tr("over {span}", span=costed_span(scenario)),
        ),
        Headline(
            tr("{sites} open", sites=inflected(scenario.noun()).title()),
            number(len(plan.open_depots)),
            tr("of {sites}", sites=sites),
        ),
        Headline(tr("Distance"), km(plan.distance), period(scenario)),
        Headline(tr("Routes"), number(len(plan.routes)), period(scenario)),
        Headline(tr("Trucks"), number(plan.trucks_owned.total()), tr("in the fleet")),
        Headline("CO₂", mass(plan.co2), period(scenario)),
    ]


def finding(plan: Plan) -> list[str]:
    """What to do, what it takes, what it costs and how sure that is, a sentence each."""
    scenario, cost, currency = plan.scenario, plan.cost, plan.scenario.settings.currency
    depots = [place_name(scenario.depot_by_id[depot]) for depot in plan.open_depots]
    trucks, customers = plan.trucks_owned.total(), len(scenario.customers)
    mix = f" ({fleet_mix(plan)})" if scenario.trucks else ""
    opened = counted(len(depots), scenario.noun())
    verb = tr("Today uses") if plan.run.method == "today" else tr("Open")
    return [
        tr(
            "{verb} {opened} of {possible:,} possible: {depots}.",
            verb=verb,
            opened=opened,
            possible=len(scenario.usable_depots),
            depots=listed(depots, most=5),
        ),
        tr(
            "A fleet of {trucks}{mix} serves {customers} on {routes}, driving {distance} {period}.",
            trucks=counted(trucks, "truck"),
            mix=mix,
            customers=counted(customers, "customer"),
            routes=counted(len(plan.routes), "route"),
            distance=km(plan.distance),
            period=period(scenario),
        ),
        tr(
            "Over {span} this costs {total}: {opening} to open ({share}) and {running} to "
            "run{yearly}.",
            span=costed_span(scenario),
            total=money(cost.total, currency),
            opening=money(cost.opening, currency),
            share=share(cost.opening, cost.total),
            running=money(cost.running, currency),
            yearly=_yearly(plan),
        ),
        certainty(plan),
    ]


def _yearly(plan: Plan) -> str:
    """To follow the running cost, since a budget is for a year."""
    settings = plan.scenario.settings
    if (
        settings.discount_rate
        or settings.weeks <= WEEKS_A_YEAR
        or plan.scenario.horizon != len(WEEK)
    ):
        return discounting(settings.discount_rate)
    yearly = weekly_cost(plan) * WEEKS_A_YEAR
    return tr(", which is {yearly} a year", yearly=money(yearly, settings.currency))


def certainty(plan: Plan) -> str:
    """How far the plan may be taken for the cheapest."""
    run, scenario = plan.run, plan.scenario
    if run.may_break_rules:
        return tr("{origin}, priced by the same rules as any plan.", origin=origin(plan))
    if run.status == "optimal":
        if scenario.geographic and assumed_prices(scenario):
            return tr("With the figures assumed, no plan costs less.")
        return tr("It is proven that no plan costs less.")
    if ties := restraints(plan):
        return tr("The search {restraints}, so a cheaper plan may exist.", restraints=listed(ties))
    currency, found = (
        scenario.settings.currency,
        tr("This is the cheapest plan that the search found"),
    )
    if len(scenario.depots) > len(scenario.usable_depots) and not fixed_and_free(scenario)[1]:
        found = tr("This is the cheapest plan with these sites that the search found")
    if run.compactness_cost:
        given = money(run.compactness_cost, currency)
        found = tr(
            "Compact routes make this {given} dearer than the cheapest that the search found",
            given=given,
        )
    if run.stopped:
        found += tr(" before it was stopped early")
    if run.bound is None:
        return tr("{found}; a cheaper one may exist.", found=found)
    return tr(
        "{found}; none can cost less than {floor}, so at most {saving} can be saved.",
        found=found,
        floor=price(run.bound, currency),
        saving=price(max(plan.cost.total - run.bound, 0), currency),
    )


def broken_note(plan: Plan) -> list[str]:
    """One sentence, if the plan breaks rules."""
    if not (broken := admitted_rules(plan)):
        return []
    first = "" if len(broken) == 1 else tr(", of which this is the first")
    return [
        tr(
            "These routes break {rules}{first}: {broken}",
            rules=counted(len(broken), "rule"),
            first=first,
            broken=broken[0],
        )
    ]


def caveats(plan: Plan) -> list[str]:
    """What a reader must know to trust the finding."""
    idle = idle_depots(plan)
    paid_for = [tr("The plan pays for {idle}.", idle=idle)] if idle else []
    own = [*broken_note(plan), *map(retold, plan.run.filled_in)]
    return [*own, *far_from_usual(plan), *basis(plan.scenario), *paid_for]


def idle_depots(plan: Plan) -> str:
    """Such as "Depot 3, which serves nobody"; empty if every site that is paid for is used."""
    used, scenario = sites_used(plan.routes), plan.scenario
    sites = (scenario.depot_by_id[depot] for depot in plan.open_depots if depot not in used)
    idle = [place_name(site) for site in sites if scenario.site_cost(site)]
    if not idle:
        return ""
    return tr_n(
        "{sites}, which serves nobody", "{sites}, which serve nobody", len(idle), sites=listed(idle)
    )
