"""The Stress test page: how the plan fares in random outcomes, and the price of caution."""

from functools import lru_cache, partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine import wording
from engine.analysis.parameters import has_estimates
from engine.analysis.results import Stress
from engine.exhibits import Cards, Notice, Text
from engine.reports.stress import stress_sections
from engine.runs.desk import Desk
from engine.runs.records import Job
from engine.workbook.case import Case
from pages.parts.actions import run_actions
from pages.parts.controls import sidebar
from pages.parts.navigation import go_to
from pages.parts.render import draw, draw_tabs
from pages.parts.study import Arguments, show_study, start_button
from pages.parts.text import small_print
from pages.parts.widgets import page_control, toast

DRAWS = (200, 1000, 5000, 10_000)
# The wanted chance of meeting all demand, in percent. At 0 no other level of caution is tried.
CHANCES = (0, 50, 80, 90, 95, 99, 100)
INVITATION = (
    "The plan rests on estimates. This holds its commitments fixed, lets every estimate turn out at random "
    "within its range, and shows how often demand is met and how far the goals may stray. It can also try "
    "other levels of caution, to find the lowest that makes you as sure as you want to be."
)
ASSUMPTION = (
    "Each estimate is read as a triangular or trapezoidal probability distribution. "
    "The chances are only as good as those ranges."
)

_sections = lru_cache(8)(stress_sections)


def stress_page(desk: Desk, actions: DeltaGenerator) -> None:
    sidebar(desk)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        arguments = _request(desk)
        start_button(desk, "Test the plan", "stress", arguments)
    show_study(desk, "stress", arguments, f"{INVITATION} {ASSUMPTION}", partial(_show, desk))
    run_actions(desk, actions)


def _request(desk: Desk) -> Arguments:
    percent = page_control(
        desk,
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
        desk,
        st.selectbox,
        "Random outcomes",
        "stress-draws",
        1000,
        options=DRAWS,
        format_func=wording.number,
        width=160,
        help="More outcomes give more exact chances, and take longer.",
    )
    correlation = page_control(
        desk,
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


def _show(desk: Desk, job: Job, case: Case, stress: Stress) -> None:
    verdict, *rest = _sections(case, stress)
    # While it runs, the figures so far are shown, but nothing is concluded from them.
    kinds = (Cards,) if job.running else (Notice, Cards, Text)
    with st.container(gap="xsmall"):
        draw([one for kind in kinds for one in verdict.exhibits if isinstance(one, kind)], "verdict")
        if has_estimates(case):
            small_print(ASSUMPTION)
        alpha = stress.recommended_alpha
        if not job.running and alpha not in (None, stress.choices.alpha):
            label = f"Plan with caution {wording.number(alpha)}"
            if st.button(label, icon=":material/task_alt:", disabled=not desk.is_current(job)):
                desk.set_options(alpha=alpha)
                toast(f"Caution is now {wording.number(alpha)}.")
                go_to("plan")
    draw_tabs(rest, "stress")
