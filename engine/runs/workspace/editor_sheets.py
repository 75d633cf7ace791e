"""Which sheets and columns the editor shows: those that a case uses, and those that the planner has added."""

from functools import lru_cache

from engine.case.goal_columns import listed_goals
from engine.case.schema import GOALS, Key, Number, Sheet, is_required
from engine.case.used_sheets import in_use
from engine.runs.workspace.rules import RULES_SHEET
from engine.runs.workspace.workspace import Workspace

# Among the workspace's inputs: the columns added, by sheet.
ADDED = "added-columns"

_in_use = lru_cache(8)(in_use)


def sheets_shown(workspace: Workspace) -> list[str]:
    """A sheet stays while it is being edited, even if its last row goes. Goals and rules are always there."""
    case, contents = workspace.case, workspace.contents
    kept = {*_in_use(case), *_in_use(workspace.original), *contents.inputs.get(ADDED, {}), *contents.draft}
    last = [GOALS, RULES_SHEET] if case.book.grows else []
    return [sheet.name for sheet in case.book.sheets if sheet.name in kept and sheet.name not in last] + last


def columns_shown(workspace: Workspace, sheet: Sheet) -> list[str]:
    used = {
        *_in_use(workspace.case).get(sheet.name, ()),
        *_in_use(workspace.original).get(sheet.name, ()),
        *workspace.contents.inputs.get(ADDED, {}).get(sheet.name, ()),
        *(name for name, column in sheet.columns.items() if is_required(column)),
        next(iter(sheet.columns)),
    }
    if rows := workspace.contents.draft.get(sheet.name):
        # What stands in the way must be within reach, even in a column that is new to the case.
        for name, *cells in zip(*rows, strict=True):
            usual = (None, getattr(sheet.columns.get(name), "default", None))
            used |= {name} if any(cell not in usual for cell in cells) else set()
    return [name for name in sheet.columns if name in used]


def add_sheet(workspace: Workspace, sheet: Sheet) -> None:
    """It starts with its values, and with those keys, such as period, that the case has elsewhere."""
    case = workspace.case
    elsewhere = {name for names in _in_use(case).values() for name in names}
    goals = ["", *listed_goals(case)] if case.book.grows else [""]
    names = [
        name
        for name, column in sheet.columns.items()
        if (name in elsewhere or not isinstance(column, Key))
        and (not isinstance(column, Number) or column.goal in goals)
    ]
    add_columns(workspace, sheet.name, names)


def add_columns(workspace: Workspace, sheet: str, names: list[str]) -> None:
    added = workspace.contents.inputs.get(ADDED, {})
    workspace.set_input(ADDED, {**added, sheet: [*added.get(sheet, ()), *names]})
