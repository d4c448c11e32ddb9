"""Saying where waste is unloaded: at the depots, or at one landfill or plant."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from plrp_core.edit import places
from plrp_core.edit.sites import sites_worth_proposing
from plrp_core.errors import InputError
from plrp_core.io.importer.positions.middle import NEAR_KM, km_between, on_earth
from plrp_core.io.importer.positions.points import parse_point
from plrp_core.io.propose import propose_depots
from plrp_core.language.phrases import quoted
from plrp_core.model.places import Depot, DepotStatus, Role
from plrp_core.model.scenario import Scenario
from plrp_core.travel.interface import Point

AS_TIP: dict[str, Any] = {
    "role": Role.TIP,
    "status": DepotStatus.OPEN,
    "opening_cost": 0.0,
    "weekly_cost": 0.0,
}
"""It exists already, and costs the same whatever the plan."""
AS_GARAGE: dict[str, Any] = {"role": Role.GARAGE}


@dataclass(frozen=True)
class Unloading:
    """What the user has said, and what that replaced, so that it can be said otherwise."""

    with_roles: frozenset[str] = frozenset()
    """The ids of the sites whose table states their role, which they keep."""
    tip: str | None = None
    placed: bool = False
    """Whether the tip is a new site."""
    replaced: Mapping[str, Depot] = field(default_factory=dict)

    def tip_in(self, scenario: Scenario) -> Depot | None:
        """As later edits have left it."""
        return next((site for site in tips(scenario) if site.id == self.tip), None)

    def at_site(self, scenario: Scenario, depot: str) -> tuple[Scenario, "Unloading"]:
        if depot not in scenario.depot_by_id:
            raise InputError("There is no depot with the id {depot!r}.", depot=depot)
        if self.placed and depot == self.tip:
            return scenario, self
        return self._at(self._taken_back(scenario), depot, placed=False)

    def at_point(self, scenario: Scenario, point: Point) -> tuple[Scenario, "Unloading"]:
        """A tip that was placed before moves there."""
        if self.placed and (tip := self.tip_in(scenario)):
            return places.move(scenario, places.Ref("depot", tip.id), point), self
        scenario = places.add(self._taken_back(scenario), "depot", point)
        return self._at(scenario, scenario.depots[-1].id, placed=True)

    def at_depots(self, scenario: Scenario) -> tuple[Scenario, "Unloading"]:
        """Any other tips are ruled out, and garages take waste."""

        def as_depot(site: Depot) -> Depot:
            if site.role is Role.TIP:
                return replace(site, status=DepotStatus.CLOSED)
            return replace(site, role=Role.BOTH)

        sites = map(as_depot, self._taken_back(scenario).depots)
        return places.with_places(scenario, "depot", sites), Unloading(self.with_roles)

    def repeated_on(self, scenario: Scenario, tip: Depot | None) -> tuple[Scenario, "Unloading"]:
        """For another list of sites, which the tip joins unless one of them stands there."""
        if tip is None:
            return scenario, self
        if there := [site.id for site in scenario.depots if site.point == tip.point]:
            return self._at(scenario, tip.id if tip.id in there else there[0], placed=False)
        if tip.id in scenario.depot_by_id:
            tip = replace(tip, id=next(places.free_ids(scenario, "depot")))
        scenario = places.with_places(scenario, "depot", (*scenario.depots, tip))
        return self._at(scenario, tip.id, placed=True)

    def proposing(self, scenario: Scenario, count: int) -> tuple[Scenario, "Unloading"]:
        """More sites, which are garages once there is a tip."""
        more = propose_depots(scenario, count)
        if self.tip_in(scenario) is None:
            return more, self
        return self._changing(more, more.depot_by_id.keys() - scenario.depot_by_id.keys())

    def _at(self, scenario: Scenario, id_: str, *, placed: bool) -> tuple[Scenario, "Unloading"]:
        unstated = {site.id for site in scenario.depots if site.role is Role.BOTH} - self.with_roles
        fresh = Unloading(self.with_roles, id_, placed)
        scenario, said = fresh._changing(scenario, {id_, *unstated})
        if scenario.garages:
            return scenario, said
        return said.proposing(scenario, sites_worth_proposing(scenario))

    def _changing(self, scenario: Scenario, ids: Collection[str]) -> tuple[Scenario, "Unloading"]:
        sites = (replace(s, **self._part(s)) if s.id in ids else s for s in scenario.depots)
        replaced = {**self.replaced, **{id_: scenario.depot_by_id[id_] for id_ in ids}}
        return places.with_places(scenario, "depot", sites), replace(self, replaced=replaced)

    def _part(self, site: Depot) -> dict[str, Any]:
        return AS_TIP if site.id == self.tip else AS_GARAGE

    def _taken_back(self, scenario: Scenario) -> Scenario:
        """Whatever was edited since stays."""

        def as_before(site: Depot) -> Depot:
            before = self.replaced.get(site.id, site)
            names = [name for name, set_ in self._part(site).items() if getattr(site, name) == set_]
            return replace(site, **{name: getattr(before, name) for name in names})

        gone = self.tip_in(scenario) if self.placed else None
        sites = (as_before(site) for site in scenario.depots if site is not gone)
        return places.with_places(scenario, "depot", sites)


def tips(scenario: Scenario) -> list[Depot]:
    return [site for site in scenario.usable_depots if site.role is Role.TIP]


def pasted_point(scenario: Scenario, text: str) -> Point:
    """A far-off one has most likely lost a sign, or has its longitude first."""
    try:
        point = parse_point(text.strip())
    except InputError:
        point = None
    if point is None or not on_earth(point):
        raise InputError(
            "The coordinates {text} are not a latitude and a longitude, as in -33.44, -70.65.",
            text=quoted(text),
        )
    km = km_between(point, places.nearest_customer(scenario, point).point)
    if km > NEAR_KM:
        raise InputError(
            "The coordinates {text} are {km:,.0f} km from the nearest customer. Give the "
            "latitude first, or click the map.",
            text=quoted(text),
            km=km,
        )
    return point
