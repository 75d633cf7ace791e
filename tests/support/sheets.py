"""Cases as plain Python: `Settings` is a dict, and every other sheet a list of dicts.

The reference formulations read these with the functions here, and so share no code with the engine.
"""

import random
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pytest

from engine.case.rows import case_to_rows
from engine.models.registry import BOOKS
from engine.workbook.reader import case_from_rows

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests" / "cases"


def public(*parts):
    path = ROOT.parent.joinpath("shared", "public", *parts)
    if not path.exists():
        pytest.skip("other people's benchmark data is not distributed with the project")
    return path


def table(headings, *rows):
    """A sheet from its headings, separated by spaces, and its rows."""
    return [dict(zip(headings.split(), row, strict=True)) for row in rows]


def as_rows(sheets):
    book = BOOKS[sheets["Settings"]["model"]]
    rows = {"Settings": [["setting", "value"], *map(list, sheets["Settings"].items())]}
    for sheet in book.sheets:
        entries = sheets.get(sheet.name, [])
        if entries or not sheet.optional:
            rows[sheet.name] = [list(sheet.columns), *([e.get(c) for c in sheet.columns] for e in entries)]
    return rows


def as_case(sheets):
    return case_from_rows(BOOKS[sheets["Settings"]["model"]], as_rows(sheets))


def as_sheets(case):
    rows = case_to_rows(case)
    sheets = {"Settings": {name: value for name, value in rows.pop("Settings")[1:] if value is not None}}
    for name, (headings, *body) in rows.items():
        sheets[name] = [{h: v for h, v in zip(headings, row, strict=True) if v is not None} for row in body]
    return sheets


def applicable(rows, **names):
    """The rows that apply to these names and have the fewest blank keys."""
    fitting = [row for row in rows if all(row.get(key) in (None, name) for key, name in names.items())]
    given = [sum(row.get(key) is not None for key in names) for row in fitting]
    return [row for row, count in zip(fitting, given, strict=True) if count == max(given)]


def lookup(rows, **names):
    return next(iter(applicable(rows, **names)), None)


def distinct(rows, *columns):
    keys = dict.fromkeys(tuple(row[column] for column in columns) for row in rows)
    return [key if len(columns) > 1 else key[0] for key in keys]


def corners(value):
    if not isinstance(value, tuple):
        return (value or 0,) * 4
    return value if len(value) == 4 else (value[0], value[1], value[1], value[2])


def times(first, second):
    return tuple(a * b for a, b in zip(corners(first), corners(second), strict=True))


def ev(value):
    return sum(corners(value)) / 4


@dataclass(frozen=True)
class Reading:
    rule: str
    alpha: float
    by_group: dict = field(default_factory=dict)

    def _both(self, value, group):
        (a, b, c, d), rule, alpha = corners(value), self.rule, self.by_group.get(group, self.alpha)
        if rule == "credibility":
            rule, alpha = ("possibility", 2 * alpha) if alpha <= 0.5 else ("necessity", 2 * alpha - 1)
        e1, e2 = (a + b) / 2, (c + d) / 2
        pairs = {
            "jimenez": [(e1, e2), (e2, e1)],
            "necessity": [(c, d), (b, a)],
            "possibility": [(a, b), (d, c)],
        }
        return [(1 - alpha) * start + alpha * end for start, end in pairs[rule]]

    def high(self, value, group):
        return self._both(value, group)[0]

    def low(self, value, group):
        return self._both(value, group)[1]

    def band(self, value, group):
        (a, b, c, d), alpha = corners(value), self.by_group.get(group, self.alpha)
        e1, e2 = (a + b) / 2, (c + d) / 2
        return e1 + alpha / 2 * (e2 - e1), e2 - alpha / 2 * (e2 - e1)


class Dice(random.Random):
    """Random cells of every form that a workbook allows."""

    def chance(self, share):
        return self.random() < share

    def crisp(self, least, most, zero=0.08):
        if self.chance(zero):
            return 0
        return round(self.uniform(least, most), 0 if most >= 10 else 2)

    def fuzzy(self, least, most, zero=0.08):
        likely = self.crisp(least, most, zero)
        spread = self.choice([(), (), (0.8, 1, 1.3), (0.9, 1, 1), (0.7, 0.9, 1, 1.2)])
        return tuple(round(likely * share, 4) for share in spread) or likely

    def share(self, most, zero=0.15):
        value = self.fuzzy(0.01, most, zero)
        return tuple(min(corner, 1) for corner in value) if isinstance(value, tuple) else value

    def status(self):
        return self.choices([None, "candidate", "open", "closed"], [8, 2, 2, 1])[0]

    def names(self, stem, least, most):
        return [f"{stem}{number}" for number in range(1, self.randint(least, most) + 1)]

    def some(self, entries, share=0.9):
        """Most of these, and at least one."""
        entries = list(entries)
        return [entry for entry in entries if self.chance(share)] or entries[:1]

    def general_and_specific(self, key, names):
        """Values of an optional key: a row for every name, rows for some, or both."""
        general = [{}] if self.chance(0.85) else []
        return general + [{key: name} for name in names if self.chance(0.2 if general else 0.85)] or [{}]


def trapezoid(value):
    return np.array(corners(value), dtype=float)
