"""The time or the steps that a run may take, spent on threads, and the best plan that they buy."""

import math
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from typing import NamedTuple, Self, TypeVar

import numpy as np

from plrp_core.effort import Effort, Progress
from plrp_core.language import english
from plrp_core.search.annealing.annealer import Annealer
from plrp_core.search.kernels.jit import Array
from plrp_core.search.problem.tours import Solution

Result = TypeVar("Result")

NOMINAL_RATE = 200_000
"""Steps a second on one thread. It only sizes the search's stages; the clock still ends them."""
BATCH = 1000
"""Steps between looks at the clock and the Stop button: a few milliseconds."""
REPORT_SECONDS = 0.1


class Best(NamedTuple):
    cost: float
    solution: Solution

    @classmethod
    def of(cls, annealer: Annealer) -> Self:
        return cls(annealer.cost_as_used, Solution(annealer.depots_paid_for(), annealer.best()))


class Budget:
    """A *share* is a fraction of the whole limit."""

    def __init__(self, effort: Effort) -> None:
        self.effort = effort
        self.stage = english("Building a first plan")
        self.best: Best | None = None
        self.history: list[tuple[float, float]] = []
        self._began = time.perf_counter()
        self._seconds = effort.seconds or math.inf
        self._abandoned = False
        self._watched: Sequence[Annealer] = ()
        self._reported = -math.inf
        self._pool = ThreadPoolExecutor(effort.threads, thread_name_prefix="plrp-search")
        self._lock = threading.Lock()
        self.steps = 0
        self.reserved = 0.0
        """A share that is kept back, and so not `left`."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._abandoned = True
        self._pool.shutdown(cancel_futures=True)

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._began

    def interrupted(self) -> bool:
        """Whether work in hand should be dropped: the time is up, or the caller said stop."""
        return self._abandoned or self.effort.cancel.is_set() or self.elapsed >= self._seconds

    @property
    def spent(self) -> float:
        if self.effort.iterations is None:
            return min(1.0, self.elapsed / self._seconds)
        return self.steps / self.effort.iterations

    @property
    def left(self) -> float:
        return 0.0 if self.interrupted() else max(0.0, 1 - self.reserved - self.spent)

    @property
    def steps_left(self) -> int:
        return (self.effort.iterations or 2**62) - self.steps

    def steps_in(self, share: float) -> float:
        """About how many steps all threads together take in a share."""
        effort = self.effort
        return share * (effort.iterations or self._seconds * NOMINAL_RATE * effort.threads)

    def each(self, jobs: Sequence[Callable[[], Result]]) -> list[Result]:
        """Run the jobs on the threads, reporting progress from this one meanwhile."""
        futures = [self._pool.submit(job) for job in jobs]
        while wait(futures, REPORT_SECONDS).not_done:
            self.report()
        return [future.result() for future in futures]

    def anneal(
        self, annealers: Sequence[Annealer], share: float, hot: float | Array, cold: float
    ) -> None:
        """Cool whole plans from `hot`, or each from its own, dividing the share evenly."""
        self._watched, share = annealers, min(share, self.left)
        turns = math.ceil(len(annealers) / self.effort.threads)
        starts = zip(annealers, np.broadcast_to(hot, len(annealers)).tolist(), strict=True)
        self.each([partial(self.cool, [one], share / turns, heat, cold) for one, heat in starts])
        self._watched = ()
        self.offer(annealers)

    def cool(self, annealers: Sequence[Annealer], share: float, hot: float, cold: float) -> None:
        """Anneal each in turn on the calling thread, dividing its part of a share by their size."""
        marks = np.cumsum([0, *(len(annealer.state.stops) for annealer in annealers)])
        if self.effort.iterations is None:
            seconds = min(share * self._seconds, self._seconds - self.elapsed)
            for annealer, part in zip(annealers, np.diff(marks).tolist(), strict=True):
                self._cool_for(annealer, seconds * part / marks[-1], hot, cold)
        else:
            steps = int(self.steps_in(share) / self.effort.threads + 1e-6)
            for annealer, part in zip(annealers, np.diff(marks * steps // marks[-1]), strict=True):
                self.cool_over(annealer, int(part), hot, cold)

    def _cool_for(self, annealer: Annealer, seconds: float, hot: float, cold: float) -> None:
        start, steps = self.elapsed, int(min(BATCH, 10 + seconds * NOMINAL_RATE / 30))
        while not self.interrupted() and (spent := self.elapsed - start) < seconds:
            temperature = hot * (cold / hot) ** (spent / seconds)
            self._advance(annealer, steps, temperature, temperature)

    def cool_over(self, annealer: Annealer, steps: int, hot: float, cold: float) -> None:
        """Anneal on the calling thread for a number of steps."""
        for done in range(0, steps, BATCH):
            if self.interrupted():
                return
            end = min(done + BATCH, steps)
            self._advance(
                annealer, end - done, *(hot * (cold / hot) ** (n / steps) for n in (done, end))
            )

    def offer(self, annealers: Sequence[Annealer]) -> None:
        """Keep the best of their whole plans, if it is the best so far."""
        if feasible := [annealer for annealer in annealers if annealer.feasible]:
            whole = min(feasible, key=lambda annealer: annealer.cost_as_used).in_full()
            if whole.cost_as_used < (self.best.cost if self.best else math.inf):
                self.best = Best.of(whole)
        self.report()

    def report(self, final: bool = False) -> None:
        costs = [annealer.cost for annealer in self._watched if not annealer.encoding.coarse]
        cost = min([*costs, self.best.cost if self.best else math.inf])
        first = cost < math.inf and not self.history
        if not (first or final) and self.elapsed < self._reported + REPORT_SECONDS / 2:
            return
        self._reported = self.elapsed
        if cost < (self.history[-1][1] if self.history else math.inf):
            self.history.append((self.elapsed, cost))
        self.effort.on_progress(
            Progress(
                stage=self.stage,
                fraction=1.0 if final and not self.effort.cancel.is_set() else self.spent,
                seconds=self.elapsed,
                best_cost=self.history[-1][1] if self.history else None,
            )
        )

    def _advance(self, annealer: Annealer, steps: int, hot: float, cold: float) -> None:
        annealer.advance(steps, hot, cold)
        with self._lock:
            self.steps += steps
