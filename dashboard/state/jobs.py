"""Work that runs in the background, a few jobs at a time, while the pages stay responsive."""

import logging
import threading
import time
from collections.abc import Callable
from typing import Any, Generic, Protocol, TypeVar

from plrp_core.effort import Progress, available_cores
from plrp_core.errors import PlrpError

Result = TypeVar("Result")
Result_co = TypeVar("Result_co", covariant=True)

GRACE_SECONDS = 15.0
"""How long a job outlives its last visitor, which is ample for a reload."""
POLL_SECONDS = 0.1


class Work(Protocol[Result_co]):
    """Reports as it goes, and returns soon after `cancel` is set. It must not call Streamlit."""

    def __call__(
        self, *, on_progress: Callable[[Progress], object], cancel: threading.Event
    ) -> Result_co: ...


class Queue:
    """First come, first served: the first `slots` jobs in line run, and the rest wait."""

    def __init__(self, slots: int, grace_seconds: float = GRACE_SECONDS) -> None:
        self.slots = slots
        self.grace_seconds = grace_seconds
        self._line: list[Job[Any]] = []
        self._lock = threading.Lock()

    def __len__(self) -> int:
        return len(self._line)

    def fair_share(self) -> int:
        """The cores that each job in line may use."""
        return max(1, available_cores() // max(1, len(self)))

    def join(self, job: "Job[Any]") -> None:
        with self._lock:
            self._line.append(job)

    def leave(self, job: "Job[Any]") -> None:
        with self._lock:
            self._line.remove(job)

    def place(self, job: "Job[Any]") -> int:
        """1 for the next to start, and 0 for a job that is not waiting."""
        with self._lock:
            waiting = self._line[self.slots :]
        return waiting.index(job) + 1 if job in waiting else 0

    def stop_all(self, patience_seconds: float = 2.0) -> None:
        with self._lock:
            jobs = list(self._line)
        for job in jobs:
            job.cancel.set()
        for job in jobs:
            job.finished.wait(patience_seconds)


QUEUE = Queue(available_cores())


class Job(Generic[Result]):
    """One piece of work, under way from the moment it is made.

    It is cancelled once `wanted` has been false for the queue's `grace_seconds`. If it is
    not wanted as it ends, it calls `on_unwatched`.
    """

    def __init__(
        self,
        title: str,
        work: Work[Result],
        on_done: Callable[[Result], object],
        *,
        wanted: Callable[[], bool] = lambda: True,
        on_unwatched: Callable[[], object] = lambda: None,
        queue: Queue = QUEUE,
    ) -> None:
        self.title = title
        self.progress: Progress | None = None
        self.history: list[tuple[float, float]] = []
        """Seconds and total cost, as the best plan improved."""
        self.cancel = threading.Event()
        self.finished = threading.Event()
        self._queue = queue
        self._on_done = on_done
        self._results: list[Result] = []
        self._error: PlrpError | None = None
        queue.join(self)
        threading.Thread(target=self._run, args=(work,), daemon=True).start()
        threading.Thread(target=self._watch, args=(wanted, on_unwatched), daemon=True).start()

    @property
    def place_in_queue(self) -> int:
        return self._queue.place(self)

    def deliver(self) -> None:
        """Hand a finished job's result to `on_done`, or raise its failure.

        A job that was cancelled while it waited has neither.
        """
        if self._error is not None:
            raise self._error
        for result in self._results:
            self._on_done(result)

    def _run(self, work: Work[Result]) -> None:
        try:
            while self.place_in_queue:
                if self.cancel.wait(POLL_SECONDS):
                    return
            self._results.append(work(on_progress=self._record, cancel=self.cancel))
        except PlrpError as error:
            self._error = error
        except Exception:
            logging.getLogger(__name__).exception("%s failed", self.title)
            self._error = PlrpError(
                "{title} failed through a fault in the program, not in your data. The terminal "
                "that started the dashboard has the details.",
                title=self.title,
            )
        finally:
            self._queue.leave(self)
            self.finished.set()

    def _record(self, progress: Progress) -> None:
        self.progress = progress
        cost = progress.best_cost
        if cost is not None and (not self.history or cost != self.history[-1][1]):
            self.history.append((progress.seconds, cost))

    def _watch(self, wanted: Callable[[], bool], on_unwatched: Callable[[], object]) -> None:
        last_wanted = time.monotonic()
        while not self.finished.wait(POLL_SECONDS):
            if wanted():
                last_wanted = time.monotonic()
            elif time.monotonic() - last_wanted > self._queue.grace_seconds:
                self.cancel.set()
        if not wanted():
            on_unwatched()
