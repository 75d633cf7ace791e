"""The form that turns a column of plain figures into estimates."""

import streamlit as st

from engine.runs.workspace.cases import give_or_take
from engine.runs.workspace.editing import edited
from engine.runs.workspace.estimates import estimated, open_to_estimates
from engine.runs.workspace.workspace import Workspace
from pages.widgets.inputs import refusals_told, toast, typed_number
from pages.widgets.sentences import UNLABELLED, sentence_row, words
from pages.widgets.text import small_print


def give_or_take_form(workspace: Workspace, label: str, place: str, sheet: str | None = None) -> None:
    """A button that opens it, for one sheet's columns or for all. `place` tells two on a page apart."""
    case, key = workspace.case, f"give-or-take-{place}"
    columns = {at: name for at, name in open_to_estimates(case).items() if sheet in (None, at[0])}
    if not columns:
        return
    opener = st.popover(
        label,
        icon=":material/width:",
        type="tertiary" if sheet else "secondary",
        disabled=bool(workspace.contents.draft),
        key=key,
        on_change="rerun",
    )
    if not opener.open:
        return
    with opener, st.container(width=440):
        at = st.selectbox("Which figures?", list(columns), format_func=columns.__getitem__)
        with st.form(f"{key}-form", border=False):
            with sentence_row():
                words("could be")
                st.text_input("Per cent lower", "10", key=f"{key}-lower", width=64, **UNLABELLED)
                words("% lower or")
                st.text_input("Per cent higher", "25", key=f"{key}-higher", width=64, **UNLABELLED)
                words("% higher")
            if rows := estimated(case[at[0]]).get(at[1]):
                all_rows = len(rows) == len(case[at[0]])
                st.checkbox("Replace the low and high that are there", all_rows, key=f"{key}-replace-{at}")
            if case[at[0]].sheet.numbers[at[1]].read == "ev":
                small_print("Goals count an estimate's average. Its range shows in the stress test.")
            st.form_submit_button(
                "Apply", type="primary", on_click=_apply, args=(workspace, key, at, columns[at])
            )


@refusals_told()
def _apply(workspace: Workspace, key: str, at: tuple[str, str], label: str) -> None:
    state = st.session_state
    lower, higher = (
        typed_number(state[f"{key}-{end}"].strip() or "0", percent=True) for end in ("lower", "higher")
    )
    replace = state.get(f"{key}-replace-{at}", False)
    case = give_or_take(workspace.case, *at, lower / 100, higher / 100, replace_estimates=replace)
    workspace.edit_case(edited(case, {}))
    state[key] = False
    toast(f"{label} could now be {lower:g}% lower or {higher:g}% higher.")
