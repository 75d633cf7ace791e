"""Reads a sheet's cells into a table."""

import math
from collections.abc import Sequence

import numpy as np

from engine.arrays import Floats
from engine.workbook.case import EVERY, Origin, Table
from engine.workbook.columns import is_required
from engine.workbook.commas import Habit
from engine.workbook.declare import Key, Number, Sheet
from engine.workbook.findings import Findings
from engine.workbook.grid import Block, likely
from engine.workbook.values import read_numbers
from engine.workbook.words import REFUSED, read_names, read_words


def blank_table(sheet: Sheet, size: int, name: str | None = None) -> Table:
    """A table of defaults. What has no default stands as refused."""
    text: dict[str, Sequence[str]] = {}
    numbers: dict[str, Floats] = {}
    for column in sheet.columns.values():
        if isinstance(column, Number):
            numbers[column.name] = np.full(
                (size, 4), math.nan if column.default is None else float(column.default)
            )
        elif is_required(column):
            text[column.name] = [REFUSED] * size
        else:
            text[column.name] = [EVERY if isinstance(column, Key) else column.default or ""] * size
    nowhere = np.full(size, -1, dtype=np.int64)
    return Table(
        sheet, text, numbers, dict.fromkeys(sheet.columns, Origin(name or sheet.name, nowhere, nowhere))
    )


def read_table(sheet: Sheet, block: Block, habit: Habit, findings: Findings) -> Table:
    blank = blank_table(sheet, block.size, block.name)
    text, numbers, origins = dict(blank.text), dict(blank.numbers), dict(blank.origins)
    for name, column in sheet.columns.items():
        if (parts := block.columns.get(name)) is None:
            continue
        origins[name] = likely(parts).origin
        if isinstance(column, Number):
            numbers[name] = read_numbers(column, parts, habit, findings)
        elif isinstance(column, Key):
            text[name] = read_names(column, parts[0], findings)
        else:
            text[name] = read_words(column, likely(parts), findings)
    return Table(sheet, text, numbers, origins)
