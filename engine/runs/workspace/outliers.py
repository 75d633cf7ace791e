"""Removing the rows whose cost was typed huge in order to forbid them."""

from functools import lru_cache
from itertools import product

from engine.case.case import Case
from engine.case.schema import LEVEL
from engine.case.table import EVERY
from engine.runs.workspace.editing import edited, rows_of, without_rows
from engine.workbook.checks.outliers import outlier_rows


@lru_cache(4)
def removable_rows(case: Case) -> dict[str, list[int]]:
    """By sheet. Not those under a more general row, which would then allow what they were meant to forbid."""
    found = {sheet: _not_covered(case, sheet, rows) for sheet, rows in outlier_rows(case).items()}
    return {sheet: rows for sheet, rows in found.items() if rows}


def without_outliers(case: Case) -> Case:
    """Raises `InvalidInput` where the case cannot do without them."""
    sheets = rows_of(case)
    return edited(
        case, {name: without_rows(sheets[name], rows) for name, rows in removable_rows(case).items()}
    )


def _not_covered(case: Case, sheet: str, rows: list[int]) -> list[int]:
    levels: dict[str, set[str]] = {}
    for table in (table for table in case.tables.values() if LEVEL in table.text):
        for (name,), level in zip(table.keys, table.text[LEVEL], strict=True):
            levels.setdefault(name, set()).add(level)
    # Such a level is that of the places that have no row to give them one.
    given = case.book.given_names.get(LEVEL, ())
    keys, doomed = case[sheet].keys, set(rows)
    kept = {key for row, key in enumerate(keys) if row not in doomed}
    return [
        row
        for row in rows
        if kept.isdisjoint(product(*({name, EVERY, *levels.get(name, given)} for name in keys[row])))
    ]
