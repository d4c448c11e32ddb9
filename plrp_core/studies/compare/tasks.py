"""Single searches, run side by side on an executor that may be on other machines."""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    Executor,
    Future,
    ThreadPoolExecutor,
    wait,
)
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from plrp_core.effort import Effort, Progress, available_cores
from plrp_core.errors import NoPlanError
from plrp_core.language import english
from plrp_core.model.costs import Trip, trips_of
from plrp_core.model.plan import Plan, Run
from plrp_core.model.rota import dealt
from plrp_core.model.scenario import Counted, Scenario
from plrp_core.solve import warm_up
from plrp_core.studies.compare.options import Budget

POLL_SECONDS = 0.1
STOPPED = english("Stopped before this option had a plan.")
DROPPED = english("The cluster dropped this option's search.")


@dataclass(frozen=True, kw_only=True)
class Task:
    scenario: Scenario
    depot_count: int | None = None
    counted: Counted = "sites"
    start: Plan | None = None
    seed: int
    share: float
    """Of the budget's limit."""


class Found(NamedTuple):
    """A plan less its scenario, which need not travel back from a worker."""

    depots: tuple[str, ...]
    trips: list[Trip]
    run: Run
    total: float


class Failed(NamedTuple):
    reason: str
    cut_short: bool


def search(
    task: Task,
    budget: Budget,
    cancel: threading.Event | None = None,
    on_progress: Callable[[Progress], object] = lambda progress: None,
) -> Found | Failed:
    from plrp_core.search.driver import find_plan  # Numba is slow to import.

    effort = Effort(
        seconds=budget.seconds and task.share * budget.seconds,
        iterations=budget.iterations and max(1, round(task.share * budget.iterations)),
        seed=task.seed,
        threads=1,
        start=task.start,
        on_progress=on_progress,
        cancel=cancel or threading.Event(),
    )
    try:
        plan = find_plan(task.scenario, effort, task.depot_count, task.counted)
    except NoPlanError as error:
        return Failed(STOPPED, True) if effort.cancel.is_set() else Failed(error.message, False)
    return Found(plan.open_depots, trips_of(dealt(plan)), plan.run, plan.cost.total)


class Runner:
    """Runs lists of tasks, with one measure of progress and one Stop for them all."""

    def __init__(
        self,
        executor: Executor,
        budget: Budget,
        on_progress: Callable[[Progress], object],
        cancel: threading.Event,
    ) -> None:
        self.executor, self.budget = executor, budget
        self.on_progress, self.cancel = on_progress, cancel
        self.in_process = isinstance(executor, ThreadPoolExecutor)
        """Only then can a search under way report progress and be stopped."""
        self._planned = 0.0
        """The shares of all tasks, past and foreseen."""
        self._done = 0.0
        self._fraction = 0.0
        self._best_cost: float | None = None
        self._began = time.perf_counter()

    def run(self, stage: str, tasks: Sequence[Task], left: float) -> list[Found | Failed]:
        """`left` is the sum of the shares of these tasks and of all that may follow them."""
        if self.in_process and not self._planned:
            self.report(english("Compiling the search"))
            warm_up()
        self._planned = self._done + left
        if self.cancel.is_set():
            return [Failed(STOPPED, True)] * len(tasks)
        done = [0.0] * len(tasks)

        def note(index: int, progress: Progress) -> None:
            done[index] = tasks[index].share * progress.fraction

        futures = {self._submit(task, partial(note, i)): i for i, task in enumerate(tasks)}
        waiting = set(futures)
        try:
            while waiting and not self.cancel.is_set():
                finished, waiting = wait(waiting, POLL_SECONDS, FIRST_COMPLETED)
                for future in finished:
                    done[futures[future]] = tasks[futures[future]].share
                    self._note_cost(self._outcome(future))
                self.report(stage, sum(done))
        finally:
            for future in waiting:
                future.cancel()
        self._done += sum(done)
        return list(map(self._outcome, futures))

    def finish(self) -> None:
        """Say that the tasks which were foreseen are not needed."""
        self._fraction = 1.0
        self.report(english("Comparing"))

    def report(self, stage: str, under_way: float = 0.0) -> None:
        """The fraction never falls, though a sweep may find that it has further to go."""
        if self._planned:
            self._fraction = min(1.0, max(self._fraction, (self._done + under_way) / self._planned))
        seconds = time.perf_counter() - self._began
        self.on_progress(
            Progress(
                stage=stage, fraction=self._fraction, seconds=seconds, best_cost=self._best_cost
            )
        )

    def _note_cost(self, outcome: Found | Failed) -> None:
        if isinstance(outcome, Found):
            self._best_cost = min(outcome.total, self._best_cost or outcome.total)

    def _submit(self, task: Task, note: Callable[[Progress], None]) -> Future[Found | Failed]:
        if self.in_process:
            return self.executor.submit(search, task, self.budget, self.cancel, note)
        return self.executor.submit(search, task, self.budget)

    def _outcome(self, future: Future[Found | Failed]) -> Found | Failed:
        """A worker's failure costs that one search, and not the whole study."""
        if future.cancelled() or not (future.done() or self.in_process):
            return Failed(STOPPED if self.cancel.is_set() else DROPPED, True)
        if not self.in_process and (error := future.exception()):
            if isinstance(error, BrokenExecutor) and error.args:
                return Failed(error.args[0], True)
            failed = english("The search failed on a worker: {cause}", cause=repr(error))
            return Failed(failed, True)
        return future.result()


@contextmanager
def running(
    budget: Budget,
    executor: Executor | None,
    on_progress: Callable[[Progress], object] | None,
    cancel: threading.Event | None,
) -> Iterator[Runner]:
    """With no executor, on a thread for each core."""
    with ExitStack() as stack:
        pool = executor or stack.enter_context(ThreadPoolExecutor(available_cores()))
        runner = Runner(pool, budget, on_progress or (lambda _: None), cancel or threading.Event())
        try:
            yield runner
        except BaseException:
            runner.cancel.set()  # Or leaving the pool would wait for its searches.
            raise
