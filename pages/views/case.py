"""The Case page."""

from functools import lru_cache, partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.runs.workspace.answers import FORMATS
from engine.runs.workspace.cases import Sheet, write_case
from engine.runs.workspace.differences import differences, differences_table, label_of
from engine.runs.workspace.estimates import estimated, estimates_chart, moved_by_caution
from engine.runs.workspace.workspace import Workspace
from engine.text import wording
from pages.views.importing import import_view, is_importing
from pages.views.opening import offer_cases
from pages.views.sheets import chosen_sheet, show_sheet
from pages.widgets.actions import file_name
from pages.widgets.case_suggestions import offers
from pages.widgets.downloads import download
from pages.widgets.inputs import page_control
from pages.widgets.navigation import go_to
from pages.widgets.problems import list_problems, problem_table
from pages.widgets.render import draw
from pages.widgets.sidebar import caution
from pages.widgets.text import notice, paragraph, plain, small_print

ESTIMATES_PER_PAGE = 12

_differences = lru_cache(4)(differences)


def case_page(workspace: Workspace, actions: DeltaGenerator) -> None:
    if is_importing(workspace):
        import_view(workspace, actions)
    elif not workspace.has_case:
        offer_cases(workspace)
    elif st.session_state.get("leaving") == workspace.case_key:
        actions.button("Back to this case", icon=":material/arrow_back:", on_click=_leave, args=(None,))
        if workspace.edited:
            notice(
                "Opening another case drops your edits to this one. To keep them, go back and download it.",
                "warning",
            )
        offer_cases(workspace)
    else:
        _open_case(workspace, actions)


def _leave(case_key: str | None) -> None:
    """Other cases are on offer for as long as this one is the open one."""
    st.session_state["leaving"] = case_key


def _open_case(workspace: Workspace, actions: DeltaGenerator) -> None:
    case = workspace.case
    actions.button("Open another", icon=":material/folder_open:", on_click=_leave, args=(workspace.case_key,))
    with actions:
        download(
            "Download",
            partial(write_case, case),
            file_name(case.title, ".xlsx"),
            FORMATS[".xlsx"],
            help="The case as a workbook, with your edits.",
            icon=":material/download:",
            disabled=bool(workspace.contents.draft),
        )
    if actions.button("Make a plan", type="primary", icon=":material/arrow_forward:", icon_position="right"):
        go_to("plan")
    with st.container(gap="xxsmall"):
        # What a network is about is for its own case to say.
        if not case.book.grows:
            paragraph(f"{case.book.title}. {workspace.model.description}")
        if about := case.word("about"):
            small_print(about)
    sheet = case.book.by_name[chosen_sheet(workspace)]
    with st.container(gap="xsmall"):
        show_sheet(workspace, sheet)
    with st.container():
        _checks(workspace)
        offers(workspace, sheet.name)
        _warnings(workspace)
    _estimates(workspace, sheet)
    with st.sidebar:
        caution(workspace)


def _checks(workspace: Workspace) -> None:
    if workspace.contents.draft:
        list_problems(workspace.contents.draft_problems, "Your latest edits are not in use yet")
    with st.container(horizontal=True, vertical_alignment="center"):
        if not workspace.contents.draft:
            st.badge("Every check passed", icon=":material/check_circle:", color="green")
        if workspace.edited:
            st.button(
                "Undo all edits", icon=":material/undo:", type="tertiary", on_click=workspace.undo_edits
            )
    with st.container():
        if workspace.edited and (changes := _differences(workspace.original, workspace.case)):
            with st.expander(f"{wording.count(len(changes), 'change')} since it was opened", key="changes"):
                small_print("Your own file is untouched. Download the case to keep them.")
                draw([differences_table(changes, "As opened", "Now")], "changes")


def _warnings(workspace: Workspace) -> None:
    if warnings := workspace.case.warnings:
        with st.expander(
            f"{wording.count(len(warnings), 'thing')} to look over", expanded=True, icon=":material/warning:"
        ):
            problem_table(warnings)


def _estimates(workspace: Workspace, sheet: Sheet) -> None:
    fuzzy = estimated(workspace.case[sheet.name])
    if not fuzzy:
        return
    with st.container(border=True):
        column = next(iter(moved_by_caution(workspace.case[sheet.name]) or fuzzy))
        if len(fuzzy) > 1:
            picker = {
                "options": list(fuzzy),
                "required": True,
                "format_func": lambda name: plain(label_of(name)),
            }
            name = f"estimate-{sheet.name}"
            column = page_control(workspace, st.pills, "Estimate to draw", name, column, **picker)
        rows, chart = fuzzy[column], st.container()
        pages = -(-len(rows) // ESTIMATES_PER_PAGE)
        page = st.pagination(pages, key=f"page-{sheet.name}-{column}-{pages}") if pages > 1 else 1
        shown = rows[(page - 1) * ESTIMATES_PER_PAGE : page * ESTIMATES_PER_PAGE]
        with chart:
            draw(
                [estimates_chart(workspace.case, workspace.choices.caution, sheet.name, column, shown)],
                "estimates",
            )
