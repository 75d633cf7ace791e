"""An editable grid over one sheet, whose every edit goes to the workspace to be checked."""

from collections.abc import Callable, Mapping
from copy import deepcopy
from dataclasses import dataclass
from itertools import count
from threading import Lock
from typing import Any, Literal

import pandas as pd
import streamlit as st

from engine.runs.workspace.editing import Rows
from engine.runs.workspace.typed_numbers import number_text
from engine.runs.workspace.workspace import Workspace

ROW_HEIGHT, HEADING_HEIGHT = 30, 36
# Enough for a latitude, but not a third to fifteen places.
DIGITS = 8
NO_EDITS: Mapping[str, Any] = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}

Records = list[dict[str, Any]]

_serials = count()


@dataclass(frozen=True)
class EditorColumns:
    """A sheet as a grid shows it. `rebuild` turns edited records back into the sheet's rows.

    Every column is shown as text, since Streamlit's own number cells read a pasted 7000,50 as 700050.
    """

    records: Records
    columns: Mapping[str, Any]
    rebuild: Callable[[Records], Rows]
    rows_in_view: int
    rows_are_fixed: bool = False
    width: Literal["stretch", "content"] = "stretch"


class SheetEditor:
    """Streamlit reports edits against a grid's first rows, and forgets them if even its height changes."""

    def __init__(self, workspace: Workspace, sheet: str, view: object, layout: EditorColumns) -> None:
        self.workspace, self.sheet, self.view, self.layout = workspace, sheet, view, layout
        self.key = f"grid-{next(_serials)}"
        self._opened, self._rows = workspace.contents.original_key, workspace.rows(sheet)
        self._applied, self._turn = NO_EDITS, Lock()
        texts = {name: [_text(record[name]) for record in layout.records] for name in layout.columns}
        self._frame = pd.DataFrame(texts, dtype="string")

    @property
    def in_step(self) -> bool:
        """False once the sheet is changed by other means: an undo, a fix, another tab of this browser."""
        return self._opened == self.workspace.contents.original_key and self._rows == self.workspace.rows(
            self.sheet
        )

    def apply_edits(self) -> bool:
        """Whether there were new ones. Checking a large sheet can outlast the next edit, hence the lock."""
        with self._turn:
            edits = deepcopy(st.session_state.get(self.key, self._applied))
            if edits == self._applied or not self.in_step:
                return False
            self.workspace.edit_sheet(
                self.sheet, self.layout.rebuild(_with_edits(self.layout.records, edits))
            )
            self._applied, self._rows = edits, self.workspace.rows(self.sheet)
            return True

    def draw(self) -> None:
        def changed() -> None:
            self.apply_edits()

        st.data_editor(
            self._frame,
            key=self.key,
            on_change=changed,
            num_rows="fixed" if self.layout.rows_are_fixed else "dynamic",
            column_config=self.layout.columns,
            hide_index=True,
            placeholder="",
            width=self.layout.width,
            row_height=ROW_HEIGHT,
            height=self.layout.rows_in_view * ROW_HEIGHT + HEADING_HEIGHT,
            alt=f"The {self.sheet} sheet",
        )


def grid_of(
    workspace: Workspace, sheet: str, view: object, lay_out: Callable[[], EditorColumns]
) -> SheetEditor:
    """The grid on show, or a new one if the sheet, its rows or the `view` of it have changed."""
    grid: SheetEditor | None = st.session_state.get("grid")
    # A callback is dropped when the next rerun cuts in, which would leave an edit on show but unused.
    if grid and grid.apply_edits():
        st.rerun()
    if not (
        grid and grid.key in st.session_state and (grid.sheet, grid.view) == (sheet, view) and grid.in_step
    ):
        grid = st.session_state["grid"] = SheetEditor(workspace, sheet, view, lay_out())
    return grid


def _text(entry: Any) -> str | None:
    return number_text(entry, DIGITS) if isinstance(entry, int | float) else entry


def _with_edits(records: Records, edits: Mapping[str, Any]) -> Records:
    deleted, changed = set(edits["deleted_rows"]), edits["edited_rows"]
    kept = [
        _edited(record, changed[row]) if row in changed else record
        for row, record in enumerate(records)
        if row not in deleted
    ]
    return [*kept, *(_edited({}, added) for added in edits["added_rows"])]


def _edited(record: dict[str, Any], typed: Mapping[str, Any]) -> dict[str, Any]:
    """A figure that is entered as it was shown keeps the digits that were not shown."""
    return record | {
        name: (text or "").strip() or None for name, text in typed.items() if text != _text(record.get(name))
    }
