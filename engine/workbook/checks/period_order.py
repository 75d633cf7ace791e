"""Puts periods in time order, since stock and lead times run from each to the next."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from engine.case.table import EVERY, REFUSED, InputTable, Origin
from engine.core.arrays import Ints
from engine.workbook.problems import ProblemList
from engine.workbook.values.periods import counts, time_orders
from engine.workbook.values.spelling import quoted

PERIOD = "period"
# The sheets that give the periods their order, the first that names any counting.
_ORDERING = ("Periods", "Demand", "Pickups")


def with_periods_in_order(tables: Mapping[str, InputTable], problems: ProblemList) -> dict[str, InputTable]:
    for name in _ORDERING:
        typed = tables[name].text.get(PERIOD, ()) if name in tables else ()
        if periods := [period for period in dict.fromkeys(typed) if period not in (EVERY, REFUSED)]:
            return {**tables, name: _ordered(tables[name], periods, problems)}
    return dict(tables)


def _ordered(table: InputTable, periods: list[str], problems: ProblemList) -> InputTable:
    typed, orders = table.text[PERIOD], time_orders(periods)
    if periods in orders:
        return table
    # Of Jan 27 and the like, a reading that the sheet follows backwards is the one that was meant.
    orders = [order for order in orders if order == periods[::-1]] or orders
    if len(orders) == 1:
        places = {period: place for place, period in enumerate(orders[0])}
        return _taken(table, np.argsort([places.get(period, -1) for period in typed], kind="stable"))
    if orders:
        message = (
            "These dates are not in time order, and can be read day first or month first. "
            "Sort the rows from the earliest period, or type dates as 2027-03-01."
        )
        problems.error(table.place(PERIOD, typed.index(periods[0])), message)
    elif numbers := counts(periods):
        for (earlier, before), (later, number) in pairwise(zip(periods, numbers, strict=True)):
            if number < before:
                message = (
                    f"Period {quoted(later)} is planned after {quoted(earlier)}, as it appears later. "
                    "If that is wrong, sort the rows from the earliest period."
                )
                problems.warn(table.place(PERIOD, typed.index(later)), message)
                break
    return table


def _taken(table: InputTable, rows: Ints) -> InputTable:
    return InputTable(
        table.sheet,
        {name: [words[row] for row in rows.tolist()] for name, words in table.text.items()},
        {name: corners[rows] for name, corners in table.numbers.items()},
        {name: Origin(at.sheet, at.rows[rows], at.columns[rows]) for name, at in table.origins.items()},
    )
