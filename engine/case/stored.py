"""A case as plain JSON, so that a saved run keeps the very figures that it was made from."""

import hashlib
import json
import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from engine.case.case import Book, Case
from engine.case.goal_columns import with_goals
from engine.case.rows import column_cells
from engine.case.schema import SETTINGS, Sheet, is_required
from engine.case.table import InputTable, Origin, blank_table
from engine.core.errors import InvalidInput, Problem

FORMAT = 1


def case_to_json(case: Case) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "model": case.model,
        "sheets": {name: _table_to_json(table) for name, table in case.tables.items()},
        "warnings": [asdict(warning) for warning in case.warnings],
        **({"goals": list(map(list, case.book.goals.items()))} if case.book.goals else {}),
    }


def case_from_json(data: Mapping[str, Any], books: Mapping[str, Book]) -> Case:
    """The saved case. Optional sheets and columns declared since it was saved take their defaults."""
    try:
        if data["format"] > FORMAT or data["model"] not in books:
            raise InvalidInput("This case was saved by a newer Alphacut. Upgrade to open it.")
        book = with_goals(books[data["model"]], dict(data.get("goals", ())))
        tables = {name: _table(sheet, data["sheets"].get(name)) for name, sheet in book.by_name.items()}
        return Case(book, tables, tuple(Problem(**warning) for warning in data["warnings"]))
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise InvalidInput("This saved case is damaged. Load its workbook again.") from error


def fingerprint(case: Case) -> str:
    """A hash of the names and figures, however they were laid out.

    Columns that hold only their default are left out, so that declaring a new one changes no fingerprint.
    """
    digest = hashlib.sha256(case.model.encode())
    if case.as_today:
        digest.update(b"as today")
    if case.pins:
        digest.update(json.dumps([sorted(own.items()) for own in vars(case.pins).values()]).encode())
    for name, table in sorted(case.tables.items()):
        blank = blank_table(table.sheet, len(table))
        for column, words in sorted(table.text.items()):
            if list(words) != blank.text[column]:
                digest.update(json.dumps([name, column, list(words)]).encode())
        for column, corners in sorted(table.numbers.items()):
            if not np.array_equal(corners, blank[column], equal_nan=True):
                digest.update(json.dumps([name, column, len(table)]).encode())
                # One bit pattern for every NaN, and one for both zeros.
                digest.update((np.nan_to_num(corners, nan=math.inf) + 0.0).astype("<f8").tobytes())
    return digest.hexdigest()


def _table_to_json(table: InputTable) -> dict[str, Any]:
    numbers = {
        name: [list(cell) if isinstance(cell, tuple) else cell for cell in column_cells(table, name)]
        for name in table.numbers
    }
    origins = {
        name: {"sheet": origin.sheet, "rows": origin.rows.tolist(), "columns": origin.columns.tolist()}
        for name, origin in table.origins.items()
    }
    text = {name: list(words) for name, words in table.text.items()}
    return {"size": len(table), "text": text, "numbers": numbers, "origins": origins}


def _table(sheet: Sheet, saved: Mapping[str, Any] | None) -> InputTable:
    if saved is None and sheet.optional:
        return blank_table(sheet, 0)
    if saved is None or (sheet.name == SETTINGS and saved["size"] != 1):
        raise KeyError(sheet.name)
    blank = blank_table(sheet, saved["size"])
    text, numbers = dict(blank.text), dict(blank.numbers)
    for name, column in sheet.columns.items():
        entries = saved["numbers" if name in numbers else "text"].get(name)
        if entries is None and not (is_required(column) and saved["size"]):
            continue
        if len(entries) != saved["size"]:
            raise ValueError(name)
        if name in numbers:
            numbers[name] = np.array(list(map(_corners, entries)), dtype=float).reshape(saved["size"], 4)
        else:
            text[name] = list(entries)
    origins = {
        name: Origin(
            at["sheet"], np.array(at["rows"], dtype=np.int64), np.array(at["columns"], dtype=np.int64)
        )
        for name, at in saved["origins"].items()
        if name in sheet.columns
    }
    return InputTable(sheet, text, numbers, origins)


def _corners(entry: float | list[float] | None) -> list[float]:
    if isinstance(entry, list):
        return entry if len(entry) == 4 else entry[:2] + entry[1:]
    return [math.nan if entry is None else entry] * 4
