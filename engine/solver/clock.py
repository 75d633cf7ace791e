"""When work must end."""

from __future__ import annotations

import math
import sys
import time
from dataclasses import dataclass, field
from threading import Event
from typing import Protocol

GRACE = 2.0


def now() -> float:
    """Seconds that do not count while a laptop sleeps, as `time.monotonic`'s do on Windows."""
    if sys.platform != "win32":
        return time.monotonic()
    import ctypes

    ticks = ctypes.c_ulonglong()
    ctypes.windll.kernel32.QueryUnbiasedInterruptTime(ctypes.byref(ticks))
    return ticks.value / 1e7


class Signal(Protocol):
    def is_set(self) -> bool: ...


class Either:
    def __init__(self, *signals: Signal) -> None:
        self._signals = signals

    def is_set(self) -> bool:
        return any(signal.is_set() for signal in self._signals)


@dataclass(frozen=True)
class Clock:
    deadline: float = math.inf
    stop: Signal = field(default_factory=Event)

    @staticmethod
    def after(seconds: float | None, stop: Signal) -> Clock:
        return Clock(math.inf if seconds is None else now() + seconds, stop)

    @property
    def left(self) -> float:
        return max(self.deadline - now(), 0.0)

    @property
    def expired(self) -> bool:
        return self.left == 0 or self.stop.is_set()

    def within(self, seconds: float) -> Clock:
        return Clock(min(self.deadline, now() + seconds), self.stop)

    def with_grace(self) -> Clock:
        """For tidying up a plan that was found as time ran out, or as the run was stopped."""
        return (
            Clock().within(GRACE / 2)
            if self.stop.is_set()
            else Clock(stop=self.stop).within(self.left + GRACE)
        )

    def share(self, part: float) -> Clock:
        return self.within(self.left * part)
