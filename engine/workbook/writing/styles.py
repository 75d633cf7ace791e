"""How the sheets that Alphacut writes look, and the help that they carry."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

from openpyxl.cell import Cell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.properties import PageSetupProperties

from engine.case.case import Case
from engine.case.schema import InputColumn, Key, Number, Word, is_required
from engine.text.wording import capitalised
from engine.workbook.values.spelling import as_text
from engine.workbook.writing.text import new_cell

DARK, PALE, GREY = "1F3A5F", "DCE6F2", "EDEDED"
_TALLEST_ROW = 409
_EDGE = Side(style="thin", color="FFFFFF")
_RULE = Side(style="thin", color="D0D7E0")


def label(name: str) -> str:
    return capitalised(name.replace("_", " ").replace("co2", "CO₂"))


def heading(
    worksheet: Any, text: str | None, required: bool = True, help: str = "", left: bool = False
) -> Cell:
    """Dark where the column must be filled in, pale where it may stay blank."""
    cell = new_cell(worksheet, text)
    cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF" if required else DARK)
    cell.fill = PatternFill("solid", fgColor=DARK if required else PALE)
    cell.alignment = Alignment(horizontal="left" if left else "center", vertical="center", wrap_text=True)
    cell.border = Border(left=_EDGE, right=_EDGE)
    if help:
        cell.comment = Comment(help, "Alphacut", height=120, width=300)
    return cell


def prose(worksheet: Any, text: str, bold: bool = False, size: int = 11, wrap: bool = True) -> Cell:
    cell = new_cell(worksheet, text)
    cell.font = Font(name="Calibri", size=size, bold=bold, color=DARK if bold else "404040")
    cell.alignment = Alignment(wrap_text=wrap, vertical="top")
    return cell


def ruled(cells: list[Cell]) -> list[Cell]:
    for cell in cells:
        cell.border = Border(bottom=_RULE)
    return cells


def append_fitted(worksheet: Any, row: int, cells: Sequence[Cell]) -> None:
    """Append a row that is tall enough for its text. Not every spreadsheet works that out on opening."""
    widths = (worksheet.column_dimensions[get_column_letter(n)].width for n in range(1, len(cells) + 1))
    lines = max(len(textwrap.wrap(str(c.value or ""), int(w))) for c, w in zip(cells, widths, strict=True))
    worksheet.row_dimensions[row].height = min(15 * max(lines, 1) + 2, _TALLEST_ROW)
    worksheet.append(cells)


def unit_shown(case: Case, column: InputColumn) -> str:
    """A column's unit in the case's own words, or as plain money while it names no currency."""
    if not isinstance(column, Number):
        return ""
    return case.unit_of(column.unit) or case.unit_of(column.unit.replace("{currency}", "money"))


def set_up(worksheet: Any, widths: Sequence[float], frozen: str | None) -> None:
    """Set widths, frozen headings and printing. A write-only sheet needs this before its first row."""
    for column, width in enumerate(widths, start=1):
        worksheet.column_dimensions[get_column_letter(column)].width = width
    worksheet.freeze_panes = frozen
    worksheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    worksheet.page_setup.orientation, worksheet.page_setup.fitToHeight = "landscape", 0
    worksheet.oddFooter.left.text, worksheet.oddFooter.right.text = "&A", "&P / &N"  # its name, and the page


def if_blank(column: InputColumn) -> str:
    """What leaving a cell blank means."""
    if is_required(column):
        return "Required"
    if isinstance(column, Key):
        return f"Blank: every {column.name}"
    return "Optional" if column.default in (None, "") else f"Blank: {as_text(column.default)}"


def meaning(column: InputColumn) -> str:
    if isinstance(column, Number) and column.fuzzy:
        return f"{column.help} May be an estimate."
    if isinstance(column, Word) and column.choices and column.choices[-1] not in column.help:
        return f"{column.help} One of: {', '.join(column.choices)}."
    return column.help


def guidance(column: InputColumn) -> str:
    """A column's help, with what may be typed in it."""
    lines = [column.help]
    if isinstance(column, Number) and column.fuzzy:
        lines.append("Give low, likely and high, or only likely if you are sure of it.")
    if isinstance(column, Word) and column.choices:
        lines.append(f"One of: {', '.join(column.choices)}.")
    return "\n".join([*lines, f"{if_blank(column)}."])


def validation(column: InputColumn, cells: str, names: str | None = None) -> DataValidation | None:
    """A drop-down or a range check. `names` is the range that lists the names which the column refers to."""
    if isinstance(column, Word) and column.choices:
        rule = DataValidation("list", formula1=f'"{",".join(column.choices)}"')
        rule.error = f"Choose one of: {', '.join(column.choices)}."
    elif isinstance(column, Number) and math.isfinite(column.least):
        bounded = math.isfinite(column.most)
        rule = DataValidation(
            "whole" if column.whole else "decimal",
            operator="between" if bounded else "greaterThanOrEqual",
            formula1=f"{column.least:g}",
            formula2=f"{column.most:g}" if bounded else None,
            errorStyle="warning",  # an estimate typed into one cell is text, and is welcome
        )
        span = f"from {column.least:g} to {column.most:g}" if bounded else f"of {column.least:g} or more"
        rule.error = f"{label(column.name)} takes a {'whole ' if column.whole else ''}number {span}."
    elif names:
        rule = DataValidation("list", formula1=names)
    else:
        return None
    # A name may well be typed before the row that defines it.
    rule.allow_blank, rule.showErrorMessage = True, rule.error is not None
    rule.add(cells)
    return rule
