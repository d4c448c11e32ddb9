"""Undo and redo of the edits to a scenario's places. Settings and roads stay as they are."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from plrp_core.model.places import Customer, Depot
from plrp_core.model.scenario import Scenario

MOST_STEPS = 100


class Step(NamedTuple):
    what: str
    """The edit that led here, such as "move Depot 3"."""
    customers: tuple[Customer, ...]
    depots: tuple[Depot, ...]


@dataclass(frozen=True)
class History:
    steps: tuple[Step, ...]
    position: int = 0

    @classmethod
    def starting_at(cls, scenario: Scenario) -> "History":
        return cls((Step("", scenario.customers, scenario.depots),))

    @property
    def now(self) -> Step:
        return self.steps[self.position]

    @property
    def to_undo(self) -> str | None:
        return self.now.what if self.position else None

    @property
    def to_redo(self) -> str | None:
        return next((step.what for step in self.steps[self.position + 1 :]), None)

    def is_at(self, scenario: Scenario) -> bool:
        return (self.now.customers, self.now.depots) == (scenario.customers, scenario.depots)

    def after(self, what: str, scenario: Scenario) -> "History":
        """With one more step, in place of any that were undone."""
        if self.is_at(scenario):
            return self
        done = self.steps[: self.position + 1][-MOST_STEPS:]
        return History((*done, Step(what, scenario.customers, scenario.depots)), len(done))

    def moved(self, steps: int) -> "History":
        """Back for a negative number and forward for a positive one, as far as there are steps."""
        return replace(self, position=min(max(self.position + steps, 0), len(self.steps) - 1))

    def applied_to(self, scenario: Scenario) -> Scenario:
        return replace(scenario, customers=self.now.customers, depots=self.now.depots)
