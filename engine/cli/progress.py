"""Progress on standard error: one line redrawn on a terminal, a line now and then in a log."""

import shutil
import sys
import time
from typing import Self

from engine.cli.output import printable


class Progress:
    def __init__(self) -> None:
        self._live = sys.stderr.isatty()
        self._due = 0.0
        self._drawn = 0

    def __call__(self, share: float, text: str) -> None:
        if (now := time.monotonic()) < self._due:
            return
        self._due = now + (0.1 if self._live else 2)
        line = printable(f"{share:4.0%} {text}")
        if self._live:
            line = line[: shutil.get_terminal_size().columns - 1]
            print(f"\r{line:{self._drawn or 1}}", end="", file=sys.stderr, flush=True)
            self._drawn = len(line)
        else:
            print(line, file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._drawn:
            print(f"\r{' ' * self._drawn}\r", end="", file=sys.stderr, flush=True)
            self._drawn = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()
