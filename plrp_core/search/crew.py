"""Running trials on threads, within the time or iteration limit."""

import math
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from plrp_core.effort import Effort, Progress
from plrp_core.search.trial import Trial

Result = TypeVar("Result")

NOMINAL_RATE = 200_000
"""Steps a second on one thread. It only sizes the search's stages; the clock still ends them."""
BATCH = 1000
"""Steps between looks at the clock and the Stop button: a few milliseconds."""
REPORT_SECONDS = 0.1


class Crew:
    """The search's threads and budget. A *share* is a fraction of the whole limit."""

    def __init__(self, effort: Effort) -> None:
        self.effort = effort
        self.began = time.perf_counter()
        self.seconds = effort.seconds or 0.0
        self.stage = "Building a first plan"
        self.steps = 0
        self.history: list[tuple[float, float]] = []
        self.abandoned = False
        self._running: Sequence[Trial] = ()
        self._reported = -math.inf
        self._pool = ThreadPoolExecutor(effort.threads, thread_name_prefix="plrp-search")

    def __enter__(self) -> "Crew":
        return self

    def __exit__(self, *exception: object) -> None:
        self.abandoned = True
        self._pool.shutdown(cancel_futures=True)

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self.began

    @property
    def stopped(self) -> bool:
        return self.abandoned or self.effort.cancel.is_set()

    @property
    def left(self) -> float:
        """The share not yet spent."""
        if self.stopped:
            return 0.0
        if self.effort.iterations is None:
            return max(0.0, 1 - self.elapsed / self.seconds)
        return max(0.0, 1 - self.steps / self.effort.iterations)

    def steps_in(self, share: float) -> float:
        """About how many steps all threads together take in a share."""
        return share * (self.effort.iterations or self.seconds * NOMINAL_RATE * self.effort.threads)

    def each(self, jobs: Sequence[Callable[[], Result]]) -> list[Result]:
        """Run the jobs on the threads, reporting progress from this one meanwhile."""
        futures = [self._pool.submit(job) for job in jobs]
        while wait(futures, REPORT_SECONDS).not_done:
            self.report()
        return [future.result() for future in futures]

    def anneal(self, trials: Sequence[Trial], share: float, hot: float, cold: float) -> None:
        """Cool every trial from `hot` to `cold`, dividing the share evenly among them."""
        share = min(share, self.left)
        before, self._running = sum(trial.state.steps for trial in trials), trials
        if self.effort.iterations is None:
            seconds = share * self.seconds / math.ceil(len(trials) / self.effort.threads)
            self.each([lambda t=t: self._cool_for(t, seconds, hot, cold) for t in trials])
        else:
            left = self.effort.iterations - self.steps
            steps = min(left, max(len(trials), round(self.steps_in(share)))) if share else 0
            counts = [(steps + index) // len(trials) for index in range(len(trials))]
            jobs = zip(trials, counts, strict=True)
            self.each([lambda t=t, n=n: self._cool_over(t, n, hot, cold) for t, n in jobs])
        self._running = ()
        self.steps += sum(trial.state.steps for trial in trials) - before
        self.report(trials)

    def report(self, trials: Sequence[Trial] = (), final: bool = False) -> None:
        cost = min((trial.cost for trial in (*trials, *self._running)), default=math.inf)
        if cost < (self.history[-1][1] if self.history else math.inf):
            self.history.append((self.elapsed, cost))
        if final or self.elapsed >= self._reported + REPORT_SECONDS / 2:
            self._reported = self.elapsed
            best = self.history[-1][1] if self.history else None
            fraction = 1.0 if final and not self.stopped else self._fraction()
            self.effort.on_progress(
                Progress(stage=self.stage, fraction=fraction, seconds=self.elapsed, best_cost=best)
            )

    def _fraction(self) -> float:
        if self.effort.iterations is None:
            return min(1.0, self.elapsed / self.seconds)
        return self.steps / self.effort.iterations

    def _cool_over(self, trial: Trial, steps: int, hot: float, cold: float) -> None:
        for done in range(0, steps, BATCH):
            if self.stopped:
                return
            end = min(done + BATCH, steps)
            trial.advance(end - done, *(hot * (cold / hot) ** (n / steps) for n in (done, end)))

    def _cool_for(self, trial: Trial, seconds: float, hot: float, cold: float) -> None:
        start = self.elapsed
        seconds = min(seconds, self.seconds - start)
        steps = int(min(BATCH, 10 + seconds * NOMINAL_RATE / 30))
        while not self.stopped and (spent := self.elapsed - start) < seconds:
            temperature = hot * (cold / hot) ** (spent / seconds)
            trial.advance(steps, temperature, temperature)
