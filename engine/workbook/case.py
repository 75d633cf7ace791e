"""A checked workbook, held column by column."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from engine.arrays import Flags, Floats, Ints
from engine.errors import Problem
from engine.workbook.declare import SETTINGS, Book, Sheet

EVERY = ""


def address(row: int, column: int) -> str:
    """The spreadsheet address of a position counted from zero."""
    letters = ""
    column += 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row + 1}"


@dataclass(frozen=True, eq=False)
class Origin:
    """Where each entry of one column stood in the planner's file, from zero; -1 where it has no cell."""

    sheet: str
    rows: Ints
    columns: Ints


@dataclass(frozen=True, eq=False)
class Table:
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


@dataclass(frozen=True, eq=False)
class Case:
    """A planning case. Every declared sheet has a table, empty if it was left out; Settings has one row."""

    book: Book = field(repr=False)
    tables: Mapping[str, Table] = field(repr=False)
    warnings: tuple[Problem, ...] = ()

    def __getitem__(self, sheet: str) -> Table:
        return self.tables[sheet]

    @property
    def model(self) -> str:
        return self.book.model

    @property
    def title(self) -> str:
        return self.word("title") or self.book.title

    @property
    def settings(self) -> Table:
        return self.tables[SETTINGS]

    def word(self, setting: str) -> str:
        return self.settings.text[setting][0]

    def number(self, setting: str) -> float:
        """A crisp setting; NaN where it is not given."""
        return float(self.settings.crisp(setting)[0])

    def unit_of(self, declared: str) -> str:
        """A declared unit in this case's own words; blank where it is money in no named currency."""
        currency = self.word("currency")
        if "{currency}" in declared and not currency:
            return ""
        unit = self.word("unit") or ("unit" if " per {unit}" in declared else "units")
        return declared.format(currency=currency, unit=unit)

    def with_numbers(self, sheet: str, column: str, corners: Floats) -> Case:
        table = self.tables[sheet]
        return self._with(replace(table, numbers={**table.numbers, column: corners}))

    def with_entry(self, sheet: str, column: str, row: int, value: str | Sequence[float]) -> Case:
        """A copy with one word, or one number's four corners, changed."""
        table = self.tables[sheet]
        if isinstance(value, str):
            words = list(table.text[column])
            words[row] = value
            return self._with(replace(table, text={**table.text, column: words}))
        corners = table[column].copy()
        corners[row] = value
        return self.with_numbers(sheet, column, corners)

    def _with(self, table: Table) -> Case:
        return replace(self, tables={**self.tables, table.sheet.name: table})
