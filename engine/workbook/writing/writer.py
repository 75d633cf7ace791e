"""Writes cases, blank templates and lists of problems as Excel workbooks."""

import re
from collections.abc import Iterable, Sequence
from io import BytesIO
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, PatternFill
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.cell_range import CellRange

from engine.case.case import Book, Case
from engine.case.rows import column_cells
from engine.case.schema import SETTINGS, InputColumn, Number, Sheet, Word, is_required
from engine.case.table import InputTable
from engine.case.used_sheets import Shown, blank_case, every_column, in_use, narrowed
from engine.core.errors import Problem
from engine.workbook.layout.headings import PART_NAMES
from engine.workbook.layout.settings import MODEL
from engine.workbook.writing.instructions import add_instructions
from engine.workbook.writing.styles import (
    GREY,
    append_fitted,
    guidance,
    heading,
    label,
    meaning,
    prose,
    ruled,
    set_up,
    unit_shown,
    validation,
)
from engine.workbook.writing.text import new_cell

# Drop-downs and range checks reach this far below the last row.
_SPARE_ROWS = 1000
_LONGEST_TITLE = 31
_CENTRED = Alignment(horizontal="center")


def write_case(case: Case, shown: Shown | None = None) -> bytes:
    """The case laid out as the template is. It reads back with the same names and figures."""
    workbook = Workbook(write_only=True)
    shown = shown or _worth_showing(case)
    absent = [sheet for sheet in case.book.sheets if sheet.name not in shown]
    add_instructions(workbook, narrowed(case, shown), absent)
    add_case_sheets(workbook, case, shown=shown)
    return _saved(workbook)


def write_template(book: Book) -> bytes:
    return write_case(blank_case(book), every_column(book))


def write_problems(problems: Iterable[Problem]) -> bytes:
    workbook = Workbook(write_only=True)
    page = workbook.create_sheet("Problems")
    set_up(page, (11, 22, 9, 110), frozen="A2")
    page.append([heading(page, text, left=True) for text in ("Kind", "Sheet", "Cell", "What to do")])
    for row, problem in enumerate(problems, start=2):
        texts = (problem.severity, problem.sheet or "", problem.cell or "", problem.message)
        append_fitted(page, row, ruled([prose(page, text) for text in texts]))
    return _saved(workbook)


def add_case_sheets(workbook: Workbook, case: Case, prefix: str = "", shown: Shown | None = None) -> None:
    """Add the case's sheets to an ordinary or a write-only workbook, named `prefix` + name."""
    case = narrowed(case, shown or _worth_showing(case))
    _add_settings(workbook.create_sheet((prefix + SETTINGS)[:_LONGEST_TITLE]), case)
    lists = {
        key.defines: _name_list((prefix + sheet.name)[:_LONGEST_TITLE], case[sheet.name], position)
        for sheet in (reversed(case.book.sheets) if case.book.grows else case.book.sheets)
        for position, key in enumerate(sheet.keys, start=1)
        if key.defines
    }
    for sheet in case.book.sheets:
        _add_table(workbook.create_sheet((prefix + sheet.name)[:_LONGEST_TITLE]), case, sheet, lists)


def _worth_showing(case: Case) -> Shown:
    """A book that grows has far more sheets and columns than one case needs."""
    return in_use(case) if case.book.grows else every_column(case.book)


def _saved(workbook: Workbook) -> bytes:
    workbook.properties.creator = "Alphacut"
    stream = BytesIO()
    workbook.save(stream)
    return stream.getvalue()


def _is_fuzzy(column: InputColumn) -> bool:
    return isinstance(column, Number) and column.fuzzy


def _heading_rows(sheet: Sheet) -> int:
    return 2 if any(map(_is_fuzzy, sheet.values)) else 1


def _name_list(title: str, table: InputTable, position: int) -> str:
    letter, first = get_column_letter(position), _heading_rows(table.sheet) + 1
    return f"{quote_sheetname(title)}!${letter}${first}:${letter}${first + len(table) + _SPARE_ROWS}"


def _three(cell: object) -> tuple[object, object, object]:
    """A value as low, likely and high. A trapezoid has a figure too many, so it goes whole under likely."""
    if not isinstance(cell, tuple):
        return None, cell, None
    if len(cell) == 3:
        return cell
    # With a fourth decimal, 1.234 cannot be taken for thousands.
    return None, "(" + "; ".join(re.sub(r"\.\d{3}$", r"\g<0>0", repr(part)) for part in cell) + ")", None


def _entry(page: Any, value: object) -> object:
    """Plain values are far quicker to append than cells, so only those that need care become cells."""
    if isinstance(value, str):
        if re.fullmatch("0|[1-9][0-9]{0,8}", value):
            return int(value)  # a period such as 1, which Excel would flag if it were text
        return value if re.fullmatch(r"[^\W_][^_\x00-\x1f\ud800-\uffff]*", value) else new_cell(page, value)
    return value if value is None or float(f"{value:.16g}") == value else new_cell(page, value)


def _title(case: Case, column: InputColumn) -> str:
    unit = unit_shown(case, column)
    unit = " ".join(re.sub(r"[()\[\]{}（）]", " ", unit).split())
    return f"{label(column.name)} ({unit})" if unit and unit != column.name else label(column.name)


def _add_table(page: Any, case: Case, sheet: Sheet, lists: dict[str, str]) -> None:
    table, depth = case[sheet.name], _heading_rows(sheet)
    upper: list[Cell] = []
    lower: list[Cell] = []
    widths: list[float] = []
    words: list[int] = []
    runs: list[Sequence[object]] = []
    for name, column in sheet.columns.items():
        cells, title, required = column_cells(table, name), _title(case, column), is_required(column)
        first, span = len(upper) + 1, 3 if _is_fuzzy(column) else 1
        upper.append(heading(page, title, required, guidance(column)))
        if span == 3:
            upper += [heading(page, None, required), heading(page, None, required)]
            lower += [heading(page, part.capitalize(), required) for part in PART_NAMES]
            parts: list[Sequence[object]] = list(zip(*map(_three, cells), strict=True)) or [(), (), ()]
        else:
            lower.append(heading(page, None, required))
            parts = [cells]
            if isinstance(column, Word):
                words.append(first - 1)
        least = 9 if span == 3 else 14 if isinstance(column, Number) else 16
        widths += [max(least, len(title) / (2 * span) + 3, _width(part)) for part in parts]
        runs += parts
        if depth == 2:
            page.merged_cells.add(CellRange(None, first, 1, first + span - 1, 1 if span == 3 else 2))
        below = CellRange(None, first, depth + 1, first + span - 1, depth + len(table) + _SPARE_ROWS)
        refers = () if isinstance(column, Number) else column.refers
        if rule := validation(column, below.coord, lists.get(refers[0]) if len(refers) == 1 else None):
            page.data_validations.append(rule)
    # A wide block of frozen names would leave no room for the figures.
    frozen = len(sheet.keys) if sum(widths[: len(sheet.keys)]) < 70 else 1
    set_up(page, widths, f"{get_column_letter(frozen + 1)}{depth + 1}")
    page.row_dimensions[1].height = 32
    page.print_title_rows = f"1:{depth}"
    for line in (upper, lower)[:depth]:
        page.append(line)
    for values in zip(*runs, strict=True):
        entries = [_entry(page, value) for value in values]
        for position in words:  # or they would run into the figures on their left
            entries[position] = word = new_cell(page, values[position])
            word.alignment = _CENTRED
        page.append(entries)


def _width(cells: Sequence[object]) -> float:
    lengths = (len(f"{cell:.12g}" if isinstance(cell, float) else str(cell or "")) for cell in cells[:2000])
    return min(max(lengths, default=0) + 2, 40)


def _add_settings(page: Any, case: Case) -> None:
    set_up(page, (28, 54, 11, 11, 18, 72), frozen="B2")
    page.row_dimensions[1].height = 22
    helps = {
        "Value": "The setting's value; for an estimate, the likely one.",
        "Low": "Where the cell is not grey, give low and high to make the value an estimate.",
    }
    titles = ("Setting", "Value", "Low", "High", "Unit", "Meaning")
    page.append([heading(page, text, text in titles[:2], helps.get(text, ""), left=True) for text in titles])
    for row, column in enumerate((MODEL, *case.book.settings.values), start=2):
        cell = case.model if column is MODEL else column_cells(case.settings, column.name)[0]
        low, middle, high = (new_cell(page, part) for part in _three(cell))
        for part in (low, middle, high):
            part.alignment = Alignment(horizontal="left", vertical="top", wrap_text=True)
            if part is not middle and not _is_fuzzy(column):
                part.fill = PatternFill("solid", fgColor=GREY)
        name = heading(page, label(column.name), column is MODEL or column.required, left=True)
        unit = unit_shown(case, column)
        append_fitted(
            page, row, [name, *ruled([middle, low, high, prose(page, unit), prose(page, meaning(column))])]
        )
        if rule := validation(column, f"B{row}:D{row}" if _is_fuzzy(column) else f"B{row}"):
            page.data_validations.append(rule)
