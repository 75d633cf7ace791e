"""Small tools for putting a plan into words, tables and charts."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from engine.case.case import Case
from engine.case.schema import MONEY, QUANTITY, SHARE
from engine.core.arrays import Columns, Floats
from engine.exhibits import Axis, Bars, Colour, Column, Format, Heatmap, Series, Table
from engine.models.common.tables import is_vast
from engine.text import wording

K = TypeVar("K")

# A limit used to this share is reached, and a quantity below this is the solver's rounding.
FULL, TRACE = 0.9995, 1e-6


def money(case: Case, value: float) -> str:
    return wording.amount(value, case.unit_of(MONEY))


def quantity(case: Case, value: float) -> str:
    return wording.amount(value, case.unit_of(QUANTITY))


def axis(case: Case, label: str, unit: str = QUANTITY) -> Axis:
    return Axis(wording.labelled(label, case.unit_of(unit)))


def without_vast(limits: Floats, use: Floats) -> Floats:
    """Limits for showing: blank where a vast figure stands for none."""
    return np.where(is_vast(limits, float(use.sum())), np.nan, limits)


def limit_and_use(table: Columns, limit: str, use: str) -> Columns:
    """A table's limits and their `utilisation`, both blank where there is no limit to speak of."""
    limits = without_vast(table[limit], table[use])
    return {limit: limits, "utilisation": np.where(np.isnan(limits), np.nan, table["utilisation"])}


def period_name(period: str) -> str:
    """A bare number says little in a sentence or a legend."""
    return f"period {period}" if period.isdecimal() else wording.isolated(period)


def totals(keys: Iterable[K], amounts: Iterable[float]) -> dict[K, float]:
    """Sums by key, the largest first."""
    sums: dict[K, float] = defaultdict(float)
    for key, amount in zip(keys, amounts, strict=True):
        sums[key] += float(amount)
    return dict(sorted(sums.items(), key=lambda entry: -entry[1]))


def shares(amounts: Mapping[str, float]) -> str:
    """A (60%) and B (40%)."""
    whole = sum(amounts.values())
    if len(amounts) == 1 or not whole:
        return wording.listing(amounts)
    return wording.listing(
        f"{wording.isolated(name)} ({wording.share(part / whole)})" for name, part in amounts.items()
    )


def cost_sentence(case: Case, parts: Mapping[str, float], opening: str = "The expected cost is") -> str:
    """The total, and its largest part where there are several."""
    total, largest = sum(parts.values()), max(parts, key=parts.__getitem__)
    if total <= 0 or parts[largest] >= total * FULL:
        return f"{opening} {money(case, total)}."
    return (
        f"{opening} {money(case, total)}, of which {wording.share(parts[largest] / total)} is for {largest}."
    )


def labelled_table(
    case: Case, title: str, columns: Columns, labels: Mapping[str, tuple[str, str]], caption: str = ""
) -> Table:
    """A plan table for reading. `labels` gives a column its heading and its declared unit."""
    shown = []
    for name, values in columns.items():
        heading, unit = labels.get(name, (wording.heading(name), ""))
        format: Format = "share" if unit == SHARE else "number"
        if not np.issubdtype(values.dtype, np.number):
            format = "flag" if values.dtype == bool else "text"
        shown.append(Column(heading, values, format, "" if unit == SHARE else case.unit_of(unit)))
    return Table(title, shown, caption=caption)


def stacked(
    title: str,
    categories: Sequence[str],
    cells: Mapping[tuple[str, str], float],
    axis: Axis,
    possible: Iterable[str],
    **more: Any,
) -> Bars:
    """Bars from amounts by category and series. Past eight series, the smallest are drawn as one.

    Where the `possible` series are few enough, each keeps its place and colour from plan to plan.
    """
    names, every = list(totals((name for _, name in cells), cells.values())), list(dict.fromkeys(possible))
    colours = {}
    if len(every) <= 8:
        names.sort(key=every.index)
        colours = {name: Colour("series", place) for place, name in enumerate(every)}
    groups = {name: [name] for name in names}
    if len(names) > 8:
        groups = {name: [name] for name in names[:7]} | {f"{len(names) - 7} others": names[7:]}
    series = [
        Series(
            label,
            [sum(cells.get((category, name), 0) for name in members) for category in categories],
            colours.get(label),
        )
        for label, members in groups.items()
    ]
    return Bars(title, categories, series, axis, "stacked", **more)


def heat_map(
    title: str,
    rows: Sequence[str],
    columns: Sequence[str],
    cells: Mapping[tuple[str, str], float],
    axis: Axis,
    **more: Any,
) -> Heatmap:
    """A cell with no amount is left blank."""
    values = np.array([[cells.get((row, column), np.nan) for column in columns] for row in rows])
    return Heatmap(title, rows, columns, values.reshape(len(rows), len(columns)), axis, **more)
