"""The Sensitivity page: a sweep for each question, and a ready-made study for the model."""

from functools import lru_cache, partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.exhibits import Notice
from engine.runs.workspace.answers import Sweep, sweep_sections
from engine.runs.workspace.cases import Case
from engine.runs.workspace.jobs_and_runs import Job
from engine.runs.workspace.settings import ABOUT_THE_PLAN, ReadyStudy, has_estimates, ready_study
from engine.runs.workspace.what_ifs import (
    allow_for_losses,
    can_place_sites,
    has_single_sources,
    losses_to_allow_for,
)
from engine.runs.workspace.workspace import Workspace
from engine.text import wording
from pages.widgets.actions import run_actions
from pages.widgets.ask_menu import sweep_questions
from pages.widgets.inputs import page_control, toast
from pages.widgets.navigation import go_to
from pages.widgets.new_sites import new_sites_dialog, where_else
from pages.widgets.render import draw, draw_tabs
from pages.widgets.sidebar import sidebar
from pages.widgets.study_panel import show_study, start_button
from pages.widgets.sweep_controls import KIND, fill_controls, sweep_controls
from pages.widgets.text import plain, small_print

# What each kind of sweep does, for as long as it has not been run.
INVITATIONS = {
    "alpha": "This plans at several levels of caution, and shows how the goals respond and what holds.",
    "weights": "This tries many mixes of weights, and shows which plan wins where, and at what price.",
    "parameter": "This scales it step by step, and shows how the goals respond and where decisions change.",
    "tornado": "This moves each figure down and up on its own, and ranks them by effect.",
    "pair": "This plans for every combination of the two, and shows each goal as a table and a heat map.",
    "factorial": "This tries every combination of up to four figures, each lower, as given and higher.",
    "limits": "This eases each limit that the plan reaches, plans again, and ranks them by what that gains.",
    "outage": "This takes away each one that the plan uses, keeps the rest of the design and plans again. "
    "It shows the demand unmet and the extra cost, the worst first.",
    "sites": "This finds the best plan for each number of open sites, and shows every goal against it.",
}
# The chance of each loss that becomes a scenario, in percent.
LOSS_CHANCES = (1, 2, 5, 10, 20)

_sections, _ready_study = lru_cache(16)(sweep_sections), lru_cache(8)(ready_study)


def sensitivity_page(workspace: Workspace, actions: DeltaGenerator) -> None:
    sidebar(workspace)
    questions = sweep_questions(workspace.case)
    kind = page_control(
        workspace,
        st.pills,
        "Your question",
        KIND,
        "alpha" if has_estimates(workspace.case) else "parameter",
        options=list(questions),
        format_func=lambda name: plain(questions[name]),
        required=True,
        label_visibility="collapsed",
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        arguments = sweep_controls(workspace, kind)
        start_button(workspace, "Run the study", "sweep", arguments)
        can_place = kind == "sites" and can_place_sites(workspace.case)
        if can_place and st.button(plain(where_else(workspace.case))):
            new_sites_dialog(workspace)
    if kind not in ABOUT_THE_PLAN and (study := _ready_study(workspace.case)):
        st.button(
            plain(f"Ready-made: {study.title}"),
            type="tertiary",
            icon=":material/science:",
            help=plain(study.about + " It also sets the sidebar to match." * bool(study.options)),
            on_click=_run_study,
            args=(workspace, study),
        )
    show_study(workspace, "sweep", arguments, INVITATIONS[kind], partial(_show, workspace))
    run_actions(workspace, actions)


def _run_study(workspace: Workspace, study: ReadyStudy) -> None:
    before = workspace.options
    workspace.set_options(**study.options)
    if workspace.options != before:
        toast("The sidebar now holds this study's settings.")
    workspace.start("sweep", **fill_controls(workspace, study.sweep))


def _show(workspace: Workspace, job: Job, case: Case, sweep: Sweep) -> None:
    finding, charts, *rest = _sections(case, sweep)
    if job.running:
        # The charts fill in, but a conclusion from half of the runs could be overturned by the next one.
        draw(charts.exhibits, "so-far")
        return
    draw(sorted(finding.exhibits, key=lambda exhibit: not isinstance(exhibit, Notice)), "finding")
    if workspace.is_current(job) and (sites := losses_to_allow_for(case, sweep)):
        _offer_scenarios(workspace, sites)
    draw_tabs([charts, *rest], f"sweep-{sweep.kind}")


def _offer_scenarios(workspace: Workspace, sites: list[str]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        asked = st.button(
            plain(f"Plan for losing {wording.listing(sites, joiner='or')}"),
            icon=":material/shield:",
            help="Adds each loss to the case as a scenario, so that the next plan allows for it. "
            "The Case page can undo it.",
        )
        percent = page_control(
            workspace,
            st.selectbox,
            "Chance of each loss",
            "loss-chance",
            5,
            options=LOSS_CHANCES,
            format_func="{}% chance each".format,
            label_visibility="collapsed",
            width=190,
        )
    if has_single_sources(workspace.case):
        small_print(
            "A customer with a single source keeps it in every scenario. The next plan will therefore serve "
            "such customers from other sites, unless their demand may fall short."
        )
    if asked:
        allow_for_losses(workspace, sites, percent / 100)
        toast(f"Added {wording.count(len(sites), 'scenario')} to the case.")
        go_to("plan")
