"""Reads a workbook into a checked case. The model's declarations drive every step."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache
from numbers import Real
from pathlib import Path

import numpy as np

from engine.errors import InvalidInput, Problem
from engine.workbook.case import Case
from engine.workbook.cells import Style
from engine.workbook.commas import shared_styles
from engine.workbook.declare import SETTINGS, Book, Sheet
from engine.workbook.files.source import load_grids
from engine.workbook.findings import Findings
from engine.workbook.grid import BLANK, Block, Grid, likely
from engine.workbook.layout import read_block
from engine.workbook.matrices import joined, read_matrix
from engine.workbook.names import Names
from engine.workbook.overlaps import check_duplicates, check_ties
from engine.workbook.settings import Pairs, find_pairs, settings_block
from engine.workbook.sheets import Role, match_sheets, recognise, settings_grid
from engine.workbook.spelling import as_text, breakage, label_key, not_a_choice, quoted
from engine.workbook.tables import read_table

_SCALE = re.compile(
    r"thousand|million|billion|000|\b(k|m|mn|bn) ?[€$£]|[€$£] ?(k|m|mn|bn)\b|هزار|میلی", re.IGNORECASE
)


class UnknownModel(InvalidInput):
    """Neither Settings nor the sheets say which model a workbook is for, so the planner must."""


def read_case(
    source: Path | str | bytes, books: Mapping[str, Book], *, model: str | None = None, name: str = ""
) -> Case:
    """Read a workbook, a folder or zip of CSV files, or the bytes of an upload called `name`.

    `model` is used where the workbook does not say. Raises `InvalidInput` with every problem found.
    """
    findings = Findings()
    grids = load_grids(source, name, findings)
    pairs = _pairs(grids, books.values(), findings)
    book = _stated_book(pairs, books, findings) or _likely_book(grids, books, model, findings)
    return _read(grids, pairs, book, findings)


def case_from_rows(book: Book, sheets: Mapping[str, Sequence[Sequence[object]]]) -> Case:
    """Read sheets held in memory, headings first. A cell is None, text, or 1, 3 or 4 numbers."""
    findings = Findings()
    grids = [Grid(name, [list(map(_cell, row)) for row in rows]) for name, rows in sheets.items()]
    pairs = _pairs(grids, [book], findings)
    _stated_book(pairs, {book.model: book}, findings)
    return _read(grids, pairs, book, findings)


def _cell(value: object) -> object:
    """A value of any library's making as one of the types that files give."""
    if type(value) in (str, float, bool):
        return value
    if value is None:
        return BLANK
    if isinstance(value, np.bool_ | np.str_):
        return value.item()
    if isinstance(value, Real | Decimal):
        return float(Decimal(value) if isinstance(value, int) else value)
    if isinstance(value, tuple | list | np.ndarray):
        return tuple(map(_cell, value))
    return value


def _pairs(grids: Sequence[Grid], books: Iterable[Book], findings: Findings) -> Pairs | None:
    grid = settings_grid(grids)
    names = [name for book in books for name in book.settings.columns]
    return find_pairs(grid, names, findings) if grid else None


def _stated_book(pairs: Pairs | None, books: Mapping[str, Book], findings: Findings) -> Book | None:
    cells = pairs.model() if pairs else None
    if cells is None or cells.values[0] == BLANK:
        return None
    typed = as_text(cells.values[0])
    for book in books.values():
        if label_key(typed) in (label_key(book.model), label_key(book.title)):
            return book
    findings.error(cells.place(0), breakage(cells.values[0]) or not_a_choice("model", typed, books))
    return None


def _likely_book(
    grids: Sequence[Grid], books: Mapping[str, Book], model: str | None, findings: Findings
) -> Book:
    if model is not None and model not in books:
        raise InvalidInput(not_a_choice("model", model, books))
    book, sure = recognise(grids, books.values())
    if model is not None and not sure:
        return books[model]
    if book is not None:
        return book
    if findings.failed:
        raise InvalidInput(findings.problems())
    found = ", ".join(quoted(grid.name) for grid in grids[:12]) or "none"
    message = (
        f"The sheets ({found}) fit no model, and no Settings sheet names one. "
        f"Start from a template, or choose the model: {', '.join(books)}."
    )
    raise UnknownModel([Problem("error", None, None, message), *findings.problems()])


def _read(grids: Sequence[Grid], pairs: Pairs | None, book: Book, findings: Findings) -> Case:
    matched = match_sheets(grids, book, findings)
    found = {sheet.name: _block(sheet, matched, findings) for sheet in book.sheets}
    unread = [name for name, block in found.items() if block is None]
    blocks = {SETTINGS: settings_block(pairs, book.settings, findings)}
    blocks |= {name: block or Block(name, 0, {}) for name, block in found.items()}

    @cache
    def habit() -> set[Style]:
        runs = (
            part.values
            for name, block in blocks.items()
            for column in book.by_name[name].numbers
            for part in block.columns.get(column, ())
        )
        return shared_styles({cell for run in runs for cell in run if isinstance(cell, str) and cell})

    tables = {name: read_table(book.by_name[name], block, habit, findings) for name, block in blocks.items()}
    names = Names(book, tables, unread, findings)
    tables = {name: names.respelled(table) for name, table in tables.items()}
    for sheet in book.sheets:
        check_duplicates(tables[sheet.name], findings)
        check_ties(tables[sheet.name], names, findings)
    case = Case(book, tables)
    _warn_of_scales(case, blocks, findings)
    if not findings.failed:
        findings.add(book.check(case))
    if findings.failed:
        raise InvalidInput(findings.problems())
    return replace(case, warnings=findings.problems())


def _block(sheet: Sheet, matched: Mapping[Role, Grid], findings: Findings) -> Block | None:
    """A sheet's cells, from its table and its matrices; None where a problem keeps them from being read."""
    values = [value for value in sheet.numbers if (sheet.name, value) in matched]
    read = {value: read_matrix(matched[sheet.name, value], sheet, value, findings) for value in values}
    matrices = {value: block for value, block in read.items() if block}
    table = matched.get((sheet.name, None))
    block = read_block(table, sheet, findings, values) if table else Block(sheet.name, 0, {})
    if block is None or len(matrices) < len(values):
        return None
    if matrices and not block.size:
        block = matrices.pop(min(matrices, key=lambda value: not sheet.numbers[value].required))
        for value in sheet.values:
            if value.required and value.name not in values:
                message = f"{value.name} is missing. Give it in a sheet named {sheet.name} {value.name}."
                findings.error((block.name, None), message)
    if not block.size and not sheet.optional:
        if table or values:
            findings.error(
                (block.name, None), f"This sheet has no rows, and needs at least one. {sheet.help}"
            )
        return None
    return joined(sheet, block, matrices, findings) if matrices else block


def _warn_of_scales(case: Case, blocks: Mapping[str, Block], findings: Findings) -> None:
    """A heading such as "cost (thousands)" changes no figure, unless the whole case is counted so."""
    own = [label_key(word) for word in (case.word("currency"), case.word("unit")) if _SCALE.search(word)]
    for block in blocks.values():
        for name, parts in block.columns.items():
            cells = likely(parts)
            if (
                block.size
                and _SCALE.search(cells.unit)
                and not any(word in label_key(cells.unit) for word in own)
            ):
                message = (
                    f"The heading of {name} says {quoted(cells.unit)}, but its figures were not scaled. "
                    "Use the same unit throughout the workbook."
                )
                findings.warn(cells.place(0), message)
