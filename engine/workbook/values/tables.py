"""Reads a sheet's cells into a table."""

from engine.case.schema import Key, Number, Sheet
from engine.case.table import InputTable, blank_table
from engine.workbook.files.grid import TableCells, likely
from engine.workbook.problems import ProblemList
from engine.workbook.values.numbers import read_numbers
from engine.workbook.values.separators import Habit
from engine.workbook.values.words import read_names, read_words


def read_table(sheet: Sheet, block: TableCells, habit: Habit, problems: ProblemList) -> InputTable:
    blank = blank_table(sheet, block.size, block.name)
    text, numbers, origins = dict(blank.text), dict(blank.numbers), dict(blank.origins)
    for name, column in sheet.columns.items():
        if (parts := block.columns.get(name)) is None:
            continue
        origins[name] = likely(parts).origin
        if isinstance(column, Number):
            numbers[name] = read_numbers(column, parts, habit, problems)
        elif isinstance(column, Key):
            text[name] = read_names(column, parts[0], problems)
        else:
            text[name] = read_words(column, likely(parts), problems)
    return InputTable(sheet, text, numbers, origins)
