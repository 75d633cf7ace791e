"""The ways in which a request ends without a result."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal


class AlphacutError(Exception):
    """A failure whose message is written for the planner."""


@dataclass(frozen=True)
class Problem:
    """Something wrong with the input, and where. `cell` is as in `C4`."""

    severity: Literal["error", "warning"]
    sheet: str | None
    cell: str | None
    message: str

    def __str__(self) -> str:
        place = "!".join(part for part in (self.sheet, self.cell) if part)
        return f"{place}: {self.message}" if place else self.message


class InvalidInput(AlphacutError):
    """The workbook or an option cannot be used. `problems` lists all that was found, warnings too."""

    def __init__(self, problems: Iterable[Problem] | str) -> None:
        found = [Problem("error", None, None, problems)] if isinstance(problems, str) else problems
        self.problems = tuple(found)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems if problem.severity == "error")


class NoPlanInTime(AlphacutError):
    """Time ran out, or the run was cancelled, before any plan was found."""


class AuditFailed(AlphacutError):
    """The solver's plan broke a rule of the model, so it is withheld."""


class SolverFailed(AlphacutError):
    """HiGHS refused the model or stopped without an answer."""
