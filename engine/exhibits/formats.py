"""The values of a table or a chart as text."""

from typing import Any

import numpy as np

from engine.core.arrays import Floats
from engine.exhibits.blocks import Column, Format
from engine.text.wording import NOISE, change, decimals_for, number, share


def shown(value: Any, format: Format) -> str:
    """One value of a table or a chart."""
    if format == "text":
        return "" if value is None else str(value)
    if format == "flag":
        return "yes" if value else "no"
    return {"number": number, "share": share, "change": change}[format](value)


def _sizes(column: Column) -> Floats:
    """Each value without its sign, and 0 for a missing one."""
    values = np.array(column.values, dtype=float)
    return np.where(np.isfinite(values), np.abs(values), 0.0)


def column_decimals(column: Column) -> int:
    """The decimals that a column of numbers shares, so that its figures line up."""
    sizes = _sizes(column)
    most = decimals_for(sizes.max(initial=0))
    needed = (d for d in range(most) if np.all(np.abs(sizes.round(d) - sizes.round(most)) < NOISE))
    return next(needed, most)


def cell_decimals(column: Column, limit: int | None = None) -> list[int]:
    """The column's decimals for each value, except that one dwarfed by the rest keeps its own digits."""
    sizes = _sizes(column)
    shared, small = column_decimals(column), sizes.max(initial=0) / 1000
    return [
        max(shared, len(number(size).partition(".")[2])) if 1e-6 < size < small else shared
        for size in sizes[:limit].tolist()
    ]


def cells(column: Column, limit: int | None = None) -> list[str]:
    """A column's values as text, or the first `limit` of them."""
    values = column.values[:limit]
    if column.format != "number":
        return [shown(value, column.format) for value in values]
    return list(map(number, values, cell_decimals(column, limit)))
