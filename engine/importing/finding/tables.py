"""A planner's table as a list of records, whatever its layout was, with the cell of every entry."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from engine.case.schema import Number
from engine.core.arrays import Flags, Floats, Ints
from engine.core.errors import Problem
from engine.importing.finding.dates import day_of
from engine.importing.finding.labels import Label, label
from engine.workbook.files.grid import BLANK, Cells
from engine.workbook.layout.body import is_number
from engine.workbook.problems import ProblemList
from engine.workbook.values.cells import Style, readings
from engine.workbook.values.numbers import read_numbers
from engine.workbook.values.spelling import as_text, breakage, name_key
from engine.workbook.values.unlimited import no_limit, says_absent

Layout = Literal["list", "matrix", "sideways"]
# The columns that a matrix is turned into.
DOWN, ACROSS, FIGURES = "Row names", "Column names", "Figures"

_SAMPLE = 200
_A_LIMIT = Number("limit", "", optional=True)


def says_none(cell: object) -> bool:
    """Blank, or a word for no lane or no limit."""
    if not isinstance(cell, str) or cell[:1].isdigit():
        return False
    return cell in (BLANK, "NULL", "NaN") or says_absent(cell) or no_limit(_A_LIMIT, cell) is not None


@dataclass(frozen=True, eq=False)
class Figures:
    """Four corners an entry, NaN where there is none, and what is wrong with the entries that are refused."""

    corners: Floats
    problems: tuple[Problem, ...]


@dataclass(eq=False)
class SourceColumn:
    """`label` is what the heading says, helped out by the table's title where it says too little."""

    heading: str
    cells: Cells
    label: Label
    _figures: dict[Style, Figures] = field(default_factory=dict)

    @cached_property
    def sample(self) -> list[object]:
        """Filled cells from all over the column."""
        values = self.cells.values
        spread = [cell for cell in values[:: len(values) // _SAMPLE + 1] if not says_none(cell)]
        return spread or [cell for cell in values if not says_none(cell)][:_SAMPLE]

    @cached_property
    def holds(self) -> Literal["nothing", "dates", "figures", "names"]:
        sample, said = self.sample, self.label
        if not sample:
            return "nothing" if said.figure or set(self.cells.values) == {BLANK} else "names"
        dated = said.has("date", "promised", "received") and said.figure in ("", "aside")
        numbers = sum(is_number(cell) or bool(breakage(cell)) for cell in sample)
        days = sum(
            day_of(cell, serial=dated) is not None or bool(day_of(cell, month_first=True)) for cell in sample
        )
        if 2 * days > len(sample) and (said.has("date") or dated or 2 * numbers < len(sample)):
            return "dates"
        if said.names_a_figure and said.figure != "quantity":
            # A column of costs with slips in it is still one: each slip is then reported at its cell.
            numbers = 2 * sum(bool(re.match(r"\W{0,3}\d|#", as_text(cell))) for cell in sample)
        return "figures" if numbers >= 0.6 * len(sample) else "names"

    @cached_property
    def distinct(self) -> int:
        """How many different cells it has, which is far quicker to tell than how many names."""
        return len(set(self.cells.values))

    @cached_property
    def coded(self) -> tuple[Ints, list[str]]:
        """Each entry's place among the distinct names, and those names as first spelt."""
        places: dict[object, int] = dict.fromkeys(self.cells.values, 0)
        keys: dict[str, int] = {}
        names: list[str] = []
        for cell in places:
            text = as_text(cell)
            places[cell] = keys.setdefault(name_key(text), len(keys))
            if len(keys) > len(names):
                names.append(text)
        return np.array(list(map(places.__getitem__, self.cells.values)), dtype=np.int64), names

    @cached_property
    def names(self) -> dict[str, str]:
        """The distinct names, by key."""
        return {name_key(name): name for name in self.coded[1] if name}

    @cached_property
    def filled(self) -> Flags:
        empty = {cell for cell in set(self.cells.values) if says_none(cell)}
        return np.array([cell not in empty for cell in self.cells.values], dtype=bool)

    @property
    def is_unique(self) -> bool:
        return len(self.names) == len(self.cells.values)

    def figures(self, style: Style) -> Figures:
        """`style` settles only what the column itself leaves open, such as 1.200."""
        if style not in self._figures:
            problems = ProblemList()
            values = [
                c if given else BLANK
                for c, given in zip(self.cells.values, self.filled.tolist(), strict=True)
            ]
            # 120,500,750 is one number, unless the column holds estimates for sure.
            texts = (cell for cell in self.sample if isinstance(cell, str) and is_number(cell))
            fuzzy = any(min(map(len, readings(text).values())) > 1 for text in texts)
            number = Number(self.heading, "", fuzzy=fuzzy, optional=True, least=-np.inf)
            corners = read_numbers(number, [replace(self.cells, values=values)], lambda: {style}, problems)
            errors = tuple(problem for problem in problems.problems() if problem.severity == "error")
            self._figures[style] = Figures(corners, errors)
        return self._figures[style]


@dataclass(eq=False)
class SourceTable:
    """`block` names the rectangle that it was found in: a tableau gives a matrix and a table for each edge.

    `titles` are what else speaks of it, nearest first: a matrix's corner, titles, its sheet and its file.
    """

    name: str
    block: str
    layout: Layout
    columns: dict[str, SourceColumn]
    titles: tuple[str, ...]
    notes: tuple[str, ...] = ()
    hidden: bool = False

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())).cells.values)

    def holding(self, what: str) -> list[SourceColumn]:
        return [column for column in self.columns.values() if column.holds == what]

    def title_says(self, *notions: str) -> str:
        """The first of these notions in the nearest title that has any."""
        return next(filter(None, (label(title).first(notions) for title in self.titles)), "")


def shared(one: SourceColumn, other: SourceColumn) -> float:
    """The share of the shorter list of names that the other has too."""
    fewest = min(len(one.names), len(other.names))
    return len(one.names.keys() & other.names.keys()) / fewest if fewest else 0.0


def determines(key: SourceColumn, other: SourceColumn) -> bool:
    """Whether each name of `key` always comes with the same entry of `other`."""
    (keys, names), (entries, _) = key.coded, other.coded
    firsts = np.zeros(len(names), dtype=np.int64)
    firsts[keys] = entries
    return bool((firsts[keys] == entries).all())
