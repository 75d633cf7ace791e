"""The Excel report: a summary, a sheet for each detailed table, then the input. Figures stay numbers."""

import math
import re
from collections.abc import Iterator, Sequence
from io import BytesIO
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.hyperlink import Hyperlink

from engine import wording
from engine.charts.palette import LIGHT
from engine.exhibits import Cards, Column, Exhibit, Notice, Section, Table, Text
from engine.reports.document import byline, width_of
from engine.workbook.case import Case
from engine.workbook.styles import DARK, heading, prose, ruled, set_up
from engine.workbook.text import new_cell
from engine.workbook.writer import add_case_sheets

_WIDTHS = (32, 20, 20, 20, 18, 16, 16)
_FILLS = {"info": "EAF4FA", "success": "E8F6F1", "warning": "FDF5E3", "error": "FBECE7"}
_LINE, _BOLD_DIGIT, _LONGEST_TITLE, _WIDEST = 15, 1.25, 31, 90
# Left to itself, text touches the figure before it, and a Persian name moves to the right.
_TEXT = Alignment(horizontal="left", indent=1)


def write(case: Case, parts: Sequence[Sequence[Section]]) -> bytes:
    workbook = Workbook(write_only=True)
    sections = [section for part in parts for section in part]
    summary = _Summary(workbook.create_sheet("Summary"), _summary_widths(sections))
    summary.line(case.title, size=18, bold=True)
    summary.line(byline(case), size=9)
    for section in sections:
        exhibits = [
            exhibit for exhibit in section.exhibits if isinstance(exhibit, Text | Notice | Cards | Table)
        ]
        if exhibits:
            summary.skip()
            summary.line(section.title, size=14, bold=True)
        for exhibit in exhibits:
            if isinstance(exhibit, Table) and _has_own_sheet(exhibit):
                title = _add_sheet(workbook, exhibit, exhibit.title or section.title)
                summary.line(f"See the sheet “{title}” ({wording.count(len(exhibit), 'row')}).", sheet=title)
                if exhibit.caption:
                    summary.line(exhibit.caption, size=9)
            else:
                summary.add(exhibit)
    add_case_sheets(workbook, case, prefix="Input - ")
    workbook.properties.creator = "Alphacut"
    stream = BytesIO()
    workbook.save(stream)
    return stream.getvalue()


def _has_own_sheet(table: Table) -> bool:
    return table.detail or len(table.columns) > len(_WIDTHS)


def _summary_widths(sections: Sequence[Section]) -> list[int]:
    """Wide enough for every figure, since one that does not fit shows as ###."""
    figures: list[tuple[int, str]] = []
    for exhibit in (exhibit for section in sections for exhibit in section.exhibits):
        if isinstance(exhibit, Cards):
            figures += [(1, card.value) for card in exhibit.cards]
        elif isinstance(exhibit, Table) and not _has_own_sheet(exhibit):
            numeric = [(place, column) for place, column in enumerate(exhibit.columns) if column.is_numeric]
            figures += [(place, text) for place, column in numeric for text in wording.cells(column)]
    widths = list(_WIDTHS)
    for place, text in figures:
        widths[place] = max(widths[place], round(_BOLD_DIGIT * len(text)) + 3)
    return widths


class _Summary:
    """Excel does not fit a row to merged cells, so each row's height is worked out from its text."""

    def __init__(self, page: Any, widths: Sequence[int]) -> None:
        self.page, self.widths, self.rows = page, widths, 0
        set_up(page, widths, None)
        page.sheet_view.showGridLines = False

    def add(self, exhibit: Exhibit) -> None:
        match exhibit:
            case Text():
                self.line(exhibit.text, size=9 if exhibit.quiet else 11)
            case Notice():
                self.line(exhibit.text, fill=_FILLS[exhibit.level])
            case Cards():
                self._cards(exhibit)
            case Table():
                if exhibit.title:
                    self.line(exhibit.title, bold=True)
                if exhibit.caption:
                    self.line(exhibit.caption, size=9)
                wide_end = exhibit.columns[-1].format == "text"
                self._append(_headings(self.page, exhibit), wide_end)
                for cells in zip(*(_cells(self.page, column) for column in exhibit.columns), strict=True):
                    for cell, column in zip(cells, exhibit.columns, strict=True):
                        cell.alignment = _aligned(column, "top")
                    self._append(ruled(list(cells)), wide_end)

    def line(self, text: str, size: int = 11, bold: bool = False, fill: str = "", sheet: str = "") -> None:
        cell = prose(self.page, wording.for_plain_display(text).strip(), bold, size)
        # A sentence that opens with a Persian name still runs from the left.
        cell.alignment = Alignment(wrap_text=True, vertical="center", horizontal="left", readingOrder=1)
        if fill:
            cell.fill = PatternFill("solid", fgColor=fill)
        if sheet:
            cell.hyperlink = Hyperlink(ref="", location=f"{quote_sheetname(sheet)}!A1")
            cell.font = Font(name="Calibri", size=size, color=LIGHT.objectives[0][1:], underline="single")
        self._append([cell], True, size)

    def skip(self) -> None:
        self._append([], False)

    def _cards(self, cards: Cards) -> None:
        self.skip()
        for card in cards.cards:
            label, unit, note = (prose(self.page, text) for text in (card.label, card.unit, card.note))
            label.font = Font(name="Calibri", size=11, bold=True, color=LIGHT(card.colour)[1:])
            unit.alignment = Alignment(horizontal="left", vertical="top", wrap_text=True)
            value = _figure(self.page, card.value)
            value.font = Font(name="Calibri", size=11, bold=True, color=DARK)
            value.alignment = Alignment(horizontal="right", vertical="top", indent=1)
            self._append(ruled([label, value, unit, note]), True)
        self.skip()

    def _append(self, cells: list[Cell], wide_end: bool, size: int = 11) -> None:
        self.rows += 1
        widths = list(self.widths[: len(cells)])
        if wide_end and len(cells) < len(self.widths):
            widths[-1] = sum(self.widths[len(cells) - 1 :])
            self.page.merged_cells.add(CellRange(None, len(cells), self.rows, len(self.widths), self.rows))
        lengths = [
            len(cell.value) if isinstance(cell.value, str) and cell.data_type == "s" else 1 for cell in cells
        ]
        lines = max(
            (math.ceil(n * size / 11 / (width - 2)) for n, width in zip(lengths, widths, strict=True)),
            default=1,
        )
        self.page.row_dimensions[self.rows].height = max(lines, 1) * _LINE * size / 11 + 3
        self.page.append(cells)


def _figure(page: Any, text: str) -> Cell:
    """A card's value is worded already; where it is a plain number or share, it goes in as one."""
    found = re.fullmatch(r"(-?[\d,]+(?:\.(\d+))?)(%?)", text)
    if not found:
        return new_cell(page, text)
    cell = new_cell(page, float(found[1].replace(",", "")) / (100 if found[3] else 1))
    cell.number_format = _pattern(len(found[2] or "")) + found[3]
    return cell


def _pattern(decimals: int) -> str:
    return "#,##0" + ("." + "0" * decimals if decimals else "")


def _aligned(column: Column, vertical: str) -> Alignment:
    side = "right" if column.is_numeric else "left"
    return Alignment(horizontal=side, vertical=vertical, wrap_text=True, indent=1)


def _headings(page: Any, table: Table) -> list[Cell]:
    cells = [heading(page, wording.for_plain_display(column.label)) for column in table.columns]
    for cell, column in zip(cells, table.columns, strict=True):
        cell.alignment = _aligned(column, "center")
    return cells


def _cells(page: Any, column: Column) -> Iterator[Cell]:
    if not column.is_numeric:
        for text in wording.cells(column):
            cell = new_cell(page, wording.for_plain_display(text) or None)
            cell.alignment = _TEXT
            yield cell
        return
    for value, decimals in zip(column.values, wording.cell_decimals(column), strict=True):
        cell = new_cell(page, float(value) if value is not None and math.isfinite(value) else None)
        cell.number_format = _pattern(decimals)
        if column.format != "number":
            percent = "0.00%" if value and abs(value) < 0.01 else "0.0%"
            cell.number_format = f"+{percent};-{percent};0%" if column.format == "change" else percent
        yield cell


def _add_sheet(workbook: Workbook, table: Table, title: str) -> str:
    """The headings are the first row, so that filters, pivot tables and other programs find them."""
    stem = re.sub(r"[\\/*?:\[\]'\x00-\x1f]", " ", wording.for_plain_display(title)).strip()
    taken = {name.casefold() for name in workbook.sheetnames}
    names = (
        stem[: _LONGEST_TITLE - len(end)].strip() + end
        for end in ("", *(f" ({n})" for n in range(2, len(taken) + 2)))
    )
    page = workbook.create_sheet(next(name for name in names if name.casefold() not in taken))
    texts = [wording.cells(column) for column in table.columns]
    widths = [
        min(max(width_of(column.label, ()), 1.1 * max(map(len, own), default=0)) + 5, _WIDEST)
        for column, own in zip(table.columns, texts, strict=True)
    ]
    set_up(page, widths, "A2")
    page.row_dimensions[1].height = 3 * _LINE
    page.print_title_rows = "1:1"
    page.auto_filter.ref = f"A1:{get_column_letter(len(table.columns))}{len(table) + 1}"
    page.append(_headings(page, table))
    for cells in zip(*(_cells(page, column) for column in table.columns), strict=True):
        page.append(cells)
    return str(page.title)
