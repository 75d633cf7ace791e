"""One sheet of a case, held column by column, with the cell that each entry came from."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from engine.case.schema import Key, Number, Sheet, is_required
from engine.core.arrays import Flags, Floats, Ints
from engine.core.errors import Problem

EVERY = ""
# Stands for a name that was refused, so that it causes no second complaint. No trimmed name can equal it.
REFUSED = " "


def address(row: int, column: int) -> str:
    """The spreadsheet address of a position counted from zero."""
    # Imported on demand: openpyxl is slow to load, and a sound workbook needs no address.
    from openpyxl.utils import get_column_letter

    # Only a CSV file reaches past a spreadsheet's last letters.
    return f"{get_column_letter(column + 1)}{row + 1}" if column < 16_384 else f"R{row + 1}C{column + 1}"


@dataclass(frozen=True, eq=False)
class Origin:
    """Where each entry of one column stood in the planner's file, from zero; -1 where it has no cell."""

    sheet: str
    rows: Ints
    columns: Ints


@dataclass(frozen=True, eq=False)
class InputTable:
    """One sheet's rows, with every declared column present and defaults filled in.

    `text` holds keys and words, each name spelled as where it is defined; a blank key is `EVERY`.
    `numbers` holds four corners a row, crisp values too, and NaN where an optional number is not given.
    """

    sheet: Sheet
    text: Mapping[str, Sequence[str]]
    numbers: Mapping[str, Floats]
    origins: Mapping[str, Origin] = field(default_factory=dict)

    def __len__(self) -> int:
        columns: list[Sequence[str] | Floats] = [*self.text.values(), *self.numbers.values()]
        return len(columns[0])

    def __getitem__(self, column: str) -> Floats:
        return self.numbers[column]

    def crisp(self, column: str) -> Floats:
        return self.numbers[column][:, 1]

    def under(self, sheet: Sheet) -> InputTable:
        """The same rows under another declaration. Columns that it adds hold their defaults."""
        if sheet is self.sheet:
            return self
        blank = blank_table(sheet, len(self))
        return InputTable(
            sheet,
            {name: self.text.get(name, words) for name, words in blank.text.items()},
            {name: self.numbers.get(name, corners) for name, corners in blank.numbers.items()},
            {name: self.origins.get(name, origin) for name, origin in blank.origins.items()},
        )

    def having(self, column: str, word: str) -> Flags:
        return np.array([entry == word for entry in self.text[column]], dtype=bool)

    @cached_property
    def keys(self) -> list[tuple[str, ...]]:
        return list(zip(*(self.text[key.name] for key in self.sheet.keys), strict=True))

    @cached_property
    def _rows_by_key(self) -> dict[tuple[str, ...], int]:
        return {key: row for row, key in reversed(list(enumerate(self.keys)))}

    @cached_property
    def _blank_patterns(self) -> list[tuple[bool, ...]]:
        return sorted({tuple(name == EVERY for name in key) for key in self.keys}, key=lambda p: (sum(p), p))

    def find(self, *names: str) -> int:
        """The most specific row that applies to these names, or -1. Of a list, its first row."""
        for blanks in self._blank_patterns:
            key = tuple([EVERY if blank else name for name, blank in zip(names, blanks, strict=True)])
            if (row := self._rows_by_key.get(key)) is not None:
                return row
        return -1

    def find_all(self, keys: Iterable[Sequence[str]]) -> Ints:
        return np.array([self.find(*key) for key in keys], dtype=np.int64)

    def place(self, column: str, row: int) -> tuple[str, str | None]:
        """The sheet and cell of an entry, as the planner's file has them."""
        origin = self.origins.get(column)
        if origin is None:
            return next((known.sheet for known in self.origins.values()), self.sheet.name), None
        if origin.rows[row] < 0 or origin.columns[row] < 0:
            return origin.sheet, None
        return origin.sheet, address(int(origin.rows[row]), int(origin.columns[row]))

    def problem(
        self, column: str, row: int, message: str, severity: Literal["error", "warning"] = "error"
    ) -> Problem:
        return Problem(severity, *self.place(column, row), message)


def blank_table(sheet: Sheet, size: int, name: str | None = None) -> InputTable:
    """A table of defaults. What has no default stands as refused."""
    text: dict[str, Sequence[str]] = {}
    numbers: dict[str, Floats] = {}
    for column in sheet.columns.values():
        if isinstance(column, Number):
            numbers[column.name] = np.full(
                (size, 4), math.nan if column.default is None else float(column.default)
            )
        elif is_required(column):
            text[column.name] = [REFUSED] * size
        else:
            text[column.name] = [EVERY if isinstance(column, Key) else column.default or ""] * size
    nowhere = np.full(size, -1, dtype=np.int64)
    return InputTable(
        sheet, text, numbers, dict.fromkeys(sheet.columns, Origin(name or sheet.name, nowhere, nowhere))
    )
