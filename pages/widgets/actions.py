"""The buttons beside a page's title: save the run, download its report."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.runs.workspace.answers import FORMATS, report_bytes
from engine.runs.workspace.cases import Case
from engine.runs.workspace.job_results import results_of
from engine.runs.workspace.jobs_and_runs import Job, owner_of
from engine.runs.workspace.what_ifs import earlier_what_ifs
from engine.runs.workspace.workspace import Workspace
from engine.text import wording
from pages.server.shared import server
from pages.widgets.downloads import download
from pages.widgets.inputs import refusals_told, toast
from pages.widgets.text import small_print

FORMAT_NAMES = {".xlsx": "Excel workbook", ".html": "Web page with live charts", ".pdf": "PDF"}
KIND_NAMES = {"solve": "plan", "pareto": "trade-offs", "sweep": "sensitivity study", "stress": "stress test"}
LONGEST_NAME = 120


def file_name(title: str, suffix: str) -> str:
    return (re.sub(r"[\W_]+", "-", title).strip("-")[:60] or "alphacut") + suffix


def report_buttons(case: Case, results: Callable[[], Sequence[object]], title: str, key: str) -> None:
    """A download for each format."""

    def write(suffix: str) -> bytes:
        return report_bytes(suffix, case, *results())

    for suffix, media_type in FORMATS.items():
        name = file_name(title, suffix)
        download(
            FORMAT_NAMES[suffix],
            partial(write, suffix),
            name,
            media_type,
            key=f"{key}{suffix}",
            width="stretch",
        )


def run_actions(workspace: Workspace, row: DeltaGenerator) -> None:
    """Both act on every result that the present data and settings produced, on whichever page."""
    jobs = workspace.current_jobs()
    held = wording.listing(dict.fromkeys(f"the {KIND_NAMES[job.request.kind]}" for job in jobs))
    with row.popover(
        "Save run", icon=":material/bookmark_add:", key="saving", on_change="rerun", **_usable(bool(jobs))
    ):
        _save_form(workspace, held)
    diagnosis = None if jobs else workspace.diagnosis()
    with row.popover(
        "Report", icon=":material/download:", key="reporting", **_usable(bool(jobs or diagnosis))
    ):
        small_print(f"It covers {held or 'why there is no plan'}.")
        jobs += _what_ifs_to_add(workspace) if any(job.request.kind == "solve" for job in jobs) else []
        results = (
            partial(results_of, workspace.store, jobs, workspace.options) if jobs else lambda: [diagnosis]
        )
        report_buttons(workspace.case, results, workspace.case.title, "report")


def _what_ifs_to_add(workspace: Workspace) -> list[Job]:
    asked = earlier_what_ifs(workspace)
    label = f"Add the {wording.count(len(asked), 'what-if')} that you tried"
    return asked if asked and st.checkbox(label, value=True, key="report-what-ifs") else []


def _usable(usable: bool) -> dict[str, Any]:
    return (
        {} if usable else {"disabled": True, "help": "No result is ready for the present data and settings."}
    )


def _save_form(workspace: Workspace, held: str) -> None:
    if refusal := server().refusal:
        small_print(refusal)
        return
    with st.form("save", border=False, width=320):
        st.text_input(
            "Name of this run", placeholder=workspace.case.title, max_chars=LONGEST_NAME, key="run-name"
        )
        seen = (
            "Only you see it, until you share it."
            if owner_of(workspace.token)
            else "Everyone who uses this server will see it."
        )
        small_print(f"Keeps the case and its settings, with {held}. {seen}")
        st.form_submit_button("Save", type="primary", on_click=_save, args=(workspace,))


@refusals_told()
def _save(workspace: Workspace) -> None:
    name = st.session_state["run-name"].strip()[:LONGEST_NAME] or workspace.case.title
    workspace.save(name)
    st.session_state.update({"saving": False, "run-name": ""})
    toast(f"Saved as “{name}”. It is on the Saved runs page.")
