"""What one call needs while it works."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from threading import Event
from typing import TypeVar

from engine.core.errors import NoPlanInTime
from engine.core.options import Options, Watch
from engine.solver.clock import Clock, Either
from engine.solver.executor import Executor
from engine.solver.program import Program
from engine.solver.workers import open_executor

# Without a time limit, a plan and a front end after so long, less a little for reading and writing.
PLAN_SECONDS, FRONT_SECONDS, MARGIN = 60.0, 120.0, 0.07
# Whoever gives a gap waits for it, except on a very large case.
LARGE_CASE_SECONDS = 300
# A case that had no plan at all in the usual time gets so much more for its first.
FIRST_PLAN_SECONDS = 900

R = TypeVar("R")


@dataclass(frozen=True)
class Run:
    """`Run(clock)` works in the calling thread and reports to no one, as a task inside a sweep does."""

    clock: Clock = field(default_factory=Clock)
    executor: Executor = field(default_factory=Executor)
    watch: Watch = field(default_factory=Watch)
    started: float = field(default_factory=time.monotonic)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.started

    def ending_for(self, program: Program) -> "Run":
        """Proving a tight gap on a very large case can take days, so its run always has a time limit."""
        if self.clock.left < math.inf or not program.takes_long:
            return self
        return replace(self, clock=self.clock.within(LARGE_CASE_SECONDS))


def to_an_end(run: Run, seconds: float | None, work: Callable[[Run], R]) -> R:
    """The work's result within so many seconds, or else its first. A run's own time limit comes before."""
    if seconds is None or run.clock.left < math.inf:
        return work(run)
    try:
        return work(replace(run, clock=run.clock.within(seconds * (1 - MARGIN))))
    except NoPlanInTime:
        if run.clock.expired:
            raise
    enough, show = Event(), run.watch.found

    def found(result: object) -> None:
        enough.set()
        if show:
            show(result)

    clock = Clock.after(FIRST_PLAN_SECONDS, Either(run.clock.stop, enough))
    return work(replace(run, clock=clock, watch=replace(run.watch, found=found)))


@contextmanager
def open_run(options: Options, watch: Watch | None) -> Iterator[Run]:
    watch, started = watch or Watch(), time.monotonic()
    # A little is held back for the last audits.
    limit = options.time_limit and options.time_limit - min(0.03 * options.time_limit, 1.0)
    clock = Clock.after(limit, watch.stop)
    with open_executor(options.workers, options.cluster) as executor:
        yield Run(clock, executor, watch, started)
