"""The sheet that tells a planner how to fill in the others."""

from collections.abc import Iterator, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell

from engine.case.case import Case
from engine.case.schema import SETTINGS, Sheet
from engine.workbook.layout.sheets import INSTRUCTIONS
from engine.workbook.writing.styles import (
    append_fitted,
    heading,
    if_blank,
    label,
    meaning,
    prose,
    ruled,
    set_up,
    unit_shown,
)

_WIDTHS = (24, 20, 22, 88)
_STEPS = (
    "Fill in the sheets from left to right, then load this file in Alphacut. It points out any mistake.",
    "Dark headings must be filled in; pale ones may stay blank. Point at a heading to read what it means.",
    "Where you are unsure of a figure, give Low, Likely and High. Where you are sure, fill in Likely alone.",
    "Type a share as 0.25 or as 25%. Use one currency and one unit of quantity throughout.",
    "Spell each name as in the sheet that introduces it. Capitals do not matter.",
    "A pale name column left blank means every one. A row that names more overrides a row that names fewer.",
    "Add as many rows as you need, and keep the names of sheets and columns. This sheet is never read.",
)
_MORE = "Add any of these sheets, or more columns, on Alphacut's Case page."


def add_instructions(workbook: Workbook, case: Case, absent: Sequence[Sheet]) -> None:
    """`case` declares only what the workbook holds. The `absent` sheets get a line each."""
    page: Any = workbook.create_sheet(INSTRUCTIONS)
    set_up(page, _WIDTHS, frozen=None)
    page.sheet_view.showGridLines = False
    page.append(
        [prose(page, f"Alphacut workbook: {case.book.title.lower()}", bold=True, size=16, wrap=False)]
    )
    page.append([])
    for number, step in enumerate(_STEPS, start=1):
        page.append([prose(page, f"{number}. {step}", wrap=False)])
    page.append([])
    for row, cells in enumerate(_reference(page, case, absent), start=len(_STEPS) + 4):
        append_fitted(page, row, cells)


def _reference(page: Any, case: Case, absent: Sequence[Sheet]) -> Iterator[list[Cell]]:
    def title(*texts: str | None) -> list[Cell]:
        return [heading(page, text, required=False, left=True) for text in texts]

    yield [heading(page, text, left=True) for text in ("Sheet and column", "Unit", "Needed?", "Meaning")]
    yield title(SETTINGS, None, "Required", case.book.settings.help)
    yield ruled([prose(page, text) for text in ("", "", "", "Each setting is explained beside its value.")])
    for sheet in case.book.sheets:
        yield title(sheet.name, None, "Optional" if sheet.optional else "Required", sheet.help)
        for column in sheet.columns.values():
            texts = (f"   {label(column.name)}", unit_shown(case, column), if_blank(column), meaning(column))
            yield ruled([prose(page, text) for text in texts])
    if absent:
        yield title("Not in this file", None, "Optional", _MORE)
    for sheet in absent:
        yield ruled([prose(page, text) for text in (f"   {sheet.name}", "", "", sheet.help)])
