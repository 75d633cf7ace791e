"""Following a background job: its progress, cancelling it, and how it ended."""

import time

import streamlit as st

from engine import wording
from engine.planning.choices import choose
from engine.runs.desk import Desk
from engine.runs.differences import change_clauses, setting_changes
from engine.runs.records import Job
from pages.parts.no_plan import explain
from pages.parts.problems import list_problems
from pages.parts.text import notice, plain

POLL_SECONDS = 0.25
# Redrawing for every partial result would keep the page too busy to answer a click.
REDRAW_SECONDS = 1.0
FIRST_RESULTS = "Results appear here as they are found. The work goes on if you reload or leave this page."


def follow(desk: Desk, job: Job, lead: str = "") -> None:
    """A progress bar with a Cancel button. The page is drawn again when the job ends or has found more."""
    drawn = time.monotonic()

    @st.fragment(run_every=POLL_SECONDS)
    def progress() -> None:
        now = desk.store.job(job.id)
        due = time.monotonic() - drawn > REDRAW_SECONDS
        if now is None or not now.running or (due and now.revision != job.revision):
            st.rerun()
        elapsed = time.time() - now.started
        words = [
            f"{lead} {now.activity or 'Starting'}",
            wording.duration(round(elapsed)) if elapsed >= 2 else "",
        ]
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.progress(min(max(now.share, 0.0), 1.0), plain(" · ".join(filter(None, words))))
            st.button(
                "Cancel",
                key=f"cancel-{job.id}",
                on_click=desk.pool.cancel,
                args=(job.id,),
                help="Stop, and keep what has been found.",
            )

    progress()


def say_how_it_ended(desk: Desk, job: Job) -> None:
    """Whatever there is to say of an ended job besides its result."""
    outcome = desk.store.outcome(job)
    kept = "What it had found by then is below." if outcome.result else "It had found nothing by then."
    if outcome.diagnosis and desk.is_current(job):
        explain(desk, outcome.diagnosis)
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


def why_stale(desk: Desk, job: Job) -> str:
    case = desk.store.case(job.case_key)
    changes = setting_changes(case, choose(case, job.request.options), desk.choices)
    reasons = ["the data has been edited"] if job.case_key != desk.case_key else []
    reasons += change_clauses(changes[:3])
    return wording.capitalised("; ".join(reasons) or "the settings have changed") + "."
