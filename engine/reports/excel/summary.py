"""The first sheet: sentences, headline figures and short tables."""

import math
import re
from collections.abc import Sequence
from typing import Any

from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.hyperlink import Hyperlink

from engine.charts.palette import LIGHT
from engine.exhibits import Cards, Exhibit, Notice, Section, Table, Text, formats
from engine.reports.excel.tables import LINE_HEIGHT, aligned, heading_cells, number_pattern, value_cells
from engine.text import wording
from engine.workbook.writing.styles import DARK, prose, ruled, set_up
from engine.workbook.writing.text import new_cell

_WIDTHS = (32, 20, 20, 20, 18, 16, 16)
_FILLS = {"info": "EAF4FA", "success": "E8F6F1", "warning": "FDF5E3", "error": "FBECE7"}
_BOLD_DIGIT = 1.25


def has_own_sheet(table: Table) -> bool:
    return table.detail or len(table.columns) > len(_WIDTHS)


def _summary_widths(sections: Sequence[Section]) -> list[int]:
    """Wide enough for every figure, since one that does not fit shows as ###."""
    figures: list[tuple[int, str]] = []
    for exhibit in (exhibit for section in sections for exhibit in section.exhibits):
        if isinstance(exhibit, Cards):
            figures += [(1, card.value) for card in exhibit.cards]
        elif isinstance(exhibit, Table) and not has_own_sheet(exhibit):
            numeric = [(place, column) for place, column in enumerate(exhibit.columns) if column.is_numeric]
            figures += [(place, text) for place, column in numeric for text in formats.cells(column)]
    widths = list(_WIDTHS)
    for place, text in figures:
        widths[place] = max(widths[place], round(_BOLD_DIGIT * len(text)) + 3)
    return widths


class SummarySheet:
    """Excel does not fit a row to merged cells, so each row's height is worked out from its text."""

    def __init__(self, page: Any, sections: Sequence[Section]) -> None:
        self.page, self.widths, self.rows = page, _summary_widths(sections), 0
        set_up(page, self.widths, None)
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
                self._append(heading_cells(self.page, exhibit), wide_end)
                for cells in zip(
                    *(value_cells(self.page, column) for column in exhibit.columns), strict=True
                ):
                    for cell, column in zip(cells, exhibit.columns, strict=True):
                        cell.alignment = aligned(column, "top")
                    self._append(ruled(list(cells)), wide_end)

    def line(
        self, text: str, size: int = 11, bold: bool = False, fill: str = "", sheet: str = "", row: int = 1
    ) -> None:
        cell = prose(self.page, wording.for_plain_display(text).strip(), bold, size)
        # A sentence that opens with a Persian name still runs from the left.
        cell.alignment = Alignment(wrap_text=True, vertical="center", horizontal="left", readingOrder=1)
        if fill:
            cell.fill = PatternFill("solid", fgColor=fill)
        if sheet:
            cell.hyperlink = Hyperlink(ref="", location=f"{quote_sheetname(sheet)}!A{row}")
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
        self.page.row_dimensions[self.rows].height = max(lines, 1) * LINE_HEIGHT * size / 11 + 3
        self.page.append(cells)


def _figure(page: Any, text: str) -> Cell:
    """A card's value is worded already; where it is a plain number or share, it goes in as one."""
    found = re.fullmatch(r"(-?[\d,]+(?:\.(\d+))?)(%?)", text)
    if not found:
        return new_cell(page, text)
    cell = new_cell(page, float(found[1].replace(",", "")) / (100 if found[3] else 1))
    cell.number_format = number_pattern(len(found[2] or "")) + found[3]
    return cell
