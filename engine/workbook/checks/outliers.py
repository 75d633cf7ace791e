"""Costs far above the rest of their column, as people type them to forbid a lane."""

from collections.abc import Iterator

import numpy as np

from engine.case.case import Case
from engine.case.table import InputTable
from engine.core.arrays import Floats, Ints
from engine.text.wording import number
from engine.workbook.problems import ProblemList

TIMES = 1000
_LISTED = 20
# Sheets in which a row only offers something, so that deleting it forbids that and no more.
_OFFERS = ("Lanes", "Prices", "Transport", "Supply", "Outlets", "Production", "Sizes")


def warn_of_outliers(case: Case, problems: ProblemList) -> None:
    for table, column, rows, usual in _outliers(case):
        advice = "Check that it is meant."
        if table.sheet.name in _OFFERS:
            advice = "To forbid this, leave it out: of this row, and of any row for a whole level or for all."
        for place, row in enumerate(rows[:_LISTED].tolist(), 1):
            more = f" So do {len(rows) - place:,} more below." if place == _LISTED < len(rows) else ""
            message = (
                f"This {column} is {number(table.crisp(column)[row])}, where {number(usual)} is usual. "
                f"It counts as typed, so a plan may pay it to do better on another goal.{more} {advice}"
            )
            problems.warn(table.place(column, row), message)


def outlier_rows(case: Case) -> dict[str, list[int]]:
    """By sheet, the rows whose cost seems meant to forbid them."""
    found: dict[str, set[int]] = {}
    for table, _, rows, _ in _outliers(case):
        if table.sheet.name in _OFFERS:
            found.setdefault(table.sheet.name, set()).update(rows.tolist())
    return {sheet: sorted(rows) for sheet, rows in found.items()}


def _outliers(case: Case) -> Iterator[tuple[InputTable, str, Ints, float]]:
    for table in case.tables.values():
        for column in table.numbers:
            costs = table.crisp(column)
            if {"cost", "price"} & set(column.split("_")) and (costs > 0).sum() > 1:
                usual = _usual(costs[costs > 0])
                if len(rows := np.flatnonzero(costs >= TIMES * usual)):
                    yield table, column, rows, usual


def _usual(costs: Floats) -> float:
    """The median, without figures such as 999999 and 1e9, which may well be most of a matrix."""
    nearest_power = 10 ** np.round(np.log10(costs))
    ordinary = costs[(costs < 9999) | ~np.isclose(costs, nearest_power, rtol=1e-9, atol=1)]
    return float(np.quantile(ordinary if len(ordinary) else costs, 0.5, method="lower"))
