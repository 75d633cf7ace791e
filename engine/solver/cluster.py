"""Sends solves to a Dask cluster. Dask runs a task again if its worker dies."""

import math
import time
import uuid
from collections.abc import Callable, Collection
from concurrent import futures
from dataclasses import dataclass
from typing import Any

from engine.core.errors import AlphacutError, InvalidInput
from engine.solver.clock import Clock, now
from engine.solver.executor import A, Executor, R, S

CONNECT_SECONDS = 5
# How long a cluster may be without workers, and how long a task may take to answer once its time is up.
DESERTED_SECONDS = 20.0
STOP_SECONDS = 5.0


class _RemoteStop:
    """The caller's stop signal on a worker. The solver asks constantly, and the scheduler only seldom."""

    def __init__(self, name: str) -> None:
        from distributed import Event

        self._event, self._asked, self._set = Event(name), now(), False
        Event(f"{name}-heard").set()

    def is_set(self) -> bool:
        if not self._set and now() - self._asked > 0.3:
            self._asked, self._set = now(), self._event.is_set()
        return self._set


def _hold(box: "_Box") -> Any:
    return box.content


class _Box:
    """Keeps Dask from searching the content for tasks."""

    def __init__(self, content: Any) -> None:
        self.content = content


def _run(work: Callable[[S, A, Clock], R], shared: S, argument: _Box, seconds: float, stop: str) -> R:
    return work(shared, argument.content, Clock(stop=_RemoteStop(stop)).within(seconds))


@dataclass
class _Sent:
    """A task on its way. `here` runs it on this machine; `told` is when it was told to stop."""

    remote: Any
    clock: Clock
    stop: str
    here: Callable[[], Any]
    told: float = math.inf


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
        self._address = address
        self._shared: dict[int, tuple[Any, Any]] = {}
        self._running: dict[futures.Future[Any], _Sent] = {}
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
        stop = f"alphacut-{uuid.uuid4().hex}"
        remote = self._client.submit(
            _run, work, held, _Box(argument), min(seconds, clock.left), stop, pure=False
        )
        local: futures.Future[R] = futures.Future()
        self._running[local] = _Sent(remote, clock, stop, lambda: work(shared, argument, clock))
        return local

    def finished(self, pending: Collection[futures.Future[R]]) -> set[futures.Future[R]]:
        staffed = checked = now()
        while not (done := {local for local in pending if self._collect(local) or self._recall(local)}):
            time.sleep(0.005)
            if now() - checked > 1:
                checked, staffed = now(), now() if self._has_workers() else staffed
            if now() - staffed > DESERTED_SECONDS:
                raise self._lost()
        return done

    def _recall(self, local: futures.Future[R]) -> bool:
        """Ends a task whose time is up. It may have queued behind other work, so its own clock is no guide.

        One that has not started, or does not answer, is run here: with no time left it gives what it knows.
        """
        sent = self._running[local]
        if not sent.clock.expired:
            return False
        if sent.told == math.inf:
            sent.told = now() if self._tell_to_stop(sent) else -math.inf
        if now() - sent.told < STOP_SECONDS:
            return False
        sent.remote.cancel()
        del self._running[local]
        local.set_result(sent.here())
        return True

    def _tell_to_stop(self, sent: _Sent) -> bool:
        """Whether the task is under way."""
        from distributed import Event

        if not self._has_workers():
            return False
        Event(sent.stop, self._client).set()
        return bool(Event(f"{sent.stop}-heard", self._client).is_set())

    def _collect(self, local: futures.Future[R]) -> bool:
        from distributed import KilledWorker

        remote = self._running[local].remote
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
        for sent in self._running.values():
            self._tell_to_stop(sent)
        self._client.close(timeout=CONNECT_SECONDS)
