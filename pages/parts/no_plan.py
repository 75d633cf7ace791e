"""When there is no plan: why, and buttons that make one possible."""

import streamlit as st

from engine import wording
from engine.analysis.diagnosis import apply_causes
from engine.reports.diagnosis import diagnosis_sections
from engine.results import Diagnosis
from engine.runs.desk import Desk
from pages.parts.render import draw
from pages.parts.widgets import toast


def explain(desk: Desk, diagnosis: Diagnosis) -> None:
    draw(diagnosis_sections(desk.case, diagnosis)[0].exhibits, "diagnosis")
    fixes = [cause for cause in diagnosis.causes if cause.entry or cause.cap]
    alpha = diagnosis.highest_feasible_alpha
    with st.container(horizontal=True):
        if fixes and st.button(
            "Apply the suggested fix",
            type="primary",
            icon=":material/build:",
            disabled=bool(desk.papers.draft),
            help="Changes the open case, not your file. The Case page can undo it.",
        ):
            caps = {
                cause.cap: float(cause.suggested)
                for cause in fixes
                if cause.cap and cause.suggested is not None
            }
            desk.edit_case(apply_causes(desk.case, fixes))
            desk.set_options(caps={**desk.options.caps, **caps})
            toast(f"Made {wording.count(len(fixes), 'change')}.")
            st.rerun()
        if alpha is not None and st.button(
            f"Set the caution to {alpha:g} instead" if fixes else f"Set the caution to {alpha:g}"
        ):
            desk.set_options(alpha=alpha, alpha_by_group={})
            st.rerun()
