"""Work that a page waits for without standing still, such as reading an upload."""

from collections.abc import Callable
from concurrent.futures import CancelledError, Future, wait
from threading import Thread
from typing import Generic, TypeVar

from engine.core.options import Watch

T = TypeVar("T")


class Task(Generic[T]):
    """Runs `work` in a thread. Once cancelled, the work ends where it next reports its progress."""

    def __init__(self, work: Callable[[Watch], T]) -> None:
        self.share, self.activity = 0.0, ""
        self._watch = Watch(self._report)
        self._future: Future[T] = Future()
        Thread(target=self._run, args=(work,), daemon=True).start()

    def _report(self, share: float, activity: str) -> None:
        if self.cancelled:
            raise CancelledError
        self.share, self.activity = share, activity

    def _run(self, work: Callable[[Watch], T]) -> None:
        try:
            self._future.set_result(work(self._watch))
        except BaseException as error:
            self._future.set_exception(error)

    @property
    def done(self) -> bool:
        return self._future.done()

    @property
    def cancelled(self) -> bool:
        return self._watch.stop.is_set()

    def cancel(self) -> None:
        self._watch.stop.set()

    def wait(self, seconds: float) -> bool:
        """Whether it was done within this time."""
        return bool(wait([self._future], seconds).done)

    def result(self) -> T:
        """What the work returned, or the exception that it raised."""
        return self._future.result()
