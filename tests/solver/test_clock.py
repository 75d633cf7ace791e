"""Windows has a clock of its own, so these matter most there."""

import time
from threading import Event

from engine.solver.clock import Clock, now


def test_the_clock_counts_seconds():
    outer, inner = time.monotonic(), now()
    time.sleep(0.2)
    counted, passed = now() - inner, time.monotonic() - outer
    # Windows's clocks move in steps of 16 ms.
    assert 0.15 < counted < passed + 0.05


def test_a_deadline_comes():
    soon, late = Clock.after(0.05, Event()), Clock.after(3600, Event())
    time.sleep(0.1)
    assert (soon.expired, late.expired) == (True, False)
