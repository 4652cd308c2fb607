"""The same tasks on a Dask cluster. Only the coordinator sees the database."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, Executor, Future
from contextlib import contextmanager, suppress
from typing import Any

from dbplugin.errors import DatabaseError, InputError, require
from dbplugin.runtime.workers import Item, Result, Shared, Workers

_CONNECT_SECONDS = 3
_WORKER_SECONDS = 10
_ATTEMPTS = 3
_NO_WORKER = "dbplugin-holds-its-input"


class _RemoteFuture(Future[Any]):
    """Fetches its result when asked, so a loss on the way is raised in the caller."""

    def __init__(self, remote: Any) -> None:
        super().__init__()
        self._remote = remote

    def result(self, timeout: float | None = None) -> Any:
        return self._remote.result(timeout)

    def cancel(self) -> bool:
        self._remote.release()
        return super().cancel()


class _ClientExecutor(Executor):
    """With `Client.get_executor()`, a result that is lost while being fetched is awaited for ever."""

    def __init__(self, client: Any) -> None:
        self._client = client

    def submit(self, task: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        return _RemoteFuture(self._client.submit(task, *args, pure=False, **kwargs))


class ClusterWorkers(Workers):
    """Takes a scheduler's address, or the caller's `Client`, which stays open. `memory` is per worker."""

    def __init__(self, scheduler: Any, memory: int) -> None:
        self._dask = require("distributed", "dask")
        self._owned = not isinstance(scheduler, self._dask.Client)
        self._client = self._connect(scheduler) if self._owned else scheduler
        try:
            self._client.wait_for_workers(1, timeout=_WORKER_SECONDS)
            threads = self._client.nthreads().values()
        except (OSError, RuntimeError, AttributeError) as error:
            self._close_client()
            raise DatabaseError(
                "the Dask scheduler has no workers; start some with: dask worker ADDRESS"
            ) from error
        super().__init__(sum(threads), memory)
        self._threads_per_worker = max(threads)

    @property
    def task_memory(self) -> int:
        return self.memory // (4 * int(self._threads_per_worker))

    def close(self) -> None:
        self._close_client()

    def _results(
        self, task: Callable[[Shared, Item], Result], shared: Shared, items: Sequence[Item]
    ) -> Iterator[Result]:
        """Dask reruns a lost task by itself. Only if the shared input is lost everywhere is it sent again."""
        done = 0
        for attempt in range(1, _ATTEMPTS + 1):
            try:
                with self._on_every_worker(shared) as copies:
                    for result in self._stream(_ClientExecutor(self._client), task, copies, items[done:]):
                        done += 1
                        yield result
                return
            except (
                CancelledError,
                OSError,
                self._dask.KilledWorker,
                self._dask.client.ClosedClientError,
            ) as error:
                if attempt == _ATTEMPTS:
                    raise DatabaseError(
                        "the Dask cluster keeps losing its workers or its scheduler; check their logs, "
                        "or lower --memory if they run out of it"
                    ) from error
            except ModuleNotFoundError as error:
                raise DatabaseError(f"a Dask worker has no module {error.name}; install it there") from error

    @contextmanager
    def _on_every_worker(self, shared: object) -> Iterator[Any]:
        [copies] = self._client.scatter([shared], hash=False, timeout=_WORKER_SECONDS)
        # Dask keeps only as many copies as there are tasks waiting for them. These wait and never run.
        holders = self._client.map(id, [copies] * self.count, workers=[_NO_WORKER], pure=False)
        try:
            # If a worker dies meanwhile, `scatter(broadcast=True)` never returns. This raises instead,
            # and tasks then fetch the copies that are missing.
            with suppress(AssertionError, KeyError, ValueError):
                self._client.replicate([copies])
            yield copies
        finally:
            for future in (*holders, copies):
                future.release()

    def _connect(self, address: Any) -> Any:
        if not isinstance(address, str) or not address.startswith(("tcp://", "tls://")):
            raise InputError(f'--scheduler takes an address such as tcp://127.0.0.1:8786, not "{address}"')
        try:
            return self._dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise DatabaseError(
                f"no Dask scheduler answers at {address}; check the address, or start one"
            ) from error

    def _close_client(self) -> None:
        if self._owned:
            self._client.close()
