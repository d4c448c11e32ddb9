"""HiGHS in a process of its own: programs come in on stdin, and news of them leaves on stdout.

HiGHS does not look for an interruption while it presolves or solves a sub-problem, which can take
minutes. A process can be ended at any moment. This script imports nothing of the package, so that
it starts quickly.
"""

import math
import os
import pickle
import queue
import signal
import sys
import threading
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Send = Callable[[str, Any], None]


def load(
    cost: Array,
    lower: Array,
    upper: Array,
    integer: Array,
    matrix: tuple[Array, Array, Array],
    least: Array,
    most: Array,
) -> highspy.HighsLp:
    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = len(cost), len(least)
    model.col_cost_, model.col_lower_, model.col_upper_ = cost, lower, upper
    model.row_lower_, model.row_upper_ = least, most
    model.a_matrix_.start_, model.a_matrix_.index_, model.a_matrix_.value_ = matrix
    if integer.any():
        kinds = highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger
        model.integrality_ = [kinds[whole] for whole in integer.tolist()]
    return model


def quiet_highs() -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.silent()
    return highs


def solve(send: Send, arrays: dict[str, Any], options: dict[str, Any], start: Array | None) -> None:
    highs = quiet_highs()
    statuses = [highs.setOptionValue(name, value) for name, value in options.items()]
    statuses.append(highs.passModel(load(**arrays)))
    if highspy.HighsStatus.kError in statuses:
        send("end", {"status": "a number in the model is out of its range"})
        return
    if start is not None:
        highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
    _relay_progress(highs, send)
    highs.run()
    info, solution = highs.getInfo(), highs.getSolution()
    end: dict[str, Any] = {"status": highs.modelStatusToString(highs.getModelStatus())}
    if arrays["integer"].any():
        if solution.value_valid:
            send("solution", np.array(solution.col_value))
        end |= {"bound": info.mip_dual_bound, "nodes": info.mip_node_count}
    else:
        end |= {"bound": info.objective_function_value, "reduced": np.array(solution.col_dual)}
    send("end", end)


def _relay_progress(highs: highspy.Highs, send: Send) -> None:
    sent = (-math.inf, 0)

    def on_node(event: Any) -> None:
        nonlocal sent
        news = event.data_out.mip_dual_bound, event.data_out.mip_node_count
        if news != sent:
            send("bound", sent := news)

    highs.cbMipInterrupt.subscribe(on_node)
    highs.cbMipImprovingSolution.subscribe(
        lambda event: send("solution", np.array(event.data_out.mip_solution))
    )


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to act on.
    outbox = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # Nothing that HiGHS prints may garble it.
    requests: queue.SimpleQueue[tuple[Any, ...]] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)  # The parent has gone, so nobody waits for an answer.

    def send(kind: str, content: Any) -> None:
        outbox.write(pickle.dumps((kind, content)))
        outbox.flush()

    threading.Thread(target=listen, daemon=True).start()
    while True:
        solve(send, *requests.get())


if __name__ == "__main__":
    main()
