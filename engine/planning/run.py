"""What one call needs while it works."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from engine.methods.weighing import suits_weighing
from engine.options import Options, Watch
from engine.solver.clock import Clock
from engine.solver.executor import Executor, open_executor
from engine.solver.program import Program

LARGE_CASE_SECONDS = 300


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
        if self.clock.left < math.inf or not suits_weighing(program):
            return self
        return replace(self, clock=self.clock.within(LARGE_CASE_SECONDS))


@contextmanager
def open_run(options: Options, watch: Watch | None) -> Iterator[Run]:
    watch, started = watch or Watch(), time.monotonic()
    # A little is held back for the last audits.
    limit = options.time_limit and options.time_limit - min(0.03 * options.time_limit, 1.0)
    clock = Clock.after(limit, watch.stop)
    with open_executor(options.workers, options.cluster) as executor:
        yield Run(clock, executor, watch, started)
