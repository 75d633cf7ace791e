"""Turns plain figures into estimates: "could be 10% lower or 25% higher"."""

import math

import numpy as np

from engine.case.case import Case
from engine.case.schema import Number
from engine.core.arrays import Floats
from engine.core.errors import InvalidInput


def give_or_take(
    case: Case, sheet: str, column: str, lower: float, higher: float, *, replace_estimates: bool = False
) -> Case:
    """The case with each figure of a column as the likely value of an estimate. 0.1 is 10%.

    Blanks stay blank, and estimates stay as they are unless `replace_estimates`. Raises `InvalidInput`.
    """
    table = case[sheet]
    corners = table[column]
    widened = _widened(corners, table.sheet.numbers[column], lower, higher)
    kept = (corners[:, 3] > corners[:, 0]) & (not replace_estimates)
    return case.with_numbers(sheet, column, np.where(kept[:, None], corners, widened))


def _widened(corners: Floats, number: Number, lower: float, higher: float) -> Floats:
    if not number.fuzzy:
        raise InvalidInput(f"{number.name} takes one exact number, so it cannot be an estimate.")
    if not 0 <= lower <= 1:
        raise InvalidInput("A figure can be from 0% to 100% lower.")
    if not 0 <= higher < math.inf:
        raise InvalidInput("How much higher a figure can be must be 0% or more.")
    if lower == 1 and number.positive:
        raise InvalidInput(f"{number.name} must stay above 0, so it cannot be 100% lower.")
    # By size, so that a negative cost too is lower at its low end.
    low = _tidy(corners[:, 1] - lower * np.abs(corners[:, 1]))
    high = _tidy(corners[:, 2] + higher * np.abs(corners[:, 2]))
    low = np.clip(low, number.least, corners[:, 1]) if lower else corners[:, 1]
    high = np.clip(high, corners[:, 2], number.most) if higher else corners[:, 2]
    return np.column_stack([low, corners[:, 1], corners[:, 2], high])


def _tidy(figures: Floats) -> Floats:
    """Without binary noise, so that 3 and 10% more is written as 3.3."""
    return np.array([float(f"{figure:.14g}") for figure in figures.tolist()], dtype=float)
