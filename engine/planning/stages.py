"""A run in stages, each with its part of the time and of the progress bar."""

from dataclasses import replace

from engine.core.options import Watch
from engine.planning.run import Run


def part_of(run: Run, time: float, start: float, end: float) -> Run:
    """The run for one stage: a share of the time that is left, and a stretch of the progress bar."""
    tell = run.watch.progress
    watch = Watch(lambda share, text: tell(start + (end - start) * share, text), None, run.watch.stop)
    return replace(run, clock=run.clock.share(time), watch=watch)
