"""Finds the heading row of a table, and what each heading names."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice

from engine.workbook.files.grid import BLANK, Grid
from engine.workbook.values.spelling import as_text, label_key

LOW, LIKELY, HIGH = range(3)
PART_NAMES = ("low", "likely", "high")

# Which end is pessimistic depends on the figure. Either will do, since a falling triple is turned round.
_PARTS = {
    **dict.fromkeys(("low", "lower", "lowest", "min", "minimum", "l", "pessimistic", "worst"), LOW),
    **dict.fromkeys(("mostlikely", "likely", "mode", "mid", "middle", "m"), LIKELY),
    **dict.fromkeys(("high", "upper", "highest", "max", "maximum", "u", "h", "optimistic", "best"), HIGH),
}
_BRACKETED = re.compile(r"[(\[{（]([^()\[\]{}（）]*)[)\]}）]")
_FIRST_BRACKET = re.compile(r"[(\[{（]")
_ROWS_SEARCHED = 100


@dataclass(frozen=True)
class Heading:
    """A heading cell: the declared `name` that it spells, if any, and which `part` of an estimate."""

    row: int
    column: int
    cell: object
    name: str | None = None
    part: int | None = None
    unit: str = ""

    @property
    def text(self) -> str:
        return as_text(self.cell)


@dataclass(frozen=True)
class Header:
    """A table's headings from left to right, and the last row that they take up."""

    row: int
    headings: tuple[Heading, ...]

    @property
    def names(self) -> set[str]:
        return {heading.name for heading in self.headings if heading.name}


def bare(label: str) -> str:
    """A label's key without what it has in brackets."""
    return label_key(_FIRST_BRACKET.split(label, maxsplit=1)[0])


def part_named(cell: object) -> int | None:
    return _PARTS.get(bare(cell)) if isinstance(cell, str) else None


def spellings(names: Iterable[str]) -> dict[str, str]:
    return {label_key(name): name for name in names}


def read_heading(row: int, column: int, cell: object, known: Mapping[str, str]) -> Heading:
    if not isinstance(cell, str):
        return Heading(row, column, cell)
    notes = _BRACKETED.findall(cell)
    unit = " ".join(notes) or ("%" if "%" in cell else "")
    whole, key = label_key(_BRACKETED.sub("", cell)), bare(cell)
    for spelled in (whole, key):
        for word, part in _PARTS.items():
            for rest in (
                spelled.removesuffix(word),
                spelled.removeprefix(word) if len(word) > 1 else spelled,
            ):
                if spelled not in known and rest in known:
                    return Heading(row, column, cell, known[rest], part, unit)
        if spelled in known:
            inside = (label_key(word) for note in notes for word in note.split(","))
            parts = sorted((word for word in inside if word in _PARTS), key=len)
            return Heading(row, column, cell, known[spelled], _PARTS[parts[-1]] if parts else None, unit)
    return Heading(row, column, cell, unit=unit)


def filled_rows(grid: Grid) -> Iterator[tuple[int, dict[int, object]]]:
    """The first rows that hold anything, where titles and headings are to be found."""
    rows = (row for row, cells in enumerate(grid.rows) if cells.count(BLANK) < len(cells))
    return islice(((row, line) for row in rows if (line := grid.line(row))), _ROWS_SEARCHED)


def find_header(grid: Grid, names: Iterable[str]) -> Header | None:
    """The row, or pair of rows, that spells most of these names. Failing any, the first of several cells."""
    known = spellings(names)
    best, best_score = None, (-1, False)
    for row, line in filled_rows(grid):
        headings = tuple(read_heading(row, column, cell, known) for column, cell in line.items())
        stacked = _stacked(grid, row, headings, known)
        header = stacked or Header(row, headings)
        score = (len(header.names), len(header.headings) > 1)
        if score > best_score or (stacked and score == best_score):
            best, best_score = header, score
        elif best_score[0] > len(known) // 2 + 1 and not score[0]:
            break
    return best


def _stacked(grid: Grid, row: int, lower: tuple[Heading, ...], known: Mapping[str, str]) -> Header | None:
    """A heading of two rows, in which low, likely and high stand under the name of their value."""
    if row == 0 or not all(isinstance(heading.cell, str) for heading in lower):
        return None
    upper = {
        column: read_heading(row - 1, column, cell, known) for column, cell in grid.line(row - 1).items()
    }
    merged = {**upper, **{h.column: h for h in lower if h.name or h.column not in upper}}
    parts = {heading.column: part_named(heading.cell) for heading in lower}
    found, taken = False, -1
    for first in parts:
        trio = range(first, first + 3)
        if first <= taken or {parts.get(column) for column in trio} != {LOW, LIKELY, HIGH}:
            continue
        above = [upper[column] for column in trio if column in upper]
        if len({heading.text for heading in above}) == 1 and (above[0].name or len(upper) > 1):
            merged.update({column: replace(above[0], column=column, part=parts[column]) for column in trio})
            found, taken = True, trio[-1]
    return Header(row, tuple(merged[column] for column in sorted(merged))) if found else None
