"""Editing a sheet. An estimate is spread over low, likely and high columns."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from engine.runs.workspace.cases import SETTINGS, Case, InputColumn, Key, Number, Sheet, Word
from engine.runs.workspace.differences import is_figure, label_of
from engine.runs.workspace.editing import Rows, with_setting
from engine.runs.workspace.editor_sheets import columns_shown
from engine.runs.workspace.workspace import Workspace
from engine.text import wording
from pages.widgets.grid import EditorColumns, Records, grid_of
from pages.widgets.inputs import control, number_field
from pages.widgets.text import plain

FIRM = ("likely",)
TRIANGLE = ("low", "likely", "high")
TRAPEZOID = ("low", "likely", "likely to", "high")
# Stretched across the page, so few columns would put a figure far from its heading.
MOST_NARROW_COLUMNS = 5
FEWEST_ROWS = 4


def edit_table(workspace: Workspace, sheet: Sheet, every_range: bool, most_rows: int) -> None:
    """A column of firm figures gets its low and high only with `every_range`."""
    shown = columns_shown(workspace, sheet)
    layout = partial(_table_layout, workspace, sheet, shown, every_range, most_rows)
    grid_of(workspace, sheet.name, (every_range, shown), layout).draw()


def edit_settings(workspace: Workspace, sheet: Sheet) -> None:
    figures = [value for value in sheet.values if is_figure(SETTINGS, value.name)]
    if numbers := [value for value in figures if isinstance(value, Number)]:
        grid_of(workspace, SETTINGS, None, partial(_settings_layout, workspace, numbers)).draw()
    with st.grid(2):
        for word in figures:
            if isinstance(word, Word):
                setting_control(workspace, word, "setting")


def setting_control(workspace: Workspace, setting: InputColumn, key: str) -> None:
    """A field that edits one word or firm number of the Settings sheet."""

    def keep(value: str | float) -> None:
        workspace.edit_sheet(SETTINGS, with_setting(workspace.rows(SETTINGS), setting.name, value))

    label, key = label_of(setting.name), f"{key}-{setting.name}"
    if isinstance(setting, Number):
        number = workspace.case.number(setting.name)
        number_field(label, key, number, keep, least=setting.least, most=setting.most, help=setting.help)
        return
    word = next(value for name, value in workspace.rows(SETTINGS) if name == setting.name) or ""
    if isinstance(setting, Word) and setting.choices:
        control(st.selectbox, label, key, word, keep, options=setting.choices, help=setting.help)
    else:
        control(st.text_input, label, key, word, keep, help=setting.help)


def _table_layout(
    workspace: Workspace, sheet: Sheet, shown: list[str], every_range: bool, most_rows: int
) -> EditorColumns:
    headings, *rows = workspace.rows(sheet.name)
    records: Records = [{} for _ in rows]
    parts_of: dict[str, Sequence[str]] = {}
    columns = {}
    for place, (name, column) in enumerate(sheet.columns.items()):
        cells = [row[place] for row in rows]
        fuzzy = isinstance(column, Number) and column.fuzzy and (every_range or any(map(_is_range, cells)))
        parts_of[name] = _parts(cells) if fuzzy else FIRM
        for part in parts_of[name]:
            key = f"{name} {part}"
            if name in shown:
                columns[key] = _column(workspace.case, column, part if fuzzy else "")
            for record, cell in zip(records, cells, strict=True):
                record[key] = _part_of(cell, part)

    def rebuild(changed: Records) -> Rows:
        return [
            headings,
            *(
                [_gathered(record, parts, f"{name} ") for name, parts in parts_of.items()]
                for record in changed
            ),
        ]

    narrow = len(columns) <= MOST_NARROW_COLUMNS
    # One more for the blank row, in which another is added.
    in_view = min(max(len(rows) + 1, FEWEST_ROWS), most_rows)
    return EditorColumns(records, columns, rebuild, in_view, width="content" if narrow else "stretch")


def _settings_layout(workspace: Workspace, numbers: list[Number]) -> EditorColumns:
    cells = {row[0]: row[1] for row in workspace.rows(SETTINGS)}
    parts = _parts([cells[one.name] for one in numbers]) if any(one.fuzzy for one in numbers) else FIRM
    records = [
        {
            "setting": wording.labelled(label_of(number.name), workspace.case.unit_of(number.unit)),
            **{part: _part_of(cells[number.name], part) for part in parts},
            "meaning": number.help,
        }
        for number in numbers
    ]
    columns = {"setting": st.column_config.TextColumn("Setting", disabled=True)}
    for part in parts:
        label = "Value" if parts == FIRM else part.capitalize()
        columns[part] = st.column_config.TextColumn(label, alignment="right")
    columns["meaning"] = st.column_config.TextColumn("Meaning", disabled=True)

    def rebuild(changed: Records) -> Rows:
        rows = workspace.rows(SETTINGS)
        for number, record in zip(numbers, changed, strict=True):
            rows = with_setting(rows, number.name, _gathered(record, parts))
        return rows

    return EditorColumns(records, columns, rebuild, len(records), rows_are_fixed=True)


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


def _column(case: Case, column: InputColumn, part: str) -> Any:
    label, meaning = label_of(column.name), plain(column.help)
    if isinstance(column, Number):
        unit = case.unit_of(column.unit) if part in ("", "likely") else ""
        return st.column_config.TextColumn(
            wording.labelled(f"{label}: {part}" if part else label, unit),
            help=f"{meaning} For a firm figure, fill in only likely." if part else meaning,
            alignment="right",
        )
    if isinstance(column, Word) and column.choices:
        return st.column_config.SelectboxColumn(
            label, help=meaning, options=column.choices, default=column.default
        )
    return st.column_config.TextColumn(label, help=meaning, pinned=isinstance(column, Key))
