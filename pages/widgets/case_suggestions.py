"""What the Case page offers to do for a case: a sentence with its button, only where it applies."""

import streamlit as st

from engine.runs.workspace.cases import GOALS, as_network, can_convert, offered_goals
from engine.runs.workspace.coordinates import placed, unplaced
from engine.runs.workspace.differences import label_of
from engine.runs.workspace.outliers import removable_rows, without_outliers
from engine.runs.workspace.workspace import Workspace
from engine.text import wording
from pages.widgets.inputs import refusals_told, toast
from pages.widgets.sentences import sentence_row, words
from pages.widgets.text import small_print
from pages.widgets.towns import confirm_towns


def offers(workspace: Workspace, sheet: str) -> None:
    if not workspace.contents.draft:
        _changes(workspace, sheet)
    _coordinates(workspace)


def _coordinates(workspace: Workspace) -> None:
    book, sheets = workspace.case.book, workspace.sheets
    if not (names := unplaced(book, sheets)):
        return
    label = f"Find {wording.count(len(names), 'place')} on the map by name"
    finder = st.expander(label, icon=":material/location_on:", type="compact", key="towns", on_change="rerun")
    if not finder.open:
        return
    with finder:
        small_print(f"These have no coordinates, which a map needs: {wording.listing(names)}.")
        if (points := confirm_towns(names, "towns")) is not None:
            workspace.edit_sheets(placed(book, sheets, points))
            toast(f"Placed {wording.number(len(points))} of {wording.number(len(names))}.")
            st.rerun()


def _changes(workspace: Workspace, sheet: str) -> None:
    case = workspace.case
    if removable := removable_rows(case):
        rows = wording.count(sum(map(len, removable.values())), "row")
        with sentence_row():
            sheets = wording.listing(removable)
            words(f"A cost is a thousand times the usual one in {rows} of {sheets}. Meant as forbidden?")
            st.button(f"Remove {rows}", on_click=_remove_outliers, args=(workspace,))
    if (goals := offered_goals(case)) and sheet != GOALS:
        with sentence_row():
            names = wording.listing(wording.in_sentence(label_of(goal)) for goal in goals)
            words(f"The case has figures for {names}, which no goal counts.")
            st.button("Add a goal", on_click=workspace.set_input, args=("sheet", GOALS))
    if can_convert(case):
        with sentence_row():
            words("As your own network, this case can take more levels, products, goals and rules.")
            st.button("Turn it into a network", on_click=_convert, args=(workspace,))


@refusals_told()
def _remove_outliers(workspace: Workspace) -> None:
    workspace.edit_case(without_outliers(workspace.case))


@refusals_told()
def _convert(workspace: Workspace) -> None:
    workspace.open_converted(as_network(workspace.case))
    toast("It is now a network with the same goals. Your own file is untouched.")
