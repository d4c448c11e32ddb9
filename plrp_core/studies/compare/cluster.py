"""A Dask cluster as an executor, through the optional extra `cluster`."""

import logging
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, InvalidStateError
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, TypeVar

from plrp_core.errors import InputError
from plrp_core.language import english
from plrp_core.studies.compare.tasks import DROPPED

Result = TypeVar("Result")

CONNECT_SECONDS = 10
SECONDS_BETWEEN_CALLS = 1.0
SILENT_SECONDS = 30.0
"""A scheduler that gives no answer for so long is lost."""


class Cluster(Executor):
    """Dask's executor, but that its futures fail once the scheduler is lost.

    Dask's own never end if they were submitted as the client tried to connect again.
    """

    def __init__(self, client: Any) -> None:
        self.lost: str | None = None
        """A sentence that says so, once it is."""
        self._client, self._address = client, client.scheduler.address
        # Searches that stop by the clock are not pure: two alike must both run.
        self._executor = client.get_executor(pure=False)
        self._scheduler_id = client.scheduler_info()["id"]
        self._pending: set[Future[Any]] = set()
        self._ended = threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    def submit(self, fn: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        ours: Future[Result] = Future()
        self._pending.add(ours)
        ours.add_done_callback(self._pending.discard)
        try:
            if not self.lost:
                self._executor.submit(fn, *args, **kwargs).add_done_callback(
                    partial(self._relay, ours)
                )
                return ours
        except Exception:
            if self._client.status == "running":
                raise
        self._give_up()
        return ours

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Closing the client is what discards the searches under way."""
        self._ended.set()

    def _relay(self, ours: Future[Result], theirs: Future[Result]) -> None:
        with suppress(InvalidStateError):  # It was cancelled, or given up on.
            if theirs.cancelled() and self._client.status != "running":
                self._give_up()
            elif theirs.cancelled():
                ours.set_exception(BrokenExecutor(DROPPED))
            elif error := theirs.exception():
                ours.set_exception(error)
            else:
                ours.set_result(theirs.result())

    def _watch(self) -> None:
        while not self._ended.wait(SECONDS_BETWEEN_CALLS):
            if not self._answers():
                self._give_up()
                return

    def _answers(self) -> bool:
        """Another scheduler at the same address knows nothing of our searches."""
        client = self._client
        try:
            identity = client.sync(client.scheduler.identity, callback_timeout=SILENT_SECONDS)
        except Exception:  # Which one depends on how far the client has come in closing itself.
            return False
        return bool(identity["id"] == self._scheduler_id)

    def _give_up(self) -> None:
        if not self._ended.is_set():
            self.lost = english("The Dask scheduler at {address} was lost.", address=self._address)
            for future in self._pending.copy():
                with suppress(InvalidStateError):
                    future.set_exception(BrokenExecutor(self.lost))


@contextmanager
def dask_executor(address: str) -> Iterator[Cluster]:
    """The cluster whose scheduler listens at `address`. Its machines need the same plrp."""
    try:
        from distributed import Client, Security
        from distributed.utils import silence_logging_cmgr
    except ImportError as error:
        raise InputError(
            "A Dask cluster needs plrp's extra `cluster`, which is not installed. In plrp's "
            "folder, run: pip install '.[cluster]'"
        ) from error
    if not address.strip():
        raise InputError("The scheduler's address is empty; give one such as tls://HOST:8786.")
    if address.startswith("tls://") and not Security().tls_client_cert:
        raise InputError(
            "The Dask scheduler at {address} needs a certificate. In Dask's configuration, set "
            "ca-file, client.cert and client.key under distributed.comm.tls.",
            address=address,
        )
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, RuntimeError, ValueError, TypeError) as error:
        raise InputError(
            "Cannot reach a Dask scheduler at {address}: {cause}.",
            address=address,
            cause=str(error),
        ) from error
    # Dask logs a traceback for each thing that a lost scheduler breaks.
    with silence_logging_cmgr(logging.CRITICAL):
        try:
            with Cluster(client) as cluster:
                yield cluster
        finally:
            with suppress(OSError):
                client.close(timeout=CONNECT_SECONDS)
