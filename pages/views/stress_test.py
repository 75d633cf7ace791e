"""The Stress test page: how the plan fares in random outcomes, and the price of caution."""

from functools import lru_cache, partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.exhibits import Cards, Notice, Text
from engine.runs.workspace.answers import Stress, stress_sections
from engine.runs.workspace.cases import Case
from engine.runs.workspace.jobs_and_runs import Job
from engine.runs.workspace.settings import has_estimates
from engine.runs.workspace.what_ifs import apply_settings, settings_to_apply
from engine.runs.workspace.workspace import Workspace
from engine.text import wording
from pages.widgets.actions import run_actions
from pages.widgets.inputs import page_control, toast
from pages.widgets.navigation import go_to
from pages.widgets.render import draw, draw_tabs
from pages.widgets.sidebar import sidebar
from pages.widgets.study_panel import Arguments, show_study, start_button
from pages.widgets.text import small_print

DRAWS = (200, 1000, 5000, 10_000)
# The wanted chance of meeting all demand, in percent. At 0 no other level of caution is tried.
CHANCES = (0, 50, 80, 90, 95, 99, 100)
INVITATION = (
    "The plan rests on estimates. This holds its commitments fixed, lets every estimate turn out at random "
    "within its range, and shows how often demand is met and how far the goals may stray. It can also try "
    "other settings, to find the cheapest that make you as sure as you want to be. For a flood or a "
    "strike at one site, use Ask on the Plan page."
)
ASSUMPTION = (
    "Each estimate is drawn from within its range, most often near its likely value. "
    "The chances are only as good as those ranges."
)

_sections = lru_cache(8)(stress_sections)


def stress_page(workspace: Workspace, actions: DeltaGenerator) -> None:
    sidebar(workspace)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        arguments = _request(workspace)
        start_button(workspace, "Test the plan", "stress", arguments)
    show_study(workspace, "stress", arguments, f"{INVITATION} {ASSUMPTION}", partial(_show, workspace))
    run_actions(workspace, actions)


def _request(workspace: Workspace) -> Arguments:
    percent = page_control(
        workspace,
        st.selectbox,
        "How sure do you want to be?",
        "stress-chance",
        95,
        options=CHANCES,
        format_func=lambda chance: f"{chance}% sure" if chance else "Only test my plan",
        width=230,
        help="Of meeting all demand. A plan is then made and tested at each level of caution from 0 to 1.",
    )
    draws = page_control(
        workspace,
        st.selectbox,
        "Random outcomes",
        "stress-draws",
        # Each outcome of a planner's own network is a search of its own, some ten times as slow.
        200 if workspace.case.book.grows else 1000,
        options=DRAWS,
        format_func=wording.number,
        width=160,
        help="More outcomes give more exact chances, and take longer.",
    )
    correlation = page_control(
        workspace,
        st.number_input,
        "Estimates move together",
        "stress-correlation",
        0.5,
        min_value=0.0,
        max_value=1.0,
        step=0.1,
        format="%g",
        width=200,
        help="The correlation within a column. At 0 one customer's high demand says nothing of another's, "
        "so the risks largely cancel out. At 1 all are high or low at once.",
    )
    return {"draws": draws, "correlation": round(correlation, 6), "chance": percent / 100 or None}


def _show(workspace: Workspace, job: Job, case: Case, stress: Stress) -> None:
    verdict, *rest = _sections(case, stress)
    # While it runs, the figures so far are shown, but nothing is concluded from them.
    kinds = (Cards,) if job.running else (Notice, Cards, Text)
    with st.container(gap="xsmall"):
        draw([one for kind in kinds for one in verdict.exhibits if isinstance(one, kind)], "verdict")
        if has_estimates(case):
            small_print(ASSUMPTION)
        if not job.running and stress.recommended and (words := settings_to_apply(case, stress)):
            label = f"Plan with {words}"
            if st.button(label, icon=":material/task_alt:", disabled=not workspace.is_current(job)):
                apply_settings(workspace, stress.recommended.settings)
                toast(f"The plan now has {words}.")
                go_to("plan")
    draw_tabs(rest, "stress")
