"""A visitor's answers about their service. Each is an edit, and so can be undone."""

from dataclasses import dataclass, replace
from typing import Any

from dashboard.edit_page.state import Editor
from dashboard.state.workspace import Workspace
from plrp_core.edit.settings import unstating
from plrp_core.edit.sites import with_sites_to_match
from plrp_core.edit.unloading import Unloading, pasted_point, tips
from plrp_core.language import english
from plrp_core.model.scenario import Scenario
from plrp_core.model.settings import Settings
from plrp_core.views.maps.sketch import Gesture


@dataclass
class ServiceState:
    seeks_tip: bool = False
    """Whether a landfill or plant is the answer, and has yet to be named."""


def is_offered(scenario: Scenario) -> bool:
    """A benchmark has no tonnes or days, and a plane no real service."""
    return scenario.geographic and not scenario.is_benchmark


class Service:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace, self.editor = workspace, Editor(workspace)
        self.state = workspace.part(ServiceState)

    @property
    def scenario(self) -> Scenario:
        return self.editor.scenario

    @property
    def at_tip(self) -> bool:
        return self.state.seeks_tip or bool(tips(self.scenario))

    def set_amount(self, waste: str, **figures: float | None) -> None:
        said = self.editor.said
        if (before := said.amounts.in_force(self.scenario).get(waste)) is None:
            return  # An edit in the same run has removed the waste.
        scenario, amounts = said.amounts.stating(self.scenario, waste, before._replace(**figures))
        scenario = with_sites_to_match(self.scenario, scenario)
        self.editor.commit(
            english("the change to the amounts"), scenario, replace(said, amounts=amounts)
        )

    def set_figure(self, name: str, value: Any) -> None:
        """`None` brings ours back."""
        settings = self.scenario.settings
        self.set_settings(
            unstating(settings, name) if value is None else settings.stating(**{name: value})
        )

    def set_settings(self, settings: Settings) -> None:
        scenario = replace(self.scenario, settings=settings)
        self.editor.commit(english("the change to the settings"), scenario)

    def choose_unloading(self, at_tip: bool) -> None:
        if not at_tip:
            self._unload(*self.editor.said.unloading.at_depots(self.scenario))
        self.state.seeks_tip = at_tip

    def choose_tip(self, id_: str) -> None:
        self._unload(*self.editor.said.unloading.at_site(self.scenario, id_))

    def paste_tip(self, text: str) -> None:
        if text.strip():
            point = pasted_point(self.scenario, text)
            self._unload(*self.editor.said.unloading.at_point(self.scenario, point))
            self.editor.state.frame = None  # It may lie outside the map.

    def take_gesture(self, gesture: Gesture) -> None:
        if gesture.action == "place":
            self._unload(*self.editor.said.unloading.at_point(self.scenario, gesture.points[0]))

    def _unload(self, scenario: Scenario, unloading: Unloading) -> None:
        said = replace(self.editor.said, unloading=unloading)
        self.editor.commit(english("the change to where waste is unloaded"), scenario, said)
        self.state.seeks_tip = False
