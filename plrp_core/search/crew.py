"""Running trials on threads within the time or iteration limit, and keeping the best."""

import math
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from typing import NamedTuple, TypeVar

from plrp_core.effort import Effort, Progress
from plrp_core.search.encoding import Depots, Tours
from plrp_core.search.trial import Trial

Result = TypeVar("Result")

NOMINAL_RATE = 200_000
"""Steps a second on one thread. It only sizes the search's stages; the clock still ends them."""
BATCH = 1000
"""Steps between looks at the clock and the Stop button: a few milliseconds."""
REPORT_SECONDS = 0.1


class Best(NamedTuple):
    cost: float
    depots: Depots
    tours: Tours


class Crew:
    """The search's threads and budget. A *share* is a fraction of the whole limit."""

    def __init__(self, effort: Effort) -> None:
        self.effort = effort
        self.stage = "Building a first plan"
        self.best: Best | None = None
        self.steps = 0
        self.history: list[tuple[float, float]] = []
        self._began = time.perf_counter()
        self._seconds = effort.seconds or math.inf
        self._abandoned = False
        self._running: Sequence[Trial] = ()
        self._reported = -math.inf
        self._pool = ThreadPoolExecutor(effort.threads, thread_name_prefix="plrp-search")

    def __enter__(self) -> "Crew":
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
        under_way = sum(trial.state.steps - trial.steps_counted for trial in self._running)
        return (self.steps + under_way) / self.effort.iterations

    @property
    def left(self) -> float:
        return 0.0 if self.interrupted() else 1 - self.spent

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

    def anneal(self, trials: Sequence[Trial], share: float, hot: float, cold: float) -> None:
        """Cool every trial from `hot` to `cold`, dividing the share evenly among them."""
        self._running, count = trials, len(trials)
        if self.effort.iterations is None:
            seconds = share * self._seconds / math.ceil(count / self.effort.threads)
            jobs = [partial(self._cool_for, trial, seconds, hot, cold) for trial in trials]
        else:
            steps = min(self.steps_left, math.ceil(self.steps_in(share)))
            jobs = [
                partial(self.cool_over, trial, (steps + index) // count, hot, cold)
                for index, trial in enumerate(trials)
            ]
        self.each(jobs)
        self._running = ()
        self.settle(trials)

    def settle(self, trials: Sequence[Trial]) -> None:
        """Count the steps that the trials have taken, and keep the best plan among them."""
        for trial in trials:
            self.steps += trial.state.steps - trial.steps_counted
            trial.steps_counted = trial.state.steps
            if trial.feasible and trial.encoding.is_whole:
                depots = trial.depots_paid_for()
                cost = trial.encoding.opening_cost(depots) + trial.state.best_cost
                if self.best is None or cost < self.best.cost:
                    self.best = Best(cost, depots, trial.best())
        self.report()

    def report(self, final: bool = False) -> None:
        costs = [trial.cost for trial in self._running if trial.encoding.is_whole]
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

    def cool_over(self, trial: Trial, steps: int, hot: float, cold: float) -> None:
        """Anneal on the calling thread for a number of steps."""
        for done in range(0, steps, BATCH):
            if self.interrupted():
                return
            end = min(done + BATCH, steps)
            trial.advance(end - done, *(hot * (cold / hot) ** (n / steps) for n in (done, end)))

    def _cool_for(self, trial: Trial, seconds: float, hot: float, cold: float) -> None:
        start = self.elapsed
        seconds = min(seconds, self._seconds - start)
        steps = int(min(BATCH, 10 + seconds * NOMINAL_RATE / 30))
        while not self.interrupted() and (spent := self.elapsed - start) < seconds:
            temperature = hot * (cold / hot) ** (spent / seconds)
            trial.advance(steps, temperature, temperature)
