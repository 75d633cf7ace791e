"""Editing a sheet. An estimate is spread over low, likely and high columns."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from engine import wording
from engine.runs.desk import Desk
from engine.runs.differences import is_figure, label_of
from engine.runs.editing import Rows, with_setting
from engine.workbook.case import Case
from engine.workbook.declare import SETTINGS, Column, Key, Number, Sheet, Word
from pages.parts.grid import Layout, Records, grid_of
from pages.parts.text import plain
from pages.parts.widgets import control

FIRM = ("likely",)
TRIANGLE = ("low", "likely", "high")
TRAPEZOID = ("low", "likely", "likely to", "high")
# Stretched across the page, so few columns would put a figure far from its heading.
MOST_NARROW_COLUMNS = 5
FEWEST_ROWS = 4


def edit_table(desk: Desk, sheet: Sheet, every_range: bool, most_rows: int) -> None:
    """A column of firm figures gets its low and high only with `every_range`."""
    grid_of(desk, sheet.name, every_range, partial(_table_layout, desk, sheet, every_range, most_rows)).draw()


def edit_settings(desk: Desk, sheet: Sheet) -> None:
    figures = [value for value in sheet.values if is_figure(SETTINGS, value.name)]
    if numbers := [value for value in figures if isinstance(value, Number)]:
        grid_of(desk, SETTINGS, None, partial(_settings_layout, desk, numbers)).draw()
    with st.grid(2):
        for word in figures:
            if isinstance(word, Word):
                setting_control(desk, word, "setting")


def setting_control(desk: Desk, setting: Column, key: str) -> None:
    """A field that edits one word or firm number of the Settings sheet."""

    def keep(value: str | float) -> None:
        desk.edit_sheet(SETTINGS, with_setting(desk.rows(SETTINGS), setting.name, value))

    label, key = label_of(setting.name), f"{key}-{setting.name}"
    if isinstance(setting, Number):
        number = desk.case.number(setting.name)
        field = {"min_value": setting.least, "step": 0.1, "format": "%g"}
        control(st.number_input, label, key, number, keep, help=setting.help, **field)
        return
    word = next(value for name, value in desk.rows(SETTINGS) if name == setting.name) or ""
    if isinstance(setting, Word) and setting.choices:
        control(st.selectbox, label, key, word, keep, options=setting.choices, help=setting.help)
    else:
        control(st.text_input, label, key, word, keep, help=setting.help)


def _table_layout(desk: Desk, sheet: Sheet, every_range: bool, most_rows: int) -> Layout:
    headings, *rows = desk.rows(sheet.name)
    records: Records = [{} for _ in rows]
    parts_of: dict[str, Sequence[str]] = {}
    columns = {}
    for place, (name, column) in enumerate(sheet.columns.items()):
        cells = [row[place] for row in rows]
        fuzzy = isinstance(column, Number) and column.fuzzy and (every_range or any(map(_is_range, cells)))
        parts_of[name] = _parts(cells) if fuzzy else FIRM
        for part in parts_of[name]:
            key, entries = f"{name} {part}", [_part_of(cell, part) for cell in cells]
            columns[key] = _column(desk.case, column, part if fuzzy else "", entries)
            for record, entry in zip(records, entries, strict=True):
                record[key] = entry

    def rebuild(changed: Records) -> Rows:
        return [
            headings,
            *(
                [_gathered(record, parts, f"{name} ") for name, parts in parts_of.items()]
                for record in changed
            ),
        ]

    numeric = [f"{name} {part}" for name in sheet.numbers for part in parts_of[name]]
    narrow = len(columns) <= MOST_NARROW_COLUMNS
    # One more for the blank row, in which another is added.
    in_view = min(max(len(rows) + 1, FEWEST_ROWS), most_rows)
    return Layout(records, columns, numeric, rebuild, in_view, width="content" if narrow else "stretch")


def _settings_layout(desk: Desk, numbers: list[Number]) -> Layout:
    cells = {row[0]: row[1] for row in desk.rows(SETTINGS)}
    parts = _parts([cells[one.name] for one in numbers]) if any(one.fuzzy for one in numbers) else FIRM
    records = [
        {
            "setting": wording.labelled(label_of(number.name), desk.case.unit_of(number.unit)),
            **{part: _part_of(cells[number.name], part) for part in parts},
            "meaning": number.help,
        }
        for number in numbers
    ]
    columns = {"setting": st.column_config.TextColumn("Setting", disabled=True)}
    for part in parts:
        label = "Value" if parts == FIRM else part.capitalize()
        columns[part] = st.column_config.NumberColumn(label, format=_format([one[part] for one in records]))
    columns["meaning"] = st.column_config.TextColumn("Meaning", disabled=True)

    def rebuild(changed: Records) -> Rows:
        rows = desk.rows(SETTINGS)
        for number, record in zip(numbers, changed, strict=True):
            rows = with_setting(rows, number.name, _gathered(record, parts))
        return rows

    return Layout(records, columns, parts, rebuild, len(records), rows_are_fixed=True)


def _is_range(cell: Any) -> bool:
    return isinstance(cell, list | tuple)


def _parts(cells: list[Any]) -> Sequence[str]:
    return TRAPEZOID if any(_is_range(cell) and len(cell) == 4 for cell in cells) else TRIANGLE


def _part_of(cell: Any, part: str) -> Any:
    parts, entries = (
        ((TRIANGLE if len(cell) == 3 else TRAPEZOID), cell) if _is_range(cell) else (FIRM, [cell])
    )
    return entries[parts.index(part)] if part in parts else None


def _gathered(record: Mapping[str, Any], parts: Sequence[str], prefix: str = "") -> Any:
    """One cell from its parts. Only `likely` makes a plain value; any other blank is left for the checks."""
    given = {part: entry for part in parts if (entry := record.get(prefix + part)) is not None}
    if given.keys() <= {"likely"}:
        return given.get("likely")
    return [given.get(part) for part in (TRAPEZOID if "likely to" in given else TRIANGLE)]


def _format(figures: list[Any]) -> str:
    """Digits enough for the largest figure's cents, but not a third to fifteen places."""
    largest = max((abs(figure) for figure in figures if figure), default=0)
    return f"%,.{max(6, len(f'{largest:.0f}') + 2)}g"


def _column(case: Case, column: Column, part: str, entries: list[Any]) -> Any:
    label, meaning = label_of(column.name), plain(column.help)
    if isinstance(column, Number):
        unit = case.unit_of(column.unit) if part in ("", "likely") else ""
        return st.column_config.NumberColumn(
            wording.labelled(f"{label}: {part}" if part else label, unit),
            help=f"{meaning} For a firm figure, fill in only likely." if part else meaning,
            format=_format(entries),
        )
    if isinstance(column, Word) and column.choices:
        return st.column_config.SelectboxColumn(
            label, help=meaning, options=column.choices, default=column.default
        )
    return st.column_config.TextColumn(label, help=meaning, pinned=isinstance(column, Key))
