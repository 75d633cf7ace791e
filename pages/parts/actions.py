"""The buttons beside a page's title: save the run, download its report."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine import wording
from engine.reports import FORMATS, report_bytes
from engine.runs.desk import Desk, results_of
from engine.workbook.case import Case
from pages.parts.session import office
from pages.parts.text import small_print
from pages.parts.widgets import refusals_told, toast

FORMAT_NAMES = {".xlsx": "Excel workbook", ".html": "Web page with live charts", ".pdf": "PDF"}
KIND_NAMES = {"solve": "plan", "pareto": "trade-offs", "sweep": "sensitivity study", "stress": "stress test"}
LONGEST_NAME = 120


def file_name(title: str, suffix: str) -> str:
    return (re.sub(r"[\W_]+", "-", title).strip("-")[:60] or "alphacut") + suffix


def report_buttons(case: Case, results: Callable[[], Sequence[object]], title: str, key: str) -> None:
    """A download for each format. A report is only written when its button is pressed."""
    for suffix, media_type in FORMATS.items():
        st.download_button(
            FORMAT_NAMES[suffix],
            lambda suffix=suffix: report_bytes(suffix, case, *results()),  # type: ignore[misc]
            file_name(title, suffix),
            media_type,
            key=f"{key}{suffix}",
            on_click="ignore",
            width="stretch",
        )


def run_actions(desk: Desk, row: DeltaGenerator) -> None:
    """Both act on every result that the present data and settings produced, on whichever page."""
    jobs = desk.current_jobs()
    held = wording.listing(dict.fromkeys(f"the {KIND_NAMES[job.request.kind]}" for job in jobs))
    with row.popover(
        "Save run", icon=":material/bookmark_add:", key="saving", on_change="rerun", **_usable(bool(jobs))
    ):
        _save_form(desk, held)
    diagnosis = None if jobs else desk.diagnosis()
    with row.popover(
        "Report", icon=":material/download:", key="reporting", **_usable(bool(jobs or diagnosis))
    ):
        small_print(f"It covers {held or 'why there is no plan'}.")
        results = partial(results_of, desk.store, jobs, desk.options) if jobs else lambda: [diagnosis]
        report_buttons(desk.case, results, desk.case.title, "report")


def _usable(usable: bool) -> dict[str, Any]:
    return (
        {} if usable else {"disabled": True, "help": "No result is ready for the present data and settings."}
    )


def _save_form(desk: Desk, held: str) -> None:
    if refusal := office().refusal:
        small_print(refusal)
        return
    with st.form("save", border=False, width=320):
        st.text_input("Name of this run", placeholder=desk.case.title, max_chars=LONGEST_NAME, key="run-name")
        small_print(
            f"Keeps the case and its settings, with {held}. Everyone who uses this server will see it."
        )
        st.form_submit_button("Save", type="primary", on_click=_save, args=(desk,))


@refusals_told()
def _save(desk: Desk) -> None:
    name = st.session_state["run-name"].strip()[:LONGEST_NAME] or desk.case.title
    desk.save(name)
    st.session_state.update({"saving": False, "run-name": ""})
    toast(f"Saved as “{name}”. It is on the Saved runs page.")
