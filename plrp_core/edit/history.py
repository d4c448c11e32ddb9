"""Undo and redo of the edits to a scenario: its places, and whatever else an edit changed."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple

from plrp_core.edit.amounts import Amounts
from plrp_core.edit.settings import changed_alike
from plrp_core.edit.unloading import Unloading
from plrp_core.model.places import Customer, Depot
from plrp_core.model.scenario import Scenario
from plrp_core.model.settings import Settings

MOST_STEPS = 100
_OTHER_PARTS = {part.name for part in fields(Scenario)} - {"name", "customers", "depots", "weighed"}


@dataclass(frozen=True)
class Said:
    """What the user has said of all the places at once. They hold only its outcome."""

    amounts: Amounts = field(default_factory=Amounts)
    unloading: Unloading = field(default_factory=Unloading)


class Step(NamedTuple):
    what: str
    """The edit that led here, such as "moving depot 3"."""
    customers: tuple[Customer, ...]
    depots: tuple[Depot, ...]
    weighed: tuple[str, ...]
    said: Said
    others: tuple[Mapping[str, Any], Mapping[str, Any]] = ({}, {})
    """The scenario's other fields that the edit changed, before and after."""

    @classmethod
    def to(cls, what: str, scenario: Scenario, said: Said) -> "Step":
        return cls(what, scenario.customers, scenario.depots, scenario.weighed, said)


@dataclass(frozen=True)
class History:
    steps: tuple[Step, ...]
    position: int = 0

    @classmethod
    def starting_at(cls, scenario: Scenario, said: Said | None = None) -> "History":
        return cls((Step.to("", scenario, said or Said()),))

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
        now = self.now
        own = now.customers, now.depots, now.weighed
        return own == (scenario.customers, scenario.depots, scenario.weighed)

    def after(self, what: str, scenario: Scenario, before: Scenario | None = None) -> "History":
        """With one more step, in place of any that were undone.

        `before` is the scenario that the edit started from.
        """
        step = Step.to(what, scenario, self.now.said)
        if before is not None and (parts := _changed(before, scenario)):
            old, new = (
                {part: getattr(each, part) for part in parts} for each in (before, scenario)
            )
            step = step._replace(others=(old, new))
        elif self.is_at(scenario):
            return self
        done = self.steps[: self.position + 1][-MOST_STEPS:]
        return History((*done, step), len(done))

    def saying(self, said: Said) -> "History":
        """With this as what the present places rest on."""
        steps = list(self.steps)
        steps[self.position] = self.now._replace(said=said)
        return replace(self, steps=tuple(steps))

    def moved(self, steps: int) -> "History":
        """Back for a negative number and forward for a positive one, as far as there are steps."""
        return replace(self, position=min(max(self.position + steps, 0), len(self.steps) - 1))

    def applied_to(self, scenario: Scenario, origin: "History") -> Scenario:
        """`origin` is the history that this one was `moved` from."""
        now, here, there = self.now, self.position + 1, origin.position + 1
        undone = [step.others[::-1] for step in self.steps[here:there][::-1]]
        redone = [step.others for step in self.steps[there:here]]
        parts: dict[str, Any] = {"settings": scenario.settings}
        for before, after in (*undone, *redone):
            settings = parts["settings"]
            parts |= after
            if "settings" in after and not _is_same(settings, before["settings"]):
                parts["settings"] = changed_alike(settings, before["settings"], after["settings"])
        parts |= {"customers": now.customers, "depots": now.depots, "weighed": now.weighed}
        return replace(scenario, **parts)


def _changed(before: Scenario, after: Scenario) -> set[str]:
    parts = {part for part in _OTHER_PARTS if getattr(before, part) != getattr(after, part)}
    return parts if _is_same(before.settings, after.settings) else parts | {"settings"}


def _is_same(one: Settings, other: Settings) -> bool:
    return one == other and one.stated == other.stated
