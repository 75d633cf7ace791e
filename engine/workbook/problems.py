"""Collects problems, so that the planner sees all of them at once."""

from collections import Counter
from collections.abc import Iterable

from engine.core.errors import Problem

Place = tuple[str | None, str | None]

# One mistake copied down a long sheet would otherwise bury the rest.
MOST_PER_SHEET = 500


class ProblemList:
    def __init__(self) -> None:
        self._listed: dict[Problem, None] = {}
        self._counts: Counter[tuple[str | None, str]] = Counter()

    def error(self, place: Place, message: str) -> None:
        self.add([Problem("error", *place, message)])

    def warn(self, place: Place, message: str) -> None:
        self.add([Problem("warning", *place, message)])

    def add(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            if problem not in self._listed:
                self._counts[problem.sheet, problem.severity] += 1
                if self._counts[problem.sheet, problem.severity] <= MOST_PER_SHEET:
                    self._listed[problem] = None

    def merge(self, other: "ProblemList") -> None:
        self._listed |= other._listed
        self._counts += other._counts

    def is_full(self, sheet: str) -> bool:
        """Whether further errors in this sheet are only counted, so that costly advice can be spared."""
        return self._counts[sheet, "error"] >= MOST_PER_SHEET

    @property
    def failed(self) -> bool:
        return any(severity == "error" and count for (_, severity), count in self._counts.items())

    def problems(self) -> tuple[Problem, ...]:
        """Errors first, each kind in the order found."""
        found = list(self._listed)
        for (sheet, severity), count in self._counts.items():
            if count > MOST_PER_SHEET:
                message = (
                    f"{count - MOST_PER_SHEET:,} more {severity}s are not listed. Put these right first."
                )
                found.append(Problem("error" if severity == "error" else "warning", sheet, None, message))
        return tuple(sorted(found, key=lambda problem: problem.severity))
