"""The sheets of the open case: choosing one, adding one, and editing it."""

from collections.abc import Callable, Mapping
from functools import partial

import streamlit as st

from engine.runs.workspace.cases import GOALS, SETTINGS, Sheet
from engine.runs.workspace.differences import label_of
from engine.runs.workspace.editor_sheets import add_columns, add_sheet, columns_shown, sheets_shown
from engine.runs.workspace.estimates import estimated, moved_by_caution
from engine.runs.workspace.rules import RULES_SHEET
from engine.runs.workspace.workspace import Workspace
from engine.text import wording
from pages.widgets.editor import edit_settings, edit_table
from pages.widgets.give_or_take import give_or_take_form
from pages.widgets.goal_form import goal_form, list_goals
from pages.widgets.inputs import page_control
from pages.widgets.rule_form import list_rules, rule_form
from pages.widgets.text import plain, small_print

ROWS_ABOVE_A_CHART, ROWS_ALONE = 6, 10


def chosen_sheet(workspace: Workspace) -> str:
    case, sheets = workspace.case, [*sheets_shown(workspace), SETTINGS]
    # The page opens on estimates that the caution slider beside it moves.
    moved = [name for name in sheets if moved_by_caution(workspace.original[name])]
    first = "Demand" if "Demand" in moved else [*moved, *sheets][0]
    picker = {"required": True, "format_func": label_of, "label_visibility": "collapsed"}
    with st.container(horizontal=True, vertical_alignment="center"):
        name: str = page_control(
            workspace, st.segmented_control, "Sheet", "sheet", first, options=sheets, **picker
        )
        others = {sheet.name: sheet.help for sheet in case.book.sheets if sheet.name not in sheets}
        _offer_more("Add a sheet", others, partial(_add_sheet, workspace))
    return name


def _add_sheet(workspace: Workspace, name: str) -> None:
    add_sheet(workspace, workspace.case.book.by_name[name])
    workspace.set_input("sheet", name)


def _offer_more(label: str, meanings: Mapping[str, str], add: Callable[[str], None]) -> None:
    """A menu of the sheets or columns that are not on show, each with what it is for."""

    def described(name: str) -> str:
        return f"**{plain(label_of(name))}** · :gray[{plain(meanings[name].partition('. ')[0].rstrip('.'))}]"

    if meanings:
        key = label.lower().replace(" ", "-")
        st.menu_button(
            label,
            list(meanings),
            key=key,
            on_click=lambda: add(st.session_state[key]),
            type="tertiary",
            icon=":material/add:",
            format_func=described,
        )


def show_sheet(workspace: Workspace, sheet: Sheet) -> None:
    if sheet.name == SETTINGS:
        small_print("Figures that hold for the whole case. Double-click a cell to change it.")
        edit_settings(workspace, sheet)
        give_or_take_form(workspace, "Give or take", "sheet", SETTINGS)
    elif sheet.name == GOALS:
        small_print(
            "What a plan aims for. With several goals, the other pages show what one costs in another."
        )
        list_goals(workspace)
        goal_form(workspace)
    elif sheet.name == RULES_SHEET:
        small_print("What every plan must keep to. A place can be one site, or a whole level such as depot.")
        list_rules(workspace)
        rule_form(workspace)
        if len(workspace.rows(RULES_SHEET)) > 1:
            table = st.expander("Edit the rules as a table", key="rules-table", on_change="rerun")
            if table.open:
                with table:
                    _table(workspace, sheet)
    else:
        _table(workspace, sheet)


def _table(workspace: Workspace, sheet: Sheet) -> None:
    table, every_range = workspace.case[sheet.name], False
    shown = columns_shown(workspace, sheet)
    small_print(f"{sheet.help} {wording.count(len(table), 'row')}. Double-click a cell to change it.")
    grid = st.container()
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        others = {name: column.help for name, column in sheet.columns.items() if name not in shown}
        _offer_more("Add a column", others, lambda name: add_columns(workspace, sheet.name, [name]))
        give_or_take_form(workspace, "Give or take", "sheet", sheet.name)
        if any(number.fuzzy for number in sheet.numbers.values()):
            meaning = "Gives every figure a low and a high column, so that a firm one can become an estimate."
            every_range = page_control(
                workspace, st.toggle, "Low and high for all", "ranges", False, help=meaning
            )
    with grid:
        edit_table(workspace, sheet, every_range, ROWS_ABOVE_A_CHART if estimated(table) else ROWS_ALONE)
