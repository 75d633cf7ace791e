"""Tables as cells, and as sheets of their own."""

import math
import re
from collections.abc import Iterator
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter

from engine.exhibits import Column, Table, formats
from engine.reports.document import width_of
from engine.text import wording
from engine.workbook.writing.styles import heading, set_up
from engine.workbook.writing.text import new_cell

LINE_HEIGHT, _LONGEST_TITLE, _WIDEST = 15, 31, 90
# Left to itself, text touches the figure before it, and a Persian name moves to the right.
_TEXT = Alignment(horizontal="left", indent=1)


def number_pattern(decimals: int) -> str:
    return "#,##0" + ("." + "0" * decimals if decimals else "")


def aligned(column: Column, vertical: str) -> Alignment:
    side = "right" if column.is_numeric else "left"
    return Alignment(horizontal=side, vertical=vertical, wrap_text=True, indent=1)


def heading_cells(page: Any, table: Table) -> list[Cell]:
    cells = [heading(page, wording.for_plain_display(column.label)) for column in table.columns]
    for cell, column in zip(cells, table.columns, strict=True):
        cell.alignment = aligned(column, "center")
    return cells


def value_cells(page: Any, column: Column) -> Iterator[Cell]:
    if not column.is_numeric:
        for text in formats.cells(column):
            cell = new_cell(page, wording.for_plain_display(text) or None)
            cell.alignment = _TEXT
            yield cell
        return
    for value, decimals in zip(column.values, formats.cell_decimals(column), strict=True):
        cell = new_cell(page, float(value) if value is not None and math.isfinite(value) else None)
        cell.number_format = number_pattern(decimals)
        if column.format != "number":
            percent = "0.00%" if value and abs(value) < 0.01 else "0.0%"
            cell.number_format = f"+{percent};-{percent};0%" if column.format == "change" else percent
        yield cell


def add_sheet(workbook: Workbook, table: Table, title: str) -> str:
    """The headings are the first row, so that filters, pivot tables and other programs find them."""
    stem = re.sub(r"[\\/*?:\[\]'\n]", " ", wording.printable(wording.for_plain_display(title))).strip()
    taken = {name.casefold() for name in workbook.sheetnames}
    names = (
        stem[: _LONGEST_TITLE - len(end)].strip() + end
        for end in ("", *(f" ({n})" for n in range(2, len(taken) + 2)))
    )
    page = workbook.create_sheet(next(name for name in names if name.casefold() not in taken))
    texts = [formats.cells(column) for column in table.columns]
    widths = [
        min(max(width_of(column.label, ()), 1.1 * max(map(len, own), default=0)) + 5, _WIDEST)
        for column, own in zip(table.columns, texts, strict=True)
    ]
    set_up(page, widths, "A2")
    page.row_dimensions[1].height = 3 * LINE_HEIGHT
    page.print_title_rows = "1:1"
    page.auto_filter.ref = f"A1:{get_column_letter(len(table.columns))}{len(table) + 1}"
    page.append(heading_cells(page, table))
    for cells in zip(*(value_cells(page, column) for column in table.columns), strict=True):
        page.append(cells)
    return str(page.title)
