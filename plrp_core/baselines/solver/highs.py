"""Solving programs on HiGHS within an effort, with progress, and stopping at once when told."""

import math
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, Self

from plrp_core.baselines.solver.program import Floats, Program
from plrp_core.baselines.watch import Watch
from plrp_core.errors import PlrpError
from plrp_core.language import english

POLL_SECONDS = 0.05
LARGEST_INTEGER = 2**31 - 1
OPTIONS = {
    # The usual relative gap of 0.01% is USD 50 of a depot's 500,000: more than all the driving.
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 1e-6,
    "mip_feasibility_tolerance": 1e-7,
}
_NOTHING_BELOW_CUTOFF = ("Infeasible", "Bound on objective reached")
_OUT_OF_NODES = "Solution limit reached"


class Outcome(NamedTuple):
    finished: bool
    """Whether the program was solved or found infeasible, before the effort ran out."""
    bound: float
    """No solution costs less."""
    reduced_costs: Floats | None = None
    """Of a linear program that was solved."""


class Highs:
    """A context in which the solver's process lives. An iteration is a branch-and-bound node."""

    def __init__(self, watch: Watch) -> None:
        self.watch = watch
        self._news: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()

    def __enter__(self) -> Self:
        self._process = subprocess.Popen(
            [sys.executable, "-P", str(Path(__file__).with_name("worker.py"))],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(OSError), self._process:
            self._process.kill()
            self._listener.join()

    def solve(
        self,
        program: Program,
        on_solution: Callable[[Floats], object] = lambda values: None,
        *,
        start: Floats | None = None,
        cutoff: float = math.inf,
        presolve: bool = True,
    ) -> Outcome:
        """Look for solutions cheaper than `cutoff`. After an unfinished one, solve no more."""
        watch, nodes_before, bound = self.watch, self.watch.iterations, -math.inf
        self._send((program.arrays(), self._options(cutoff, presolve), start))
        while watch.may_go_on():
            try:
                kind, news = self._news.get(timeout=POLL_SECONDS)
            except queue.Empty:
                continue
            if kind == "solution":
                on_solution(news)
            elif kind == "bound":
                bound = max(bound, min(news[0], cutoff))
                # HiGHS keeps the node limit itself, so that the result does not hang on timing.
                watch.iterations = min(nodes_before + news[1], self._most_nodes - 1)
            elif not watch.effort.cancel.is_set():  # The signal to stop may have ended HiGHS too.
                watch.iterations = nodes_before + news.get("nodes", 0)
                return _outcome(news, cutoff)
        return Outcome(finished=False, bound=bound)

    @property
    def _most_nodes(self) -> int:
        return self.watch.effort.iterations or sys.maxsize

    def _options(self, cutoff: float, presolve: bool) -> dict[str, Any]:
        effort = self.watch.effort
        return OPTIONS | {
            "threads": int(effort.threads),
            "random_seed": int(effort.seed) & LARGEST_INTEGER,
            "mip_max_nodes": int(min(self._most_nodes - self.watch.iterations, LARGEST_INTEGER)),
            "objective_bound": float(cutoff),
            "presolve": "on" if presolve else "off",
        }

    def _send(self, request: object) -> None:
        assert self._process.stdin is not None
        with suppress(OSError):  # The listener reports a process that has died.
            self._process.stdin.write(pickle.dumps(request))
            self._process.stdin.flush()

    def _listen(self) -> None:
        assert self._process.stdout is not None
        with suppress(EOFError, pickle.UnpicklingError):
            while True:
                self._news.put(pickle.load(self._process.stdout))
        status = english("its process ended, perhaps for lack of memory")
        self._news.put(("end", {"status": status}))


def _outcome(end: dict[str, Any], cutoff: float) -> Outcome:
    status = end["status"]
    if status in _NOTHING_BELOW_CUTOFF:
        return Outcome(finished=True, bound=cutoff)
    if status not in ("Optimal", _OUT_OF_NODES):
        raise PlrpError(
            "The HiGHS solver failed: {status}. Use the fast search (vns).", status=status
        )
    return Outcome(status == "Optimal", min(end["bound"], cutoff), end.get("reduced"))
