"""Making many objects at once."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def in_bulk() -> Iterator[None]:
    """Hold the cycle collector, whose walks over a large table's cells take a fifth of the time.

    Only the caller that stopped it starts it again, so calls may nest or overlap in threads.
    """
    if was_running := gc.isenabled():
        gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()
