"""A method's clock: its limits, its progress reports and the history of its best cost."""

import math
import time

from plrp_core.effort import Effort, Progress
from plrp_core.language import english
from plrp_core.model.plan import Run

SECONDS_BETWEEN_REPORTS = 0.1


class Watch:
    def __init__(self, effort: Effort, stage: str) -> None:
        self.effort = effort
        self.stage = stage
        self.iterations = 0
        self.history: list[tuple[float, float]] = []
        self._started = time.perf_counter()
        self._reported = -math.inf

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def fraction(self) -> float:
        """Of the time or iteration limit."""
        if self.effort.seconds is not None:
            return min(1.0, self.seconds / self.effort.seconds)
        assert self.effort.iterations is not None
        return min(1.0, self.iterations / self.effort.iterations)

    def improved(self, cost: float) -> None:
        self.history.append((self.seconds, cost))

    def may_go_on(self) -> bool:
        """Report progress if it is due, and say whether there is effort left."""
        if self.seconds - self._reported >= SECONDS_BETWEEN_REPORTS:
            self._report(self.fraction)
        return self.fraction < 1 and not self.effort.cancel.is_set()

    def finish(self, method: str, threads: int) -> Run:
        """Make the last report, and describe the run."""
        self._report(1.0)
        return Run(
            method=method,
            seed=self.effort.seed,
            seconds=self.seconds,
            iterations=self.iterations,
            threads=threads,
            stopped=self.effort.cancel.is_set(),
            history=tuple(self.history),
        )

    def why_no_plan(self, method: str) -> str:
        """A sentence for a method whose effort is spent."""
        if self.effort.cancel.is_set():
            return english("The {method} method was stopped before it found a plan.", method=method)
        if self.effort.seconds is None:
            return english(
                "The {method} method ran out of iterations before it found a plan.", method=method
            )
        return english("The {method} method ran out of time before it found a plan.", method=method)

    def _report(self, fraction: float) -> None:
        self._reported = self.seconds
        best = self.history[-1][1] if self.history else None
        self.effort.on_progress(
            Progress(stage=self.stage, fraction=fraction, seconds=self._reported, best_cost=best)
        )
