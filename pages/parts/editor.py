"""Grids in which a sheet is edited. An estimate is spread over low, likely and high columns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

import pandas as pd
import streamlit as st

from engine import wording
from engine.runs.desk import Desk
from engine.runs.differences import is_figure, label_of
from engine.runs.editing import Rows, with_setting
from engine.workbook.case import Case
from engine.workbook.declare import SETTINGS, Column, Key, Number, Sheet, Word
from pages.parts.text import plain
from pages.parts.widgets import control

FIRM = ("likely",)
TRIANGLE = ("low", "likely", "high")
TRAPEZOID = ("low", "likely", "likely to", "high")
# Stretched across the page, so few columns would put a figure far from its heading.
MOST_NARROW_COLUMNS = 5
ROW_HEIGHT, HEADING_HEIGHT = 30, 36

_serials = count()


@dataclass
class Opened:
    """A grid records edits against the rows that it started from, so those stay fixed while it is on show."""

    key: str
    view: object
    start: Rows
    latest: Rows


def spread(cell: Any, parts: Sequence[str]) -> dict[str, Any]:
    if not _is_range(cell):
        return dict.fromkeys(parts) | {"likely": cell}
    return dict.fromkeys(parts) | dict(zip(TRIANGLE if len(cell) == 3 else TRAPEZOID, cell, strict=True))


def gathered(parts: Mapping[str, Any]) -> Any:
    """One cell from its parts. Only `likely` makes a plain number; any other blank is left for the checks."""
    if all(value is None for part, value in parts.items() if part != "likely"):
        return parts["likely"]
    return [parts[part] for part in (TRIANGLE if parts.get("likely to") is None else TRAPEZOID)]


def with_edits(records: Sequence[Mapping[str, Any]], edits: Mapping[str, Any]) -> list[dict[str, Any]]:
    """The rows after the edits that a `st.data_editor` reports."""
    deleted = set(edits["deleted_rows"])
    kept = [
        {**record, **edits["edited_rows"].get(row, {})}
        for row, record in enumerate(records)
        if row not in deleted
    ]
    return [*kept, *edits["added_rows"]]


def edit_table(desk: Desk, sheet: Sheet, every_range: bool, most_rows: int) -> None:
    """A column of firm figures gets its low and high only with `every_range`."""
    opened = _opened(desk, sheet, every_range)
    headings, *rows = opened.start
    layout: dict[str, Sequence[str]] = {}
    config = {}
    for place, column in enumerate(sheet.columns.values()):
        cells = [row[place] for row in rows]
        fuzzy = isinstance(column, Number) and column.fuzzy and (every_range or any(map(_is_range, cells)))
        layout[column.name] = _parts(cells) if fuzzy else FIRM
        for part in layout[column.name]:
            config[f"{column.name} {part}"] = _column(desk.case, column, part if fuzzy else "", cells)
    records = [
        {
            f"{name} {part}": value
            for name, cell in zip(layout, row, strict=True)
            for part, value in spread(cell, layout[name]).items()
        }
        for row in rows
    ]

    def rebuild(changed: list[dict[str, Any]]) -> Rows:
        cells = [
            [gathered({part: one.get(f"{name} {part}") for part in parts}) for name, parts in layout.items()]
            for one in changed
        ]
        return [headings, *cells]

    numeric = [f"{name} {part}" for name in sheet.numbers for part in layout[name]]
    _grid(desk, sheet, opened, records, config, numeric, rebuild, min(len(opened.latest), most_rows))


def edit_settings(desk: Desk, sheet: Sheet) -> None:
    case, opened = desk.case, _opened(desk, sheet)
    start = {row[0]: row[1] for row in opened.start}
    numbers = [number for number in sheet.numbers.values() if is_figure(SETTINGS, number.name)]
    parts = _parts([start[number.name] for number in numbers]) if any(one.fuzzy for one in numbers) else FIRM
    records = [
        {
            "setting": wording.labelled(label_of(number.name), case.unit_of(number.unit)),
            **spread(start[number.name], parts),
            "meaning": number.help,
        }
        for number in numbers
    ]
    config = {
        "setting": st.column_config.TextColumn("Setting", disabled=True),
        **{
            part: st.column_config.NumberColumn(
                part.capitalize() if len(parts) > 1 else "Value",
                format=_format([start[number.name] for number in numbers]),
            )
            for part in parts
        },
        "meaning": st.column_config.TextColumn("Meaning", disabled=True),
    }

    def rebuild(changed: list[dict[str, Any]]) -> Rows:
        rows = desk.rows(SETTINGS)
        for number, record in zip(numbers, changed, strict=True):
            rows = with_setting(rows, number.name, gathered({part: record[part] for part in parts}))
        return rows

    if numbers:
        _grid(desk, sheet, opened, records, config, parts, rebuild, len(records))
    with st.grid(2):
        for word in sheet.values:
            if isinstance(word, Word) and is_figure(SETTINGS, word.name):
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


def _is_range(cell: Any) -> bool:
    return isinstance(cell, list | tuple)


def _parts(cells: list[Any]) -> Sequence[str]:
    return TRAPEZOID if any(_is_range(cell) and len(cell) == 4 for cell in cells) else TRIANGLE


def _format(cells: list[Any]) -> str:
    """Digits enough for the largest figure's cents, but not a third to fifteen places."""
    figures = (figure for cell in cells for figure in (cell if _is_range(cell) else [cell]) if figure)
    return f"%,.{max(6, len(f'{max(map(abs, figures), default=0):.0f}') + 2)}g"


def _column(case: Case, column: Column, part: str, cells: list[Any]) -> Any:
    label = label_of(column.name)
    if isinstance(column, Number):
        unit = case.unit_of(column.unit)
        notes = [
            column.help,
            f"In: {unit}." if unit else "",
            "For a firm figure, fill in only likely." if part else "",
        ]
        label = wording.labelled(
            f"{label}: {part}" if part else label, unit if part in ("", "likely") else ""
        )
        return st.column_config.NumberColumn(label, help=plain(" ".join(notes)), format=_format(cells))
    if isinstance(column, Word) and column.choices:
        return st.column_config.SelectboxColumn(
            label, help=plain(column.help), options=column.choices, default=column.default
        )
    return st.column_config.TextColumn(label, help=plain(column.help), pinned=isinstance(column, Key))


def _opened(desk: Desk, sheet: Sheet, every_range: bool = False) -> Opened:
    """The grid's starting rows: afresh if it was not on show, or if the sheet was changed by other means."""
    opened: Opened | None = st.session_state.get("opened")
    rows, view = desk.rows(sheet.name), (desk.papers.original_key, sheet.name, every_range)
    if opened is None or opened.key not in st.session_state or (opened.view, opened.latest) != (view, rows):
        opened = st.session_state["opened"] = Opened(f"grid-{next(_serials)}", view, rows, rows)
    return opened


def _grid(
    desk: Desk,
    sheet: Sheet,
    opened: Opened,
    records: list[dict[str, Any]],
    config: Mapping[str, Any],
    numeric: Sequence[str],
    rebuild: Callable[[list[dict[str, Any]]], Rows],
    rows_in_view: int,
) -> None:
    def changed() -> None:
        # This page, or another tab of this browser, may have moved on since the grid was drawn.
        on_show = st.session_state["opened"] is opened and sheet is desk.case.book.by_name.get(sheet.name)
        if on_show and opened.latest == desk.rows(sheet.name):
            desk.edit_sheet(sheet.name, rebuild(with_edits(records, st.session_state[opened.key])))
            opened.latest = desk.rows(sheet.name)

    frame = pd.DataFrame(records, columns=list(config))
    st.data_editor(
        frame.astype({name: float if name in numeric else "string" for name in config}),
        key=opened.key,
        on_change=changed,
        num_rows="fixed" if sheet.name == SETTINGS else "dynamic",
        column_config=config,
        hide_index=True,
        width="content" if len(config) <= MOST_NARROW_COLUMNS and sheet.name != SETTINGS else "stretch",
        placeholder="",
        row_height=ROW_HEIGHT,
        height=rows_in_view * ROW_HEIGHT + HEADING_HEIGHT,
        alt=f"The {sheet.name} sheet",
    )
