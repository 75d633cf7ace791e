"""The Case page."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine import wording
from engine.reports import FORMATS
from engine.runs.desk import Desk
from engine.runs.differences import differences, label_of
from engine.runs.estimates import estimated_rows, estimates_chart
from engine.workbook.declare import SETTINGS, Sheet
from engine.workbook.writer import write_case
from pages.parts.actions import file_name
from pages.parts.controls import caution
from pages.parts.editor import edit_settings, edit_table
from pages.parts.navigation import go_to
from pages.parts.opening import offer_cases
from pages.parts.problems import list_problems, problem_table
from pages.parts.render import draw
from pages.parts.text import notice, paragraph, small_print
from pages.parts.widgets import page_control

ESTIMATES_PER_PAGE = 12


def case_page(desk: Desk, actions: DeltaGenerator) -> None:
    if not desk.has_case:
        offer_cases(desk)
    elif st.session_state.get("choosing"):
        actions.button("Back to this case", icon=":material/arrow_back:", on_click=_choose, args=(False,))
        if desk.edited:
            notice(
                "Opening another case drops your edits to this one. To keep them, go back and download it.",
                "warning",
            )
        offer_cases(desk)
    else:
        _open_case(desk, actions)


def _choose(choosing: bool) -> None:
    st.session_state["choosing"] = choosing


def _open_case(desk: Desk, actions: DeltaGenerator) -> None:
    case = desk.case
    actions.button("Open another", icon=":material/folder_open:", on_click=_choose, args=(True,))
    actions.download_button(
        "Download",
        partial(write_case, case),
        file_name(case.title, ".xlsx"),
        FORMATS[".xlsx"],
        help="The case as a workbook, with your edits.",
        on_click="ignore",
        icon=":material/download:",
        disabled=bool(desk.papers.draft),
    )
    if actions.button("Make a plan", type="primary", icon=":material/arrow_forward:", icon_position="right"):
        go_to("plan")
    with st.container(gap="xxsmall"):
        paragraph(f"{case.book.title}. {desk.model.summary}")
        if about := case.word("about"):
            small_print(about)
    sheets = [sheet.name for sheet in case.book.sheets] + [SETTINGS]
    picker = {"required": True, "format_func": label_of, "label_visibility": "collapsed"}
    name = page_control(desk, st.segmented_control, "Sheet", "sheet", sheets[0], options=sheets, **picker)
    sheet = case.book.by_name[name]
    with st.container(gap="xsmall"):
        small_print(f"{sheet.help} Double-click a cell to change it.")
        (edit_settings if name == SETTINGS else edit_table)(desk, sheet)
    with st.container():
        _checks(desk)
    _estimates(desk, sheet)
    with st.sidebar:
        caution(desk)


def _checks(desk: Desk) -> None:
    if desk.papers.draft:
        list_problems(desk.papers.draft_problems, "Your latest edits are not in use yet")
    with st.container(horizontal=True, vertical_alignment="center"):
        if not desk.papers.draft:
            st.badge("Every check passed", icon=":material/check_circle:", color="green")
        if desk.edited and desk.papers.original_key:
            changes = differences(desk.store.case(desk.papers.original_key), desk.case)
            st.button("Undo all edits", icon=":material/undo:", type="tertiary", on_click=desk.undo_edits)
            if changes:
                small_print(
                    f"{wording.count(len(changes), 'change')} since it was opened. Your file is untouched."
                )
    if warnings := desk.case.warnings:
        with st.expander(
            f"{wording.count(len(warnings), 'thing')} to look over", expanded=True, icon=":material/warning:"
        ):
            problem_table(warnings)


def _estimates(desk: Desk, sheet: Sheet) -> None:
    table = desk.case[sheet.name]
    fuzzy = {column: rows for column in sheet.numbers if (rows := estimated_rows(table, column))}
    if not fuzzy:
        return
    with st.container(border=True):
        columns = list(fuzzy)
        column = columns[0]
        if len(columns) > 1:
            picker = {"options": columns, "required": True, "format_func": label_of}
            column = page_control(
                desk, st.pills, "Estimate to draw", f"estimate-{sheet.name}", column, **picker
            )
        rows, chart = fuzzy[column], st.container()
        pages = -(-len(rows) // ESTIMATES_PER_PAGE)
        page = st.pagination(pages, key=f"page-{sheet.name}-{column}-{pages}") if pages > 1 else 1
        shown = rows[(page - 1) * ESTIMATES_PER_PAGE : page * ESTIMATES_PER_PAGE]
        with chart:
            draw([estimates_chart(desk.case, desk.choices.caution, sheet.name, column, shown)], "estimates")
