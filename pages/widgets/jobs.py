"""Following a background job: its progress, cancelling it, and how it ended."""

import time

import streamlit as st

from engine.runs.workspace.differences import change_clauses, setting_changes
from engine.runs.workspace.jobs_and_runs import Job
from engine.runs.workspace.settings import choose
from engine.runs.workspace.workspace import Workspace
from engine.text import wording
from pages.widgets.no_plan import explain
from pages.widgets.problems import list_problems
from pages.widgets.text import notice, plain

POLL_SECONDS = 0.25
# Redrawing for every partial result would keep the page too busy to answer a click.
REDRAW_SECONDS = 1.0
FIRST_RESULTS = "Results appear here as they are found. The work goes on if you reload or leave this page."


def follow(workspace: Workspace, job: Job, lead: str = "") -> None:
    """A progress bar with a Cancel button. The page is drawn again when the job ends or has found more."""
    drawn = time.monotonic()

    @st.fragment(run_every=POLL_SECONDS)
    def progress() -> None:
        now = workspace.store.job(job.id)
        due = time.monotonic() - drawn > REDRAW_SECONDS
        if now is None or not now.running or (due and now.revision != job.revision):
            st.rerun()
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.progress(min(max(now.share, 0.0), 1.0), plain(_status(now, lead)))
            st.button(
                "Cancel",
                key=f"cancel-{job.id}",
                on_click=workspace.pool.cancel,
                args=(job.id,),
                help="Stop, and keep what has been found.",
            )

    progress()


def _status(job: Job, lead: str) -> str:
    if job.waiting:
        place = "next" if job.waiting == 1 else f"number {job.waiting}"
        return f"Waiting for other work to finish. This is {place} in the queue, and will start by itself."
    elapsed = time.time() - job.started
    words = [f"{lead} {job.activity or 'Starting'}", wording.duration(round(elapsed)) if elapsed >= 2 else ""]
    return " · ".join(filter(None, words))


def say_how_it_ended(workspace: Workspace, job: Job) -> None:
    """Whatever there is to say of an ended job besides its result."""
    outcome = workspace.store.outcome(job)
    kept = "What it had found by then is below." if outcome.result else "It had found nothing by then."
    if outcome.diagnosis and workspace.is_current(job):
        explain(workspace, outcome.diagnosis)
    elif outcome.problems:
        list_problems(outcome.problems, "This cannot be run")
    elif job.state == "cancelled":
        notice(kept, "warning", title="Cancelled")
    elif job.state == "interrupted":
        notice(
            f"{outcome.failure or 'Alphacut was closed during this run.'} {kept}",
            "warning",
            title="Interrupted",
        )
    elif outcome.failure:
        notice(outcome.failure, "error", title="The run did not finish")


def why_stale(workspace: Workspace, job: Job) -> str:
    case = workspace.store.case(job.case_key)
    changes = setting_changes(case, choose(case, job.request.options), workspace.choices)
    reasons = ["the data has been edited"] if job.case_key != workspace.case_key else []
    reasons += change_clauses(changes[:3])
    return wording.capitalised("; ".join(reasons) or "the settings have changed") + "."
