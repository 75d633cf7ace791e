"""A case's fuzzy values as charts, each with the figure that the plan will use."""

from functools import lru_cache

import numpy as np

from engine.case.case import Case
from engine.case.schema import SETTINGS, Number
from engine.case.table import InputTable
from engine.core.arrays import Floats
from engine.exhibits import Axis, Estimates
from engine.fuzzy.defuzzify import Caution
from engine.fuzzy.numbers import ev
from engine.models.registry import model_of
from engine.runs.workspace.differences import label_of, row_keys, row_name
from engine.text import wording

READINGS = {
    "high": "A large figure hurts, so more caution plans for more.",
    "low": "A small figure hurts, so more caution counts on less.",
    "band": "The plan may use any figure in the marked range, which narrows to the average at full caution.",
    "ev": "The goals count its average, whatever the caution.",
}


def estimated(table: InputTable) -> dict[str, list[int]]:
    """The rows that hold an estimate, for each column that has any."""
    rows = {name: np.flatnonzero(table[name][:, 3] > table[name][:, 0]) for name in table.sheet.numbers}
    return {name: found.tolist() for name, found in rows.items() if len(found)}


def moved_by_caution(table: InputTable) -> list[str]:
    return [name for name in estimated(table) if table.sheet.numbers[name].read != "ev"]


def caution_matters(case: Case) -> bool:
    return bool(groups_with_estimates(case)) or any(map(moved_by_caution, case.tables.values()))


@lru_cache(8)
def groups_with_estimates(case: Case) -> dict[str, str]:
    """The model's α groups, less those whose figures are all firm."""
    declared, fuzzy = set(), set()
    for table in case.tables.values():
        rows = estimated(table)
        for name, number in table.sheet.numbers.items():
            if "{" in number.group:
                declared |= {_group(table, number, row) for row in range(len(table))}
                fuzzy |= {_group(table, number, row) for row in rows.get(name, ())}
            else:
                declared.add(number.group)
                fuzzy |= {number.group} if name in rows else set()
    groups = model_of(case).groups(case)
    return {group: words for group, words in groups.items() if group in fuzzy or group not in declared}


def open_to_estimates(case: Case) -> dict[tuple[str, str], str]:
    """The columns that could hold estimates, with their labels. Those that caution moves come first."""
    found = [
        (sheet.name, number)
        for sheet in (*case.book.sheets, case.book.settings)
        for number in sheet.numbers.values()
        if number.fuzzy and np.nan_to_num(case[sheet.name][number.name]).any()
    ]
    found.sort(key=lambda entry: (entry[1].group != "demand", entry[1].read == "ev"))
    return {
        (sheet, number.name): wording.labelled(
            label_of(number.name), "" if label_of(sheet) == label_of(number.name) else label_of(sheet)
        )
        for sheet, number in found
    }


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


def _picked(table: InputTable, number: Number, row: int, caution: Caution) -> tuple[Floats, Floats]:
    corners = table[number.name][row]
    group = _group(table, number, row)
    if number.read == "band":
        return caution.band(corners, group)
    value = ev(corners) if number.read == "ev" else getattr(caution, number.read)(corners, group)
    return value, value


def _group(table: InputTable, number: Number, row: int) -> str:
    """A group may be named after a word in the row, as each material's capacity is."""
    named = number.group.format(**{name: words[row] for name, words in table.text.items()})
    return "_".join(named.casefold().split())
