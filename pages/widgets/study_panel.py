"""A study that runs on request: its button, its progress, and its result, marked when out of date."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from engine.runs.workspace.cases import Case
from engine.runs.workspace.jobs_and_runs import Job, Kind
from engine.runs.workspace.workspace import Workspace
from pages.widgets.jobs import FIRST_RESULTS, follow, say_how_it_ended, why_stale
from pages.widgets.text import notice, waiting_space

# Keywords of the `engine.api` function that the study's kind names.
Arguments = Mapping[str, Any]
RESTING = "start-button-rests"


def start_button(
    workspace: Workspace, label: str, kind: Kind, arguments: Arguments, disabled: bool = False
) -> None:
    """It rests while this very study is running. Otherwise it replaces whichever of its kind is."""
    job = workspace.study_job(kind, arguments)
    busy = bool(job and job.running and not _staleness(workspace, job, arguments))
    st.session_state[RESTING] = busy
    if st.button(label, type="primary", icon=":material/play_arrow:", disabled=disabled or busy):
        workspace.start(kind, **arguments)
        st.rerun()


def start_unless_answered(workspace: Workspace, kind: Kind, arguments: Arguments) -> None:
    job = workspace.study_job(kind, arguments)
    if not job or job.state not in ("running", "finished") or _staleness(workspace, job, arguments):
        workspace.start(kind, **arguments)


def show_study(
    workspace: Workspace,
    kind: Kind,
    arguments: Arguments,
    invitation: str,
    show: Callable[[Job, Case, Any], None],
) -> None:
    """`show` draws the result, whole or so far, given the case that produced it."""
    job = workspace.study_job(kind, arguments)
    if st.session_state.pop(RESTING, False) and not (job and job.running):
        # It ended since its button was drawn, and nothing else would wake that button.
        st.rerun()
    with st.container():
        if job is None:
            waiting_space(invitation)
            return
        (follow if job.running else say_how_it_ended)(workspace, job)
    result, stale = workspace.result(job), _staleness(workspace, job, arguments)
    with st.container():
        if stale:
            notice(f"{stale} Run it again to bring it up to date.", "warning", title="Out of date")
    if result:
        with st.container(key=f"{'stale' if stale else 'current'}-{kind}"):
            show(job, workspace.store.case(job.case_key), result)
    elif job.running:
        waiting_space(FIRST_RESULTS)


def _staleness(workspace: Workspace, job: Job, arguments: Arguments) -> str:
    if not workspace.is_current(job):
        return why_stale(workspace, job)
    return "" if job.request.has_arguments(arguments) else "This was run with other choices than those above."
