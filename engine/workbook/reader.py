"""Reads a workbook into a checked case. The model's declarations drive every step."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache
from numbers import Real
from pathlib import Path

import numpy as np

from engine.case.case import Book, Case
from engine.case.goal_columns import without_idle_goals
from engine.case.schema import GOALS, SETTINGS
from engine.core.errors import InvalidInput, Problem
from engine.workbook.checks.duplicate_rows import check_duplicates, check_ties
from engine.workbook.checks.names import Names
from engine.workbook.checks.outliers import warn_of_outliers
from engine.workbook.checks.period_order import with_periods_in_order
from engine.workbook.checks.similar_names import warn_of_similar_names
from engine.workbook.files.grid import BLANK, Grid, TableCells, likely
from engine.workbook.files.source import load_grids
from engine.workbook.layout.goals import as_the_book_spells, check_goals_have_columns, grown_for
from engine.workbook.layout.settings import Pairs, find_pairs, settings_block
from engine.workbook.layout.sheets import match_sheets, recognise, settings_grid
from engine.workbook.layout.workbook import find_tables
from engine.workbook.problems import ProblemList
from engine.workbook.values.cells import Style
from engine.workbook.values.separators import shared_styles
from engine.workbook.values.spelling import as_text, breakage, label_key, not_a_choice, quoted
from engine.workbook.values.tables import read_table

_SCALE = re.compile(
    r"thousand|million|billion|000|\b(k|m|mn|bn) ?[€$£]|[€$£] ?(k|m|mn|bn)\b|هزار|میلی", re.IGNORECASE
)


Progress = Callable[[float, str], None]


def _unheard(share: float, text: str) -> None:
    pass


class UnknownModel(InvalidInput):
    """Neither Settings nor the sheets say which model a workbook is for, so the planner must."""


def read_case(
    source: Path | str | bytes,
    books: Mapping[str, Book],
    *,
    model: str | None = None,
    name: str = "",
    progress: Progress = _unheard,
) -> Case:
    """Read a workbook, a folder or zip of CSV files, or the bytes of an upload called `name`.

    `model` is used where the workbook does not say. Raises `InvalidInput` with every problem found.
    `progress` is told the share done before each sheet is read, and may raise to cancel.
    """
    problems = ProblemList()
    grids = load_grids(source, name, problems)
    pairs = _pairs(grids, books.values(), problems)
    book = _stated_book(pairs, books, problems) or _likely_book(grids, books, model, problems)
    return _read(grids, pairs, book, problems, from_file=True, progress=progress)


def case_from_rows(book: Book, sheets: Mapping[str, Sequence[Sequence[object]]]) -> Case:
    """Read sheets held in memory, headings first. A cell is None, text, or 1, 3 or 4 numbers.

    A goal may come before its columns here, since an editor can show them only once it is listed.
    """
    problems = ProblemList()
    grids = [Grid(name, [list(map(_cell, row)) for row in rows]) for name, rows in sheets.items()]
    pairs = _pairs(grids, [book], problems)
    _stated_book(pairs, {book.model: book}, problems)
    return _read(grids, pairs, book, problems, from_file=False)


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


def _pairs(grids: Sequence[Grid], books: Iterable[Book], problems: ProblemList) -> Pairs | None:
    grid = settings_grid(grids)
    names = [name for book in books for name in book.settings.columns]
    return find_pairs(grid, names, problems) if grid else None


def _stated_book(pairs: Pairs | None, books: Mapping[str, Book], problems: ProblemList) -> Book | None:
    cells = pairs.model() if pairs else None
    if cells is None or cells.values[0] == BLANK:
        return None
    typed = as_text(cells.values[0])
    for book in books.values():
        if label_key(typed) in (label_key(book.model), label_key(book.title)):
            return book
    problems.error(cells.place(0), breakage(cells.values[0]) or not_a_choice("model", typed, books))
    return None


def _likely_book(
    grids: Sequence[Grid], books: Mapping[str, Book], model: str | None, problems: ProblemList
) -> Book:
    if model is not None and model not in books:
        raise InvalidInput(not_a_choice("model", model, books))
    book, sure = recognise(grids, books.values())
    if model is not None and not sure:
        return books[model]
    if book is not None:
        return book
    if problems.failed:
        raise InvalidInput(problems.problems())
    found = ", ".join(quoted(grid.name) for grid in grids[:12]) or "none"
    message = (
        f"The sheets ({found}) fit no model, and no Settings sheet names one. "
        f"Start from a template, or choose the model: {', '.join(books)}."
    )
    raise UnknownModel([Problem("error", None, None, message), *problems.problems()])


def _read(
    grids: Sequence[Grid],
    pairs: Pairs | None,
    book: Book,
    problems: ProblemList,
    from_file: bool,
    progress: Progress = _unheard,
) -> Case:
    book = grown_for(grids, book, problems) if book.grows else book
    matched = match_sheets(grids, book, problems)
    found = find_tables(book.sheets, matched, problems, lambda share, text: progress(0.4 + 0.2 * share, text))
    for sheet in book.sheets:
        if sheet.instead and all((one := found[n]) and not one.size for n in (sheet.name, sheet.instead)):
            message = f"The sheet {sheet.name} is missing or has no rows. Add it. {sheet.help}"
            problems.error((sheet.name, None), message)
            found[sheet.name] = None
    unread = [name for name, block in found.items() if block is None]
    blocks = {SETTINGS: settings_block(pairs, book.settings, problems)}
    blocks |= {name: block or TableCells(name, 0, {}) for name, block in found.items()}

    @cache
    def habit() -> set[Style]:
        runs = (
            part.values
            for name, block in blocks.items()
            for column in book.by_name[name].numbers
            for part in block.columns.get(column, ())
        )
        return shared_styles({cell for run in runs for cell in run if isinstance(cell, str) and cell})

    tables = {}
    for place, (name, block) in enumerate(blocks.items()):
        progress(0.6 + 0.3 * place / len(blocks), f"Reading {name}")
        tables[name] = read_table(book.by_name[name], block, habit, problems)
    progress(0.9, "Checking the case")
    names = Names(book, tables, unread, problems)
    tables = {name: names.respelled(table) for name, table in tables.items()}
    if book.grows:
        tables[GOALS] = as_the_book_spells(tables[GOALS], book)
    for sheet in book.sheets:
        check_duplicates(tables[sheet.name], problems)
        check_ties(tables[sheet.name], names, problems)
    case = Case(book, with_periods_in_order(tables, problems))
    _warn_of_scales(case, blocks, problems)
    if book.grows:
        if from_file and not unread:
            check_goals_have_columns(case, blocks, problems)
        case = without_idle_goals(case)
    if not problems.failed:
        problems.add(book.check(case))
        warn_of_outliers(case, problems)
        warn_of_similar_names(case, problems)
    if problems.failed:
        raise InvalidInput(problems.problems())
    return replace(case, warnings=problems.problems())


def _warn_of_scales(case: Case, blocks: Mapping[str, TableCells], problems: ProblemList) -> None:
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
                problems.warn(cells.place(0), message)
