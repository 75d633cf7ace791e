"""When there is no plan: why, and buttons that make one possible."""

import streamlit as st

from engine.runs.workspace.answers import Diagnosis, apply_causes, diagnosis_sections
from engine.runs.workspace.workspace import Workspace
from engine.text import wording
from pages.widgets.inputs import toast
from pages.widgets.render import draw


def explain(workspace: Workspace, diagnosis: Diagnosis) -> None:
    draw(diagnosis_sections(workspace.case, diagnosis)[0].exhibits, "diagnosis")
    fixes = [cause for cause in diagnosis.causes if cause.entry or cause.cap]
    alpha = diagnosis.highest_feasible_alpha
    with st.container(horizontal=True):
        if fixes and st.button(
            "Apply the suggested fix",
            type="primary",
            icon=":material/build:",
            disabled=bool(workspace.contents.draft),
            help="Changes the open case, not your file. The Case page can undo it.",
        ):
            caps = {
                cause.cap: float(cause.suggested)
                for cause in fixes
                if cause.cap and cause.suggested is not None
            }
            workspace.edit_case(apply_causes(workspace.case, fixes))
            workspace.set_options(caps={**workspace.options.caps, **caps})
            toast(f"Made {wording.count(len(fixes), 'change')}.")
            st.rerun()
        if alpha is not None and st.button(
            f"Set the caution to {alpha:g} instead" if fixes else f"Set the caution to {alpha:g}"
        ):
            workspace.set_options(alpha=alpha, alpha_by_group={})
            st.rerun()
