"""Several searches in a row, with one limit for each and one measure of progress."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from plrp_core.effort import DEFAULT_SECONDS, Level, Progress
from plrp_core.model.plan import Plan
from plrp_core.model.scenario import Scenario
from plrp_core.solve import solve


class Stage(NamedTuple):
    name: str
    done: int
    """The searches before this one."""
    every: int


class Searches(NamedTuple):
    """As for `solve`."""

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 1
    threads: int | None = None
    on_progress: Callable[[Progress], object] = lambda progress: None
    cancel: threading.Event | None = None

    @property
    def stopped(self) -> bool:
        return self.cancel is not None and self.cancel.is_set()

    def part(self, number: int, of: int) -> "Searches":
        """One of so many equal parts of the limit, with a seed of its own."""
        own = self._replace(seed=(self.seed + number) % 2**32)
        if self.iterations is None:
            return own._replace(seconds=(self.seconds or DEFAULT_SECONDS) / of)
        return own._replace(iterations=max(1, self.iterations // of))

    def search(
        self,
        scenario: Scenario,
        start: Plan,
        stage: Stage,
        levels: Sequence[Level] = tuple(Level),
        change_cost: float = 0.0,
    ) -> Plan:
        def report(progress: Progress) -> None:
            fraction = (stage.done + progress.fraction) / stage.every
            self.on_progress(replace(progress, stage=stage.name, fraction=fraction))

        own = self._replace(on_progress=report)._asdict()
        return solve(scenario, start=start, levels=levels, change_cost=change_cost, **own)
