"""A worker process, as the server sees it. `worker.py` is what runs inside."""

import math
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from engine.runs.jobs.queue import Ticket

# How long a cancelled job has to stop by itself. The page must show that it has within two seconds.
GRACE_SECONDS = 0.8


class Worker:
    """It runs one job at a time. `last` is the latest that it was given, whose case it still has compiled."""

    def __init__(self, path: Path) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-m", "engine.runs.jobs.worker", str(path)],
            stdin=subprocess.PIPE,
            cwd=Path(__file__).parents[3],
            bufsize=0,
        )
        self.ticket: Ticket | None = None
        self.last: Ticket | None = None
        self.lowered = False
        self.deadline = math.inf
        self.used = time.monotonic()

    @property
    def job(self) -> int | None:
        return self.ticket.job if self.ticket else None

    @property
    def stopping(self) -> bool:
        return self.deadline < math.inf

    def run(self, ticket: Ticket) -> None:
        self.ticket = self.last = ticket
        ticket.started = time.monotonic()
        self._order(f"run {ticket.job}")

    def stop(self) -> None:
        self.deadline = min(self.deadline, time.monotonic() + GRACE_SECONDS)
        self._order(f"stop {self.job}")

    def rest(self) -> None:
        self.ticket, self.deadline, self.used = None, math.inf, time.monotonic()

    def lower(self) -> None:
        if not self.lowered:
            self.lowered = True
            self._order("lower")

    def end(self) -> None:
        """It writes nothing more: what becomes of its job is for the caller to record."""
        assert self.process.stdin
        # On Windows the process may be only a launcher; the order is what ends the worker behind it.
        self._order("end")
        with suppress(OSError):
            self.process.stdin.close()
        self.process.kill()
        self.process.wait()

    def _order(self, line: str) -> None:
        assert self.process.stdin
        with suppress(OSError, ValueError):  # A dead worker is dealt with on the pool's next round.
            self.process.stdin.write(f"{line}\n".encode())
