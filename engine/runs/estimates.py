"""A case's fuzzy values as charts, each with the figure that the plan will use."""

import numpy as np

from engine import wording
from engine.arrays import Floats
from engine.exhibits import Axis, Estimates
from engine.fuzzy.numbers import ev
from engine.fuzzy.rules import Caution
from engine.runs.differences import label_of, row_keys, row_name
from engine.workbook.case import Case, Table
from engine.workbook.declare import SETTINGS, Number

READINGS = {
    "high": "A large figure hurts, so more caution plans for more.",
    "low": "A small figure hurts, so more caution counts on less.",
    "band": "The plan may use any figure in the marked range, which narrows to the average at full caution.",
    "ev": "The goals count its average, whatever the caution.",
}


def estimated(table: Table) -> dict[str, list[int]]:
    """The rows that hold an estimate, for each column that has any."""
    rows = {name: np.flatnonzero(table[name][:, 3] > table[name][:, 0]) for name in table.sheet.numbers}
    return {name: found.tolist() for name, found in rows.items() if len(found)}


def moved_by_caution(table: Table) -> list[str]:
    return [name for name in estimated(table) if table.sheet.numbers[name].read != "ev"]


def estimates_chart(case: Case, caution: Caution, sheet: str, column: str, rows: list[int]) -> Estimates:
    table = case[sheet]
    number, keys = table.sheet.numbers[column], row_keys(table)
    label = label_of(column)
    picks = np.array([_picked(table, number, row, caution) for row in rows])
    return Estimates(
        f"{label}: the estimates, and what the plan uses",
        [label if sheet == SETTINGS else row_name(keys[row]) for row in rows],
        table[column][rows],
        picks[:, 0],
        Axis(label, "share") if number.is_share else Axis(wording.labelled(label, case.unit_of(number.unit))),
        picks[:, 1] if number.read == "band" else None,
        caption=READINGS[number.read],
    )


def _picked(table: Table, number: Number, row: int, caution: Caution) -> tuple[Floats, Floats]:
    corners = table[number.name][row]
    # A group may be named after a word in the row, as each material's capacity is.
    named = number.group.format(**{name: words[row] for name, words in table.text.items()})
    group = "_".join(named.casefold().split())
    if number.read == "band":
        return caution.band(corners, group)
    value = ev(corners) if number.read == "ev" else getattr(caution, number.read)(corners, group)
    return value, value
