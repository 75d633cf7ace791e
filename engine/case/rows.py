"""A case as plain rows, which `case_from_rows` reads back."""

import math
from collections.abc import Sequence

from engine.case.case import Case
from engine.case.schema import SETTINGS
from engine.case.table import InputTable


def case_to_rows(case: Case) -> dict[str, list[list[object]]]:
    """Every sheet, headings first. A cell is None, a number, text, or a tuple of three or four numbers."""
    settings: list[list[object]] = [["setting", "value"], ["model", case.model]]
    settings += [[name, column_cells(case.settings, name)[0]] for name in case.book.settings.columns]
    sheets = {SETTINGS: settings}
    for sheet in case.book.sheets:
        columns = [column_cells(case[sheet.name], name) for name in sheet.columns]
        sheets[sheet.name] = [list(sheet.columns), *map(list, zip(*columns, strict=True))]
    return sheets


def column_cells(table: InputTable, column: str) -> list[object]:
    if column in table.text:
        return [word or None for word in table.text[column]]
    return [_shortest(corners) for corners in table[column].tolist()]


def _shortest(corners: Sequence[float]) -> float | tuple[float, ...] | None:
    a, b, c, d = corners
    if math.isnan(a):
        return None
    return a if a == d else (a, b, d) if b == c else (a, b, c, d)
