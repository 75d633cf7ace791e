"""The JSON of every outcome, and how a failure is told."""

import json
import math
import re
import sys
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from engine.core.arrays import Columns
from engine.core.errors import AlphacutError, InvalidInput, NoPlanInTime, Problem
from engine.core.results import Baseline, Diagnosis, Solution
from engine.text.wording import for_plain_display

FAILED, BAD_INPUT, NO_PLAN, OUT_OF_TIME, INTERRUPTED = 1, 2, 3, 4, 130

Json = dict[str, Any]


def solution_json(solution: Solution) -> Json:
    plan = solution.plan
    answer: Json = {"status": plan.status, "objectives": plan.objectives, "gap": plan.gap}
    if solution.objective is None and solution.payoff is not None:
        answer |= {
            "score": solution.score,
            "satisfaction": solution.satisfaction,
            "payoff": solution.payoff.rows,
        }
    return (
        answer
        | today_json(solution.today)
        | {
            "components": plan.components,
            "settings": vars(solution.choices),
            "seconds": solution.seconds,
            "tables": {name: rows_json(table) for name, table in plan.columns.items()},
        }
    )


def today_json(today: Baseline | None) -> Json:
    if today is None:
        return {}
    if today.plan is None:
        return {"today": {"objectives": None, "message": today.why_none}}
    return {
        "today": {"objectives": today.plan.objectives, "status": today.plan.status, "gap": today.plan.gap}
    }


def rows_json(table: Columns) -> list[Json]:
    rows = zip(*(column.tolist() for column in table.values()), strict=True)
    return [dict(zip(table, row, strict=True)) for row in rows]


def diagnosis_json(diagnosis: Diagnosis) -> Json:
    keys = ("sheet", "cell", "message", "suggested")
    return {
        "status": "infeasible",
        "causes": [{key: getattr(cause, key) for key in keys} for cause in diagnosis.causes],
        "highest_feasible_alpha": diagnosis.highest_feasible_alpha,
        "findings": diagnosis.findings,
        "verified": diagnosis.verified,
    }


def problems_json(status: str, problems: Iterable[Problem]) -> Json:
    return {"status": status, "problems": [asdict(problem) for problem in problems]}


def print_json(answer: Mapping[str, Any]) -> None:
    print(json.dumps(_strict(answer), allow_nan=False))


def _strict(value: Any) -> Any:
    """JSON has no NaN and no infinity, so they become null."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {key: _strict(entry) for key, entry in value.items()}
    return [_strict(entry) for entry in value] if isinstance(value, list | tuple) else value


def printable(text: str) -> str:
    """Text from a workbook must not drive the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", for_plain_display(text))


def note(text: str) -> None:
    print(printable(text), file=sys.stderr)


def problem_line(problem: Problem) -> str:
    return printable(f"{problem.severity.capitalize()}: {problem}")


def warn(problems: Iterable[Problem]) -> None:
    for problem in problems:
        note(problem_line(problem))


def fail(error: BaseException, as_json: bool) -> int:
    """Tell of a failure, and return its exit status."""
    if isinstance(error, InvalidInput):
        if as_json:
            print_json(problems_json("invalid", error.problems))
        else:
            warn(error.problems)
        return BAD_INPUT
    if isinstance(error, NoPlanInTime):
        status, code, message = "timeout", OUT_OF_TIME, str(error) or "No plan was found in time."
    elif isinstance(error, KeyboardInterrupt):
        status, code, message = "interrupted", INTERRUPTED, "Interrupted."
    elif isinstance(error, AlphacutError):
        status, code, message = "error", FAILED, str(error)
    else:
        status, code, message = (
            "error",
            FAILED,
            f"Alphacut failed unexpectedly ({type(error).__name__}: {error}).",
        )
    if as_json:
        print_json({"status": status, "message": message})
    else:
        note(message)
    return code
