"""The Plan page. It solves whenever a setting moves, and meanwhile shows the best that is already known."""

from functools import lru_cache

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine import wording
from engine.reports.plan import plan_sections, solution_sections
from engine.results import Solution
from engine.runs.desk import Desk
from engine.runs.records import Job
from pages.parts.actions import run_actions
from pages.parts.controls import sidebar
from pages.parts.frame import plain_failures
from pages.parts.jobs import FIRST_RESULTS, follow, say_how_it_ended, why_stale
from pages.parts.render import draw_answer
from pages.parts.text import small_print, waiting_space

_solution_sections = lru_cache(16)(solution_sections)


def plan_page(desk: Desk, actions: DeltaGenerator) -> None:
    # The answer comes first, to be quick. Should it fail, the settings must still be within reach.
    with plain_failures():
        _answer(desk, desk.plan_job())
    sidebar(desk)
    run_actions(desk, actions)


def _answer(desk: Desk, job: Job) -> None:
    status = st.container(
        horizontal=True, vertical_alignment="center", wrap=False, height=44, border=False, key="status"
    )
    with st.container():
        if not job.running:
            say_how_it_ended(desk, job)
    solution = desk.store.outcome(job).result
    preview = desk.preview() if job.running and not solution else None
    earlier = _last_solved(desk) if job.running and not solution and not preview else None
    with status:
        if preview:
            _badge("Preview", "orange", "visibility")
        elif earlier:
            _badge("Out of date", "orange", "history")
        _status(desk, job, solution if isinstance(solution, Solution) else None, bool(preview), earlier)
    sections = None
    if isinstance(solution, Solution):
        sections = _solution_sections(desk.case, solution)
    elif preview:
        sections = plan_sections(desk.case, preview[0], desk.choices, preview[1])
    elif earlier:
        sections = _solution_sections(desk.store.case(earlier.case_key), desk.store.outcome(earlier).result)
    with st.container(key="stale-plan" if earlier else "current-plan"):
        if sections:
            draw_answer(sections, "plan")
        elif job.running:
            waiting_space(FIRST_RESULTS)


def _last_solved(desk: Desk) -> Job | None:
    return next((job for job in desk.jobs("solve") if desk.store.outcome(job).result), None)


def _badge(label: str, colour: str, icon: str) -> None:
    st.markdown(f":{colour}-badge[:material/{icon}: {label}]", width="content")


def _status(desk: Desk, job: Job, solution: Solution | None, previewing: bool, earlier: Job | None) -> None:
    if job.running:
        if solution:
            _badge("Best so far", "orange", "hourglass_top")
        lead = "The best plan already known, until this one is solved." if previewing else ""
        follow(desk, job, why_stale(desk, earlier) if earlier else lead)
    elif solution and solution.plan.status == "optimal":
        _badge("Solved", "green", "check_circle")
        took = wording.duration(solution.seconds)
        asked = "within your limits on the goals" if solution.choices.caps else "for these settings"
        small_print(f"The best plan {asked}, checked against every rule. It took {took}.")
    elif desk.store.outcome(job).diagnosis:
        _badge("No plan", "red", "block")
    else:
        _badge("Not proved the best" if solution else "Not solved", "orange", "warning")
        if st.button("Solve again", icon=":material/refresh:"):
            desk.start("solve")
            st.rerun()
        small_print("The time limit and the gap allowed are in the sidebar, under Advanced.")
