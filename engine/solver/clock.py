"""When work must end."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass, field
from threading import Event
from typing import Protocol


class Signal(Protocol):
    def is_set(self) -> bool: ...


@dataclass(frozen=True)
class Clock:
    deadline: float = math.inf
    stop: Signal = field(default_factory=Event)

    @staticmethod
    def after(seconds: float | None, stop: Signal) -> Clock:
        return Clock(math.inf if seconds is None else time.monotonic() + seconds, stop)

    @property
    def left(self) -> float:
        return max(self.deadline - time.monotonic(), 0.0)

    @property
    def expired(self) -> bool:
        return self.left == 0 or self.stop.is_set()

    def within(self, seconds: float) -> Clock:
        return Clock(min(self.deadline, time.monotonic() + seconds), self.stop)

    def share(self, part: float) -> Clock:
        return self.within(self.left * part)
