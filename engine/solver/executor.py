"""Runs independent solves side by side: in threads by default, since HiGHS releases the GIL."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent import futures
from threading import Event
from typing import TypeVar

from engine.solver.clock import Clock, Either

S = TypeVar("S")
A = TypeVar("A")
R = TypeVar("R")


class Executor:
    """Runs `work(shared, argument, clock)` at once, in the calling thread. Subclasses run it elsewhere.

    `work` is a module-level function of plain data, so that it can travel, and it returns early when its
    clock expires. `shared` is sent to a cluster once for all the tasks that name it.
    """

    workers = 1

    def submit(
        self,
        work: Callable[[S, A, Clock], R],
        shared: S,
        argument: A,
        clock: Clock,
        seconds: float = math.inf,
    ) -> futures.Future[R]:
        """`seconds` count from when the task starts."""
        done: futures.Future[R] = futures.Future()
        done.set_result(work(shared, argument, clock.within(seconds)))
        return done

    def finished(self, pending: Collection[futures.Future[R]]) -> set[futures.Future[R]]:
        """Waits for at least one. It wakes often, because Ctrl-C cannot break a wait on Windows."""
        while not (done := futures.wait(pending, 0.2, futures.FIRST_COMPLETED).done):
            pass
        return done

    def map(
        self,
        work: Callable[[S, A, Clock], R],
        shared: S,
        arguments: Sequence[A],
        clock: Clock,
        seconds: float = math.inf,
    ) -> Iterator[tuple[int, R]]:
        """Each result with its argument's position, as it finishes. Nothing starts once the clock expires."""
        pending: dict[futures.Future[R], int] = {}
        started = 0
        while True:
            while started < len(arguments) and len(pending) < self.workers and not clock.expired:
                pending[self.submit(work, shared, arguments[started], clock, seconds)] = started
                started += 1
            if not pending:
                return
            for future in self.finished(pending):
                yield pending.pop(future), future.result()

    def close(self) -> None:
        pass


class Threads(Executor):
    def __init__(self, workers: int) -> None:
        self.workers = workers
        self._pool = futures.ThreadPoolExecutor(workers, "solver")
        self._closing = Event()

    def submit(
        self,
        work: Callable[[S, A, Clock], R],
        shared: S,
        argument: A,
        clock: Clock,
        seconds: float = math.inf,
    ) -> futures.Future[R]:
        own = Clock(clock.deadline, Either(clock.stop, self._closing))
        return self._pool.submit(lambda: work(shared, argument, own.within(seconds)))

    def close(self) -> None:
        self._closing.set()
        self._pool.shutdown(cancel_futures=True)
