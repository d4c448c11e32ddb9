"""Writing to the terminal: results to stdout, progress and warnings to stderr."""

import math
import re
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from plrp_core.effort import Progress

SECONDS_BETWEEN_REDRAWS = 0.1
SECONDS_BETWEEN_LOG_LINES = 2.0

_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def say(text: str) -> None:
    _write(sys.stdout, _harmless(text) + "\n")


def warn(text: str) -> None:
    _write(sys.stderr, _harmless(text) + "\n")


@contextmanager
def progress_line() -> Iterator[Callable[[Progress], None]]:
    """A callback that redraws one line on a terminal, and writes a few lines to a log."""
    live = sys.stderr.isatty()
    pause = SECONDS_BETWEEN_REDRAWS if live else SECONDS_BETWEEN_LOG_LINES
    shown, width = -math.inf, 0

    def show(progress: Progress) -> None:
        nonlocal shown, width
        if time.monotonic() - shown >= pause:
            shown, line = time.monotonic(), _harmless(str(progress))
            _write(sys.stderr, f"\r{line:{width}}" if live else f"{line}\n")
            width = len(line)

    try:
        yield show
    finally:
        if live:
            _write(sys.stderr, f"\r{'':{width}}\r")


@contextmanager
def cancel_on_interrupt() -> Iterator[threading.Event]:
    """An event that the first Ctrl-C sets. A second one interrupts as usual."""
    cancel = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield cancel
        return

    def stop(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        cancel.set()

    before = signal.signal(signal.SIGINT, stop)
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, before)


def _harmless(text: str) -> str:
    """Names come from users' files, and must not steer the terminal."""
    return _CONTROLS.sub(lambda match: repr(match[0])[1:-1], text)


def _write(stream: TextIO, text: str) -> None:
    encoding = stream.encoding or "utf-8"
    # A reader that has left, as `head` does, must not cost the user the plan.
    with suppress(BrokenPipeError):
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
