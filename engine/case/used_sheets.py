"""Which sheets and columns a case uses, so that the others can stay out of the planner's way."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from engine.case.case import Book, Case
from engine.case.goal_columns import filled_twins, twin_name
from engine.case.schema import SETTINGS, is_required
from engine.case.table import InputTable, blank_table

# Columns by sheet. Settings is always shown whole.
Shown = Mapping[str, Collection[str]]


def every_column(book: Book) -> Shown:
    return {sheet.name: tuple(sheet.columns) for sheet in book.sheets}


def in_use(case: Case) -> dict[str, tuple[str, ...]]:
    """The sheets that are required or have rows, with the columns that are required or say something.

    A goal that has no figure yet gets a twin beside each cost in use, or else beside each required sheet's.
    """
    tables = [case[sheet.name] for sheet in case.book.sheets if len(case[sheet.name]) or not sheet.optional]
    used = {table.sheet.name: _filled(table) for table in tables}
    costs = [(t.sheet, name) for t in tables for name, number in t.sheet.numbers.items() if number.twinned]
    paid = [(sheet, name) for sheet, name in costs if name in used[sheet.name]]
    for goal in case.book.goals:
        if not filled_twins(case, goal):
            for sheet, name in paid or [(sheet, name) for sheet, name in costs if not sheet.optional]:
                used[sheet.name].add(twin_name(name, goal))
    return {name: tuple(c for c in case[name].sheet.columns if c in kept) for name, kept in used.items()}


def _filled(table: InputTable) -> set[str]:
    blank = blank_table(table.sheet, len(table))
    return {
        *(name for name, column in table.sheet.columns.items() if is_required(column)),
        *(name for name, words in table.text.items() if list(words) != blank.text[name]),
        *(name for name in table.numbers if not np.array_equal(table[name], blank[name], equal_nan=True)),
        # A row of blanks would not be read back.
        next(iter(table.sheet.columns)),
    }


def narrowed(case: Case, shown: Shown) -> Case:
    """The case with only these sheets and columns declared. It is for showing, and cannot be solved."""
    sheets = tuple(
        replace(
            sheet,
            keys=tuple(key for key in sheet.keys if key.name in shown[sheet.name]),
            values=tuple(value for value in sheet.values if value.name in shown[sheet.name]),
        )
        for sheet in case.book.sheets
        if sheet.name in shown
    )
    tables = {sheet.name: case[sheet.name].under(sheet) for sheet in sheets}
    return replace(case, book=replace(case.book, sheets=sheets), tables={SETTINGS: case.settings, **tables})


def blank_case(book: Book) -> Case:
    tables = {sheet.name: blank_table(sheet, 0) for sheet in book.sheets}
    return Case(book, {SETTINGS: blank_table(book.settings, 1), **tables})
