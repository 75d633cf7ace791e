"""Problems in a workbook, by sheet and cell."""

from collections.abc import Sequence

from engine.exhibits import Column, Table
from engine.runs.workspace.cases import Problem
from engine.text import wording
from pages.widgets.render import draw
from pages.widgets.text import notice


def list_problems(problems: Sequence[Problem], title: str) -> None:
    errors = sum(problem.severity == "error" for problem in problems)
    if len(problems) == 1 and not problems[0].sheet:
        notice(problems[0].message, "error", title=title)
        return
    warnings = f", and {wording.count(len(problems) - errors, 'warning')}" if len(problems) > errors else ""
    notice(f"{wording.count(errors, 'problem')} to put right{warnings}.", "error", title=title)
    problem_table(problems)


def problem_table(problems: Sequence[Problem]) -> None:
    mixed = len({problem.severity for problem in problems}) > 1
    messages = [
        f"Warning: {one.message}" if mixed and one.severity == "warning" else one.message for one in problems
    ]
    columns = [
        Column("Sheet", [problem.sheet or "" for problem in problems]),
        Column("Cell", [problem.cell or "" for problem in problems]),
        Column("What was found", messages),
    ]
    draw([Table("", columns)], "problems")
