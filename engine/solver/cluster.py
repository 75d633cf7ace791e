"""Sends solves to a Dask cluster. Dask runs a task again if its worker dies."""

import math
import time
import uuid
from collections.abc import Callable, Collection
from concurrent import futures
from typing import Any

from engine.errors import AlphacutError, InvalidInput
from engine.solver.clock import Clock
from engine.solver.executor import A, Executor, R, S

CONNECT_SECONDS = 5
# How long a cluster may be without workers, and how long a stopped task may take to answer.
DESERTED_SECONDS = 20.0
STOP_SECONDS = 5.0


class _RemoteStop:
    """The caller's stop signal on a worker. The solver asks constantly, and the scheduler only seldom."""

    def __init__(self, name: str) -> None:
        from distributed import Event

        self._event, self._asked, self._set = Event(name), time.monotonic(), False

    def is_set(self) -> bool:
        if not self._set and time.monotonic() - self._asked > 0.3:
            self._asked, self._set = time.monotonic(), self._event.is_set()
        return self._set


def _hold(box: "_Box") -> Any:
    return box.content


class _Box:
    """Keeps Dask from searching the content for tasks."""

    def __init__(self, content: Any) -> None:
        self.content = content


def _run(work: Callable[[S, A, Clock], R], shared: S, argument: _Box, seconds: float, stop: str) -> R:
    return work(shared, argument.content, Clock(stop=_RemoteStop(stop)).within(seconds))


class Cluster(Executor):
    def __init__(self, address: str, workers: int | None) -> None:
        try:
            import distributed
        except ImportError:
            raise InvalidInput(
                'A cluster needs Dask. Install Alphacut with its extra: pip install ".[cluster]"'
            ) from None
        try:
            self._client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InvalidInput(
                f"No Dask scheduler answers at {address}. "
                "Start one with `dask scheduler`, or leave the cluster out."
            ) from error
        self._address, self._name = address, f"alphacut-{uuid.uuid4().hex}"
        self._stop = distributed.Event(self._name, self._client)
        self._shared: dict[int, tuple[Any, Any]] = {}
        self._running: dict[futures.Future[Any], tuple[Any, Clock]] = {}
        try:
            self._client.wait_for_workers(1, CONNECT_SECONDS)
        except TimeoutError:
            self._client.close()
            raise InvalidInput(
                f"The cluster at {address} has no workers. Start one with `dask worker`."
            ) from None
        self.workers = workers or sum(self._client.nthreads().values())

    def submit(
        self,
        work: Callable[[S, A, Clock], R],
        shared: S,
        argument: A,
        clock: Clock,
        seconds: float = math.inf,
    ) -> futures.Future[R]:
        # A task rather than scattered data, so that the scheduler can make it again after a worker is lost.
        if id(shared) not in self._shared:
            self._shared[id(shared)] = (shared, self._client.submit(_hold, _Box(shared), pure=False))
        held = self._shared[id(shared)][1]
        remote = self._client.submit(
            _run, work, held, _Box(argument), min(seconds, clock.left), self._name, pure=False
        )
        local: futures.Future[R] = futures.Future()
        self._running[local] = (remote, clock)
        return local

    def finished(self, pending: Collection[futures.Future[R]]) -> set[futures.Future[R]]:
        staffed = checked = time.monotonic()
        stopped = math.inf
        while not (done := {local for local in pending if self._collect(local)}):
            time.sleep(0.005)
            now = time.monotonic()
            if stopped == math.inf and any(self._running[local][1].stop.is_set() for local in pending):
                self._stop.set()
                stopped = now
            if now - checked > 1:
                checked, staffed = now, now if self._has_workers() else staffed
            if now - staffed > DESERTED_SECONDS or now - stopped > STOP_SECONDS:
                raise self._lost()
        return done

    def _collect(self, local: futures.Future[R]) -> bool:
        from distributed import KilledWorker

        remote = self._running[local][0]
        if remote.status in ("pending", "lost"):
            return False
        try:
            local.set_result(remote.result(timeout=DESERTED_SECONDS))
        except (futures.CancelledError, KilledWorker, OSError) as error:
            raise self._lost() from error
        del self._running[local]
        return True

    def _has_workers(self) -> bool:
        try:
            return self._client.status == "running" and bool(self._client.nthreads())
        except OSError:
            return False

    def _lost(self) -> AlphacutError:
        return AlphacutError(
            f"The cluster at {self._address} stopped answering. Check its scheduler and workers."
        )

    def close(self) -> None:
        if self._running and self._has_workers():
            self._stop.set()
        self._client.close(timeout=CONNECT_SECONDS)
