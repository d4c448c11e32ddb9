"""Maps on which the depot sites are the subject: to mark them, or to see what a swap would cost."""

import math
from collections.abc import Mapping, Sequence

import folium
from plotly.colors import sample_colorscale

from plrp_core.language import english, retold, tr
from plrp_core.model.places import Depot
from plrp_core.model.plan import Plan
from plrp_core.model.scenario import Scenario
from plrp_core.studies.compare.payback import Scales
from plrp_core.studies.compare.runners_up import RunnerUp
from plrp_core.views.maps.drawing import MOST_CUSTOMERS, Drawing
from plrp_core.views.maps.features import Feature, rounded
from plrp_core.views.maps.layers import as_group
from plrp_core.views.maps.legend import Key
from plrp_core.views.text.comparison_tables import extra_cost, signed
from plrp_core.views.text.details import site_details
from plrp_core.views.text.wording import STATUS_NAMES, place_name, short_name, significant

COST_SCALE = ("#1668b8", "#8cc6ea", "#f7e9a8", "#f0a04b", "#b8431f")
"""From the cheapest swap to the dearest."""
MOST_LABELS = 30
LABELLED_RUNNERS = 5

_BASES = {
    "solved": english("Solved with a full search"),
    "screened": english("Screened: an estimate, without a search"),
}


def marking_layer(scenario: Scenario) -> folium.FeatureGroup:
    """Each site as it is marked, for a click to change."""
    few = len(scenario.depots) <= MOST_LABELS
    sites = [
        _site(
            depot,
            depot.status,
            site_details(scenario, depot),
            label=short_name(depot) if few or depot.status == "open" else "",
        )
        for depot in scenario.depots
    ]
    return as_group(
        _drawing(scenario, sites, {s: retold(name) for s, name in STATUS_NAMES.items()})
    )


def runner_up_layer(
    plan: Plan, leaving: str, runners: Sequence[RunnerUp], scales: Scales
) -> folium.FeatureGroup:
    """The other sites, coloured by what using each in place of `leaving` adds to the cost."""
    scenario, weeks, currency = plan.scenario, scales.paid_weeks, scales.currency
    ranked = sorted(runners, key=lambda runner: runner.extra(weeks))
    extras = [extra for runner in ranked if math.isfinite(extra := runner.extra(weeks))]
    sites = []
    for rank, runner in enumerate(ranked):
        if runner.basis == "no plan":
            sites.append(
                _site(runner.site, "closed", [place_name(runner.site), retold(runner.reason)])
            )
            continue
        share = (runner.extra(weeks) - extras[0]) / (extras[-1] - extras[0] or 1)
        cost = extra_cost(runner, weeks)
        text = [
            place_name(runner.site),
            tr("Using it instead: {cost} {currency}", cost=cost, currency=currency),
            retold(_BASES[runner.basis]),
        ]
        named = rank < LABELLED_RUNNERS or runner.basis == "solved"
        label = short_name(runner.site) if named or len(ranked) <= MOST_LABELS else ""
        colour = sample_colorscale(list(COST_SCALE), [share])[0]
        sites.append(_site(runner.site, runner.basis, text, label=label, colour=colour))
    for depot in map(scenario.depot_by_id.__getitem__, plan.open_depots):
        look, state = (
            ("leaving", tr("To be replaced")) if depot.id == leaving else ("open", tr("Stays open"))
        )
        sites.append(_site(depot, look, [place_name(depot), state], label=short_name(depot)))
    keys = {"leaving": tr("To be replaced"), "open": tr("Stays open"), "solved": tr("Solved")}
    keys |= {"screened": tr("Only screened"), "closed": tr("No plan")}
    looks = {site["look"] for site in sites}
    drawing = _drawing(scenario, sites, {look: keys[look] for look in keys if look in looks})
    if extras:
        drawing.scale = {
            "label": tr("Extra cost ({currency})", currency=currency),
            "colours": COST_SCALE,
            "ends": [signed(significant(extra, 2)) for extra in (extras[0], extras[-1])],
        }
    return as_group(drawing)


def _site(depot: Depot, look: str, text: Sequence[str], **more: str) -> Feature:
    """`look` is a class of assets/sites.css, less its "plrp-site-"."""
    return {"at": rounded(depot.point), "id": depot.id, "look": look, "text": text, **more}


def _drawing(scenario: Scenario, sites: list[Feature], labels: Mapping[str, str]) -> Drawing:
    """The sites over faint dots for the customers. `labels` explains the sites' looks."""
    step = math.ceil(len(scenario.customers) / MOST_CUSTOMERS)
    dots = [{"at": rounded(customer.point)} for customer in scenario.customers[::step]]
    dot = tr("Customer") if step == 1 else tr("One customer in {step}", step=step)
    keys = [Key(f"site-{look}", label) for look, label in {"dot": dot, **labels}.items()]
    return Drawing(layers={"dot": dots, "site": sites}, legend={"": keys}, full_legend=True)
