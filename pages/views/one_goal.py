"""The Trade-offs page of a case with one goal: a goal to add, or that goal against the number of sites."""

from functools import lru_cache

import streamlit as st

from engine.runs.workspace.answers import Sweep, goals_of, sweep_sections
from engine.runs.workspace.cases import Case
from engine.runs.workspace.fronts import countable_levels, nothing_to_trade
from engine.runs.workspace.jobs_and_runs import Job
from engine.runs.workspace.workspace import Workspace
from pages.widgets.goal_form import goal_form
from pages.widgets.inputs import page_control
from pages.widgets.render import draw
from pages.widgets.study_panel import show_study, start_button
from pages.widgets.text import paragraph, small_print

_sections = lru_cache(4)(sweep_sections)


def offer_something_to_trade(workspace: Workspace) -> None:
    words = goals_of(workspace.case)[0].words
    paragraph(nothing_to_trade(workspace.case))
    st.subheader("Add a second goal", anchor=False)
    small_print(f"Such as emissions or the distance to customers. This page then shows its price in {words}.")
    goal_form(workspace)
    if not (levels := countable_levels(workspace.case)):
        return
    st.subheader("Or see what the number of sites does", anchor=False)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        level = levels[0]
        if levels[1:]:
            level = page_control(
                workspace, st.selectbox, "Level", "count-level", level, options=levels, width=220
            )
        arguments = {"kind": "sites", "vary": [level]}
        start_button(workspace, "Try each number of sites", "sweep", arguments)
    invitation = (
        f"This finds the best plan for each number of open sites, and draws {words} against that number."
    )
    show_study(workspace, "sweep", arguments, invitation, _show)


def _show(job: Job, case: Case, sweep: Sweep) -> None:
    finding, charts, *_ = _sections(case, sweep)
    draw(charts.exhibits if job.running else [*finding.exhibits, *charts.exhibits], "site-counts")
