"""Puts values into spreadsheet cells so that text stays text and numbers keep every digit."""

import re
from typing import Any

from openpyxl.cell import Cell, WriteOnlyCell

# XML cannot hold these characters, so the format spells them _xHHHH_; a text that looks so is escaped too.
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f]|_(?=x[0-9A-Fa-f]{4})")
_NO_CHARACTER = re.compile("[\ud800-\udfff\ufffe\uffff]")


def _put_text(cell: Cell, text: str) -> Cell:
    """Store text that no spreadsheet will take for a formula or an error, even once the cell is edited."""
    cell.value = _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", _NO_CHARACTER.sub("\ufffd", text))
    cell.data_type = "s"
    if text.startswith(("=", "+", "-", "@", "#", "'")):
        cell.quotePrefix = True
    return cell


def new_cell(worksheet: Any, value: object) -> Cell:
    """A cell to `append` to an ordinary or a write-only sheet, holding text, a number or nothing."""
    cell: Cell = WriteOnlyCell(worksheet)
    if isinstance(value, str):
        return _put_text(cell, value)
    if isinstance(value, float) and float(f"{value:.16g}") != value and value == value:
        # openpyxl would round it to 16 digits, one short of what a float needs.
        cell.value = repr(float(value))
        cell.data_type = "n"
    else:
        cell.value = value  # type: ignore[assignment]
    return cell
