"""Editing a case as rows, as the dashboard's grids do."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from openpyxl.utils import coordinate_to_tuple

from engine.case.case import Book, Case
from engine.case.records import records_of as records_of  # Pages may not import engine.case.
from engine.case.rows import case_to_rows
from engine.case.schema import SETTINGS
from engine.case.table import InputTable, Origin
from engine.core.errors import InvalidInput, Problem
from engine.runs.workspace.differences import label_of, row_keys, row_name
from engine.runs.workspace.typed_numbers import read_number
from engine.workbook.layout.headings import PART_NAMES
from engine.workbook.reader import case_from_rows

# A sheet, headings first, as `case_to_rows` gives it. Any figure may also be the text that was typed for it.
Rows = list[list[Any]]


@lru_cache(4)
def rows_of(case: Case) -> Mapping[str, Rows]:
    """They are shared, so change a copy."""
    return case_to_rows(case)


def edited(case: Case, changed: Mapping[str, Rows]) -> Case:
    """The case with these sheets replaced and checked as an upload is. Raises `InvalidInput`."""
    sheets = {**rows_of(case), **{name: _in_parts(name, rows) for name, rows in changed.items()}}
    try:
        new = case_from_rows(case.book, sheets)
    except InvalidInput as error:
        raise InvalidInput([_by_name(case, sheets, problem) for problem in error.problems]) from None
    return replace(
        new,
        tables={name: _with_origins(table, case[name]) for name, table in new.tables.items()},
        warnings=tuple(_by_name(case, sheets, problem) for problem in new.warnings),
    )


def with_draft(case: Case, draft: Mapping[str, Rows]) -> Mapping[str, Rows]:
    """The case's sheets under these edits. A draft from an earlier release lacks the settings added since."""
    sheets = rows_of(case)
    settings = draft.get(SETTINGS, [])
    known = {label for label, _ in settings}
    return {
        **sheets,
        **draft,
        SETTINGS: [*settings, *(row for row in sheets[SETTINGS] if row[0] not in known)],
    }


def with_setting(settings: Rows, name: str, value: object) -> Rows:
    return [[label, value if label == name else old] for label, old in settings]


def with_row(rows: Rows, *records: Mapping[str, Any]) -> Rows:
    return [*rows, *([record.get(heading) for heading in rows[0]] for record in records)]


def without_rows(rows: Rows, dropped: Iterable[int]) -> Rows:
    """Rows are counted from zero, below the headings."""
    gone = set(dropped)
    return [rows[0], *(row for place, row in enumerate(rows[1:]) if place not in gone)]


def names_defined(book: Book, sheets: Mapping[str, Rows], *kinds: str) -> list[str]:
    """The names of these kinds, such as site or period, in the order in which the sheets bring them in."""
    columns = (
        (sheet.name, sheets[sheet.name][0].index(key.name))
        for sheet in book.sheets
        for key in sheet.keys
        if key.defines in kinds
    )
    return list(dict.fromkeys(row[at] for name, at in columns for row in sheets[name][1:] if row[at]))


def _in_parts(sheet: str, rows: Rows) -> Rows:
    """The reader takes an estimate with a typed or missing part as a workbook has it: in three columns."""
    if sheet == SETTINGS:
        if not any(_is_unread(value) for _, value in rows):
            return rows
        parts = ((name, *_three(value)) for name, value in rows[1:])
        return [[*rows[0], "low", "high"], *([name, likely, low, high] for name, low, likely, high in parts)]
    columns: list[Any] = []
    for heading, *cells in zip(*rows, strict=True):
        if any(map(_is_unread, cells)):
            columns += zip([f"{heading} ({part})" for part in PART_NAMES], *map(_three, cells), strict=True)
        else:
            columns.append((heading, *cells))
    return list(map(list, zip(*columns, strict=True)))


def _is_unread(cell: object) -> bool:
    return isinstance(cell, list | tuple) and any(part is None or isinstance(part, str) for part in cell)


def _three(cell: Any) -> tuple[Any, ...]:
    if not isinstance(cell, list | tuple):
        return None, cell, None
    # A trapezoid has a figure too many, so it goes whole under likely.
    return tuple(cell) if len(cell) == 3 else (None, tuple(map(_figure, cell)), None)


def _figure(part: Any) -> Any:
    """What cannot be read for certain stays text, which the reader refuses."""
    with suppress(InvalidInput):
        if isinstance(part, str):
            number, guess = read_number(part)
            return part if guess else number
    return part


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
    heading = rows[0][column].partition(" (")[0]
    return replace(problem, cell=f"{row_name(names) or f'Row {row}'}: {label_of(heading)}")


def _with_origins(new: InputTable, old: InputTable) -> InputTable:
    """Keep pointing at the planner's own file: a row that it held keeps its cells, and a new one has none."""
    known = {key: row for row, key in enumerate(row_keys(old))}
    rows = np.array([known.get(key, -1) for key in row_keys(new)], dtype=np.int64)
    origins = {
        column: Origin(origin.sheet, np.append(origin.rows, -1)[rows], np.append(origin.columns, -1)[rows])
        for column, origin in old.origins.items()
        if column in new.sheet.columns
    }
    return replace(new, origins=origins)
