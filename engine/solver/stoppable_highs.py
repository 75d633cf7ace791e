"""Runs HiGHS's branch and cut so that it can always be left.

HiGHS asks whether to stop only between nodes, and can overrun its time limit in presolve or a heuristic.
So it runs in a thread of its own, which reports each plan and bound, and is left to wind down if need be.
"""

import atexit
import math
from threading import Thread
from typing import Any

import numpy as np

from engine.core.arrays import Floats
from engine.solver.clock import Clock

# How long HiGHS is waited for once it should have stopped.
PATIENCE = 0.3

_left: list[Thread] = []


def is_winding_down() -> bool:
    return any(thread.is_alive() for thread in _left)


@atexit.register
def _wait() -> None:
    """A thread that called into Python while it shuts down would abort the process."""
    for thread in _left:
        thread.join()


class WatchedSearch:
    """`x` and `bound` are the last that HiGHS reported."""

    def __init__(self, highs: Any, clock: Clock) -> None:
        self.x: Floats | None = None
        self.bound = -math.inf
        self._highs, self._clock, self._stop = highs, clock, False

    def run(self) -> bool:
        """Whether HiGHS came back. If not, its instance must not be touched again."""
        thread = Thread(target=self._search, name="highs", daemon=True)
        thread.start()
        try:
            while thread.is_alive() and not self._clock.expired:
                thread.join(0.05)
        finally:
            self._stop = True
            thread.join(PATIENCE)
            if is_alive := thread.is_alive():
                _left[:] = [*(one for one in _left if one.is_alive()), thread]
        return not is_alive

    def _search(self) -> None:
        highs = self._highs
        highs.cbMipInterrupt.subscribe(self._polled)
        highs.cbMipImprovingSolution.subscribe(self._improved)
        highs.run()
        highs.cbMipInterrupt.clear()
        highs.cbMipImprovingSolution.clear()

    def _polled(self, call: Any) -> None:
        self.bound = call.data_out.mip_dual_bound
        call.interrupt(self._stop)

    def _improved(self, call: Any) -> None:
        self.x = np.array(call.data_out.mip_solution)
