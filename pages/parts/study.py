"""A study that runs on request: its button, its progress, and its result, marked when out of date."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from engine.runs.desk import Desk
from engine.runs.records import Job, Kind
from engine.workbook.case import Case
from pages.parts.jobs import FIRST_RESULTS, follow, say_how_it_ended, why_stale
from pages.parts.text import notice, waiting_space

# Keywords of the `engine.api` function that the study's kind names.
Arguments = Mapping[str, Any]


def start_button(desk: Desk, label: str, kind: Kind, arguments: Arguments, disabled: bool = False) -> None:
    """It rests while this very study is running. Otherwise it replaces whichever of its kind is."""
    job = desk.study_job(kind, arguments)
    busy = bool(job and job.running and not _staleness(desk, job, arguments))
    if st.button(label, type="primary", icon=":material/play_arrow:", disabled=disabled or busy):
        desk.start(kind, **arguments)
        st.rerun()


def show_study(
    desk: Desk, kind: Kind, arguments: Arguments, invitation: str, show: Callable[[Job, Case, Any], None]
) -> None:
    """`show` draws the result, whole or so far, given the case that produced it."""
    job = desk.study_job(kind, arguments)
    with st.container():
        if job is None:
            waiting_space(invitation)
            return
        (follow if job.running else say_how_it_ended)(desk, job)
    result, stale = desk.result(job), _staleness(desk, job, arguments)
    with st.container():
        if stale:
            notice(f"{stale} Run it again to bring it up to date.", "warning", title="Out of date")
    if result:
        with st.container(key=f"{'stale' if stale else 'current'}-{kind}"):
            show(job, desk.store.case(job.case_key), result)
    elif job.running:
        waiting_space(FIRST_RESULTS)


def _staleness(desk: Desk, job: Job, arguments: Arguments) -> str:
    if not desk.is_current(job):
        return why_stale(desk, job)
    return "" if job.request.has_arguments(arguments) else "This was run with other choices than those above."
