"""An editable grid over one sheet, whose every edit goes to the desk to be checked."""

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from itertools import count
from threading import Lock
from typing import Any, Literal

import pandas as pd
import streamlit as st

from engine.runs.desk import Desk
from engine.runs.editing import Rows

ROW_HEIGHT, HEADING_HEIGHT = 30, 36
NO_EDITS: Mapping[str, Any] = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}

Records = list[dict[str, Any]]

_serials = count()


@dataclass(frozen=True)
class Layout:
    """A sheet as a grid shows it. `rebuild` turns edited records back into the sheet's rows."""

    records: Records
    columns: Mapping[str, Any]
    numeric: Sequence[str]
    rebuild: Callable[[Records], Rows]
    rows_in_view: int
    rows_are_fixed: bool = False
    width: Literal["stretch", "content"] = "stretch"


class Grid:
    """Streamlit reports edits against a grid's first rows, and forgets them if even its height changes."""

    def __init__(self, desk: Desk, sheet: str, view: object, layout: Layout) -> None:
        self.desk, self.sheet, self.view, self.layout = desk, sheet, view, layout
        self.key = f"grid-{next(_serials)}"
        self._opened, self._rows = desk.papers.original_key, desk.rows(sheet)
        self._applied, self._turn = NO_EDITS, Lock()
        kinds = {name: float if name in layout.numeric else "string" for name in layout.columns}
        self._frame = pd.DataFrame(layout.records, columns=list(kinds)).astype(kinds)

    @property
    def in_step(self) -> bool:
        """False once the sheet is changed by other means: an undo, a fix, another tab of this browser."""
        return self._opened == self.desk.papers.original_key and self._rows == self.desk.rows(self.sheet)

    def apply_edits(self) -> bool:
        """Whether there were new ones. Checking a large sheet can outlast the next edit, hence the lock."""
        with self._turn:
            edits = deepcopy(st.session_state.get(self.key, self._applied))
            if edits == self._applied or not self.in_step:
                return False
            self.desk.edit_sheet(self.sheet, self.layout.rebuild(_with_edits(self.layout.records, edits)))
            self._applied, self._rows = edits, self.desk.rows(self.sheet)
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


def grid_of(desk: Desk, sheet: str, view: object, lay_out: Callable[[], Layout]) -> Grid:
    """The grid on show, or a new one if the sheet, its rows or the `view` of it have changed."""
    grid: Grid | None = st.session_state.get("grid")
    # A callback is dropped when the next rerun cuts in, which would leave an edit on show but unused.
    if grid and grid.apply_edits():
        st.rerun()
    if not (
        grid and grid.key in st.session_state and (grid.sheet, grid.view) == (sheet, view) and grid.in_step
    ):
        grid = st.session_state["grid"] = Grid(desk, sheet, view, lay_out())
    return grid


def _with_edits(records: Records, edits: Mapping[str, Any]) -> Records:
    deleted = set(edits["deleted_rows"])
    kept = [
        record | edits["edited_rows"].get(row, {}) for row, record in enumerate(records) if row not in deleted
    ]
    return [*kept, *edits["added_rows"]]
