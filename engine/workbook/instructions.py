"""The sheet that tells a planner how to fill in the others."""

from typing import Any

from openpyxl import Workbook

from engine.workbook.case import Case
from engine.workbook.declare import Number, Word
from engine.workbook.sheets import INSTRUCTIONS
from engine.workbook.styles import heading, if_blank, label, prose, ruled, set_up

_WIDTHS = (26, 20, 20, 84)
_STEPS = (
    "Fill in the sheets from left to right, then load this file in Alphacut. It points out any mistake.",
    "Dark headings must be filled in; pale ones may stay blank. Point at a heading to read what it means.",
    "Where you are unsure of a figure, give Low, Likely and High. Where you are sure, fill in Likely alone.",
    "Type a share as 0.25 or as 25%. Use one currency and one unit of quantity throughout.",
    "Spell each name as in the sheet that introduces it. Capitals do not matter.",
    "A pale name column left blank means every one. A row that names more overrides a row that names fewer.",
    "Add as many rows as you need, and keep the names of sheets and columns. This sheet is never read.",
)


def add_instructions(workbook: Workbook, case: Case) -> None:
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
    page.append(
        [heading(page, text, left=True) for text in ("Sheet and column", "Unit", "Needed?", "Meaning")]
    )
    settings = case.book.settings
    page.append(
        _title(page, settings.name, "Required", f"{settings.help} Each is explained beside its value.")
    )
    for sheet in case.book.sheets:
        page.append(_title(page, sheet.name, "Optional" if sheet.optional else "Required", sheet.help))
        for column in sheet.columns.values():
            unit = case.unit_of(column.unit) if isinstance(column, Number) else ""
            meaning = column.help
            if isinstance(column, Number) and column.fuzzy:
                meaning += " May be an estimate."
            if isinstance(column, Word) and column.choices and column.choices[-1] not in meaning:
                meaning += f" One of: {', '.join(column.choices)}."
            texts = (f"   {label(column.name)}", unit, if_blank(column), meaning)
            page.append(ruled([prose(page, text) for text in texts]))


def _title(page: Any, name: str, needed: str, help: str) -> list[Any]:
    return [heading(page, text, required=False, left=True) for text in (name, None, needed, help)]
