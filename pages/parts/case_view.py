"""The Case page."""

from functools import lru_cache, partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine import wording
from engine.reports import FORMATS
from engine.runs.desk import Desk
from engine.runs.differences import differences, differences_table, label_of
from engine.runs.estimates import estimated, estimates_chart, moved_by_caution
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
ROWS_ABOVE_A_CHART, ROWS_ALONE = 6, 13

_differences = lru_cache(4)(differences)


def case_page(desk: Desk, actions: DeltaGenerator) -> None:
    if not desk.has_case:
        offer_cases(desk)
    elif st.session_state.get("leaving") == desk.case_key:
        actions.button("Back to this case", icon=":material/arrow_back:", on_click=_leave, args=(None,))
        if desk.edited:
            notice(
                "Opening another case drops your edits to this one. To keep them, go back and download it.",
                "warning",
            )
        offer_cases(desk)
    else:
        _open_case(desk, actions)


def _leave(case_key: str | None) -> None:
    """Other cases are on offer for as long as this one is the open one."""
    st.session_state["leaving"] = case_key


def _open_case(desk: Desk, actions: DeltaGenerator) -> None:
    case = desk.case
    actions.button("Open another", icon=":material/folder_open:", on_click=_leave, args=(desk.case_key,))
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
    # The page opens on estimates that the caution slider beside it moves.
    first = next((name for name in sheets if moved_by_caution(case[name])), sheets[0])
    picker = {"required": True, "format_func": label_of, "label_visibility": "collapsed"}
    name = page_control(desk, st.segmented_control, "Sheet", "sheet", first, options=sheets, **picker)
    sheet = case.book.by_name[name]
    with st.container(gap="xsmall"):
        _grid(desk, sheet)
    with st.container():
        _checks(desk)
    _estimates(desk, sheet)
    with st.sidebar:
        caution(desk)


def _grid(desk: Desk, sheet: Sheet) -> None:
    if sheet.name == SETTINGS:
        small_print("Figures that hold for the whole case. Double-click a cell to change it.")
        edit_settings(desk, sheet)
        return
    table, every_range = desk.case[sheet.name], False
    # The spacer keeps the switch clear of the grid's own tools, which float above its right corner.
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        small_print(f"{sheet.help} {wording.count(len(table), 'row')}. Double-click a cell to change it.")
        if any(number.fuzzy for number in sheet.numbers.values()):
            meaning = "Gives every figure a low and a high column, so that a firm one can become an estimate."
            every_range = page_control(desk, st.toggle, "Low and high for all", "ranges", False, help=meaning)
        st.space(130)
    edit_table(desk, sheet, every_range, ROWS_ABOVE_A_CHART if estimated(table) else ROWS_ALONE)


def _checks(desk: Desk) -> None:
    if desk.papers.draft:
        list_problems(desk.papers.draft_problems, "Your latest edits are not in use yet")
    with st.container(horizontal=True, vertical_alignment="center"):
        if not desk.papers.draft:
            st.badge("Every check passed", icon=":material/check_circle:", color="green")
        if desk.edited:
            st.button("Undo all edits", icon=":material/undo:", type="tertiary", on_click=desk.undo_edits)
    with st.container():
        if desk.edited and (changes := _differences(desk.original, desk.case)):
            with st.expander(f"{wording.count(len(changes), 'change')} since it was opened", key="changes"):
                small_print("Your own file is untouched. Download the case to keep them.")
                draw([differences_table(changes, "As opened", "Now")], "changes")
    if warnings := desk.case.warnings:
        with st.expander(
            f"{wording.count(len(warnings), 'thing')} to look over", expanded=True, icon=":material/warning:"
        ):
            problem_table(warnings)


def _estimates(desk: Desk, sheet: Sheet) -> None:
    fuzzy = estimated(desk.case[sheet.name])
    if not fuzzy:
        return
    with st.container(border=True):
        column = next(iter(moved_by_caution(desk.case[sheet.name]) or fuzzy))
        if len(fuzzy) > 1:
            picker = {"options": list(fuzzy), "required": True, "format_func": label_of}
            name = f"estimate-{sheet.name}"
            column = page_control(desk, st.pills, "Estimate to draw", name, column, **picker)
        rows, chart = fuzzy[column], st.container()
        pages = -(-len(rows) // ESTIMATES_PER_PAGE)
        page = st.pagination(pages, key=f"page-{sheet.name}-{column}-{pages}") if pages > 1 else 1
        shown = rows[(page - 1) * ESTIMATES_PER_PAGE : page * ESTIMATES_PER_PAGE]
        with chart:
            draw([estimates_chart(desk.case, desk.choices.caution, sheet.name, column, shown)], "estimates")
