"""Where visits run: local processes, the user's executor, or a Dask cluster."""

from __future__ import annotations

import multiprocessing
import os
import signal
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from multiprocessing.process import BaseProcess
from threading import Thread
from time import sleep
from typing import Any

from gasp.errors import Error, InputError

_CONNECTION_SECONDS = 5


class Pool:
    """An executor that belongs to the user. `width` is the number of searches to run at once."""

    def __init__(self, executor: Any, workers: int) -> None:
        # A Dask client is taken for its executor. No executor says in public how many workers it has.
        self.executor: Executor = executor.get_executor(pure=False) if hasattr(executor, "get_executor") else executor
        self._client: Any = getattr(self.executor, "_client", None)
        known = len(self._client.nthreads()) if self._client and hasattr(self._client, "nthreads") else None
        self.width: int = workers if workers > 1 else known or getattr(executor, "_max_workers", os.cpu_count() or 1)

    def check(self) -> None:
        """Futures stay pending for ever if Dask loses its scheduler, or a process dies halfway through a result."""
        if any(process.exitcode for process in self._processes()):
            raise BrokenExecutor("a worker process has died")
        if getattr(self._client, "status", None) == "closed":
            raise Error("the connection to the Dask scheduler was lost")

    def close(self, dismiss: Callable[[], None]) -> None:
        """`dismiss` tells the searchers to stop, for a pool whose workers live on."""
        dismiss()

    def _processes(self) -> list[BaseProcess]:
        return list((getattr(self.executor, "_processes", None) or {}).values())


class LocalPool(Pool):
    def __init__(self, workers: int, after_fork: Callable[[], None]) -> None:
        method = multiprocessing.get_start_method(allow_none=True) or multiprocessing.get_all_start_methods()[0]
        setup = after_fork if method == "fork" else None
        executor = ProcessPoolExecutor(workers, multiprocessing.get_context(method), _start_worker, (setup,))
        self._results: Any = executor._result_queue
        super().__init__(executor, workers)

    def close(self, dismiss: Callable[[], None]) -> None:
        processes = self._processes()
        for process in processes:
            process.kill()
        self._results._writer.close()  # or the executor's thread would wait for the rest of a half-written result
        self.executor.shutdown(wait=False, cancel_futures=True)
        while any(process.is_alive() for process in processes):  # `join` returns early if that thread reaps first
            sleep(0.001)


class ClusterPool(Pool):
    def __init__(self, address: str, workers: int) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("--cluster needs Dask: install it with pip install 'gasp-asp[dask]'") from None
        connect: Any = Client
        try:
            self._client = connect(address, timeout=_CONNECTION_SECONDS, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        try:
            self._client.wait_for_workers(1, timeout=_CONNECTION_SECONDS)
        except TimeoutError:
            self._client.close()
            raise InputError(f"the Dask scheduler at {address} has no workers") from None
        super().__init__(self._client, workers)

    def close(self, dismiss: Callable[[], None]) -> None:
        dismiss()
        self._client.close()


def _start_worker(setup: Callable[[], None] | None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # a terminal sends Ctrl-C to every process; the parent acts on it
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    Thread(target=_die_with_parent, name="gasp parent", daemon=True).start()
    if setup:
        setup()


def _die_with_parent() -> None:
    parent = multiprocessing.parent_process()
    if parent:
        parent.join()
        os._exit(1)
