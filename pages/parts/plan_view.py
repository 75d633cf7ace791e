"""The Plan page. It solves whenever a setting moves, and meanwhile shows the best that is already known."""

from functools import lru_cache

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine import wording
from engine.exhibits import Section
from engine.reports.goals import payoff_section
from engine.reports.plan import plan_sections, solution_sections
from engine.reports.proof import is_proven
from engine.reports.settings import settings_section
from engine.results import Payoff, Plan, Solution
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
    result = desk.store.outcome(job).result
    solution = result if isinstance(result, Solution) else None
    preview = desk.preview() if job.running and not solution else None
    earlier = _last_solved(desk) if job.running and not solution and not preview else None
    with status:
        if job.running:
            _progress(desk, job, solution, bool(preview), earlier)
        else:
            _verdict(desk, job, solution)
    with st.container(key="stale-plan" if earlier else "current-plan"):
        if solution and not job.running:
            draw_answer(_solution_sections(desk.case, solution), "plan")
        elif meanwhile := (solution.plan, solution.payoff) if solution else preview:
            draw_answer(_sections_meanwhile(desk, *meanwhile), "plan")
        elif earlier:
            draw_answer(_solution_sections(desk.store.case(earlier.case_key), desk.result(earlier)), "plan")
        elif job.running:
            waiting_space(FIRST_RESULTS)


def _sections_meanwhile(desk: Desk, plan: Plan, payoff: Payoff | None) -> list[Section]:
    """The solved plan's tabs, so that the open one stays put, without a word on how the search ended."""
    case, choices = desk.case, desk.choices
    possible = [payoff_section(case, payoff, proven=False)] if payoff else []
    return [*plan_sections(case, plan, choices, payoff), *possible, settings_section(case, choices, [plan])]


def _last_solved(desk: Desk) -> Job | None:
    return next((job for job in desk.jobs("solve") if desk.store.outcome(job).result), None)


def _badge(label: str, colour: str, icon: str) -> None:
    st.markdown(f":{colour}-badge[:material/{icon}: {label}]", width="content")


def _progress(desk: Desk, job: Job, solution: Solution | None, previewing: bool, earlier: Job | None) -> None:
    lead = ""
    if solution:
        _badge("Best so far", "orange", "hourglass_top")
    elif previewing:
        _badge("Preview", "orange", "visibility")
        lead = "The best plan already known, until this one is solved."
    elif earlier:
        _badge("Out of date", "orange", "history")
        lead = why_stale(desk, earlier)
    follow(desk, job, lead)


def _verdict(desk: Desk, job: Job, solution: Solution | None) -> None:
    if solution and is_proven(solution.plan):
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
        if not desk.store.outcome(job).problems:
            small_print("The time limit and the gap allowed are in the sidebar, under Advanced.")
