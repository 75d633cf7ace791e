"""Editing a case as rows, as the dashboard's grids do."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from openpyxl.utils import coordinate_to_tuple

from engine.errors import InvalidInput, Problem
from engine.runs.differences import label_of, row_keys, row_name
from engine.workbook.case import Case, Origin, Table
from engine.workbook.declare import SETTINGS
from engine.workbook.reader import case_from_rows
from engine.workbook.rows import case_to_rows

# A sheet, headings first, as `case_to_rows` gives it.
Rows = list[list[Any]]


@lru_cache(4)
def rows_of(case: Case) -> Mapping[str, Rows]:
    """They are shared, so change a copy."""
    return case_to_rows(case)


def edited(case: Case, changed: Mapping[str, Rows]) -> Case:
    """The case with these sheets replaced and checked as an upload is. Raises `InvalidInput`."""
    sheets = {**rows_of(case), **changed}
    try:
        new = case_from_rows(case.book, sheets)
    except InvalidInput as error:
        raise InvalidInput([_by_name(case, sheets, problem) for problem in error.problems]) from None
    return replace(
        new,
        tables={name: _with_origins(table, case[name]) for name, table in new.tables.items()},
        warnings=tuple(_by_name(case, sheets, problem) for problem in new.warnings),
    )


def with_setting(settings: Rows, name: str, value: object) -> Rows:
    return [[label, value if label == name else old] for label, old in settings]


def _by_name(case: Case, sheets: Mapping[str, Rows], problem: Problem) -> Problem:
    """A grid has no cell addresses, so a problem in it is placed by its row's names and its column."""
    if problem.sheet is None or problem.sheet not in sheets or problem.cell is None:
        return problem
    rows = sheets[problem.sheet]
    row, column = (place - 1 for place in coordinate_to_tuple(problem.cell))
    if row >= len(rows) or column >= len(rows[0]):
        return replace(problem, cell=None)
    if problem.sheet == SETTINGS:
        return replace(problem, cell=label_of(rows[row][0]))
    names = tuple(str(name) for name in rows[row][: len(case[problem.sheet].sheet.keys)] if name)
    return replace(problem, cell=f"{row_name(names) or f'Row {row}'}: {label_of(rows[0][column])}")


def _with_origins(new: Table, old: Table) -> Table:
    """Keep pointing at the planner's own file: a row that it held keeps its cells, and a new one has none."""
    known = {key: row for row, key in enumerate(row_keys(old))}
    rows = np.array([known.get(key, -1) for key in row_keys(new)], dtype=np.int64)
    origins = {
        column: Origin(origin.sheet, np.append(origin.rows, -1)[rows], np.append(origin.columns, -1)[rows])
        for column, origin in old.origins.items()
    }
    return replace(new, origins=origins)
