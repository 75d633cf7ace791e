"""Cells as a file holds them, before any declaration gives them a meaning."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from engine.case.table import Origin, address
from engine.core.arrays import Ints

BLANK = ""

# First row, first column, last row, last column, all from zero.
Span = tuple[int, int, int, int]


@dataclass(frozen=True)
class Broken:
    """A cell with no usable value: the error that it shows, or blank for a formula never calculated."""

    shown: str = ""

    def __str__(self) -> str:
        return self.shown or "a formula"


class Code(float):
    """A number whose format shows it otherwise, as 00123. As a name it counts as `shown`."""

    shown: str

    def __new__(cls, value: float, shown: str = "") -> "Code":
        code = super().__new__(cls, value)
        code.shown = shown
        return code


@dataclass(eq=False)
class Grid:
    """One sheet, from A1. Rows may differ in length. Only a CSV file has a `separator`.

    `totals` are the rows that an Excel table marks as its totals. `names` holds the keys of labels that say
    total and that another sheet uses as a name.
    """

    name: str
    rows: list[list[object]]
    merged: list[Span] = field(default_factory=list)
    hidden: bool = False
    separator: str = ""
    totals: list[Span] = field(default_factory=list)
    names: frozenset[str] = frozenset()

    def cell(self, row: int, column: int) -> object:
        if 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row]):
            found = self.rows[row][column]
            return found.strip() if isinstance(found, str) else found
        return BLANK

    def line(self, row: int) -> dict[int, object]:
        """The filled cells of a row, by column."""
        cells = (found.strip() if isinstance(found, str) else found for found in self.rows[row])
        return {column: found for column, found in enumerate(cells) if found != BLANK}

    def column(self, column: int, rows: Sequence[int]) -> list[object]:
        lines = map(self.rows.__getitem__, rows)
        cells = (line[column] if column < len(line) else BLANK for line in lines)
        return [found.strip() if isinstance(found, str) else found for found in cells]

    def put(self, row: int, column: int, value: object) -> None:
        self.rows.extend([] for _ in range(row + 1 - len(self.rows)))
        line = self.rows[row]
        line.extend([BLANK] * (column + 1 - len(line)))
        line[column] = value

    @property
    def is_empty(self) -> bool:
        return all(line.count(BLANK) == len(line) for line in self.rows)


@dataclass(frozen=True, eq=False)
class Cells:
    """The cells that give one column of a table, and where each stood. `unit` is from their heading."""

    values: Sequence[object]
    origin: Origin
    unit: str = ""
    separator: str = ""

    @classmethod
    def down(cls, grid: Grid, column: int, rows: Sequence[int], unit: str = "") -> "Cells":
        origin = Origin(grid.name, np.array(rows, dtype=np.int64), np.full(len(rows), column, dtype=np.int64))
        return cls(grid.column(column, rows), origin, unit, grid.separator)

    @classmethod
    def at(cls, grid: Grid, places: Sequence[tuple[int, int]], unit: str = "") -> "Cells":
        rows, columns = np.array(places, dtype=np.int64).reshape(-1, 2).T
        return cls(
            [grid.cell(*place) for place in places], Origin(grid.name, rows, columns), unit, grid.separator
        )

    def take(self, chosen: Ints) -> "Cells":
        """These entries, in this order; -1 gives a blank that has no cell."""
        values = [*self.values, BLANK]
        rows, columns = (np.append(axis, -1)[chosen] for axis in (self.origin.rows, self.origin.columns))
        return replace(
            self,
            values=[values[entry] for entry in chosen.tolist()],
            origin=Origin(self.origin.sheet, rows, columns),
        )

    def place(self, entry: int) -> tuple[str, str | None]:
        row, column = int(self.origin.rows[entry]), int(self.origin.columns[entry])
        return self.origin.sheet, address(row, column) if min(row, column) >= 0 else None


@dataclass(eq=False)
class TableCells:
    """A sheet's cells by declared column, still unread. A column has one run, or low, likely and high."""

    name: str
    size: int
    columns: dict[str, tuple[Cells, ...]]


def likely(parts: Sequence[Cells]) -> Cells:
    return parts[len(parts) // 2]
