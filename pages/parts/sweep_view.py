"""The Sensitivity page: the five sweeps, and a ready-made study for the model."""

from functools import lru_cache

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.analysis.results import Sweep
from engine.analysis.studies import ReadyStudy, ready_study
from engine.exhibits import Notice
from engine.reports.sweep import sweep_sections
from engine.runs.desk import Desk
from engine.runs.records import Job
from engine.workbook.case import Case
from pages.parts.actions import run_actions
from pages.parts.controls import sidebar
from pages.parts.render import draw, draw_tabs
from pages.parts.study import show_study, start_button
from pages.parts.sweep_controls import KIND, fill_controls, sweep_controls
from pages.parts.text import plain
from pages.parts.widgets import page_control, toast

# What each kind of sweep is called, and the question that it answers.
KINDS = {
    "alpha": (
        "Caution",
        "What does caution cost? This plans at several levels of caution, and shows how each goal responds "
        "and which decisions hold.",
    ),
    "weights": (
        "Priorities",
        "Do the weights matter? This tries many mixes of weights, and shows which plan wins where and what "
        "each gives up and gains.",
    ),
    "parameter": (
        "One figure",
        "What if one figure is different? This scales it step by step, and shows how each goal responds and "
        "where the decisions change.",
    ),
    "tornado": (
        "Each figure",
        "Which figures matter most? This moves each one down and up on its own, and ranks them by effect.",
    ),
    "factorial": (
        "Figures together",
        "What if several figures change at once? This tries every combination of up to four, each lower, "
        "as given and higher.",
    ),
}

_sections, _ready_study = lru_cache(16)(sweep_sections), lru_cache(8)(ready_study)


def sensitivity_page(desk: Desk, actions: DeltaGenerator) -> None:
    sidebar(desk)
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        kind = page_control(
            desk,
            st.segmented_control,
            "What to vary",
            KIND,
            "alpha",
            options=list(KINDS),
            format_func=lambda name: KINDS[name][0],
            required=True,
            label_visibility="collapsed",
        )
        if study := _ready_study(desk.case):
            st.button(
                plain(f"Ready-made: {study.title}"),
                type="tertiary",
                icon=":material/science:",
                help=plain(study.about + " It also sets the sidebar to match." * bool(study.options)),
                on_click=_run_study,
                args=(desk, study),
            )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        arguments = sweep_controls(desk, kind)
        start_button(desk, "Run the study", "sweep", arguments)
    show_study(desk, "sweep", arguments, KINDS[kind][1], _show)
    run_actions(desk, actions)


def _run_study(desk: Desk, study: ReadyStudy) -> None:
    before = desk.options
    desk.set_options(**study.options)
    if desk.options != before:
        toast("The sidebar now holds this study's settings.")
    desk.start("sweep", **fill_controls(desk, study.sweep))


def _show(job: Job, case: Case, sweep: Sweep) -> None:
    finding, charts, *rest = _sections(case, sweep)
    if job.running:
        # The charts fill in, but a conclusion from half of the runs could be overturned by the next one.
        draw(charts.exhibits, "so-far")
        return
    draw(sorted(finding.exhibits, key=lambda exhibit: not isinstance(exhibit, Notice)), "finding")
    draw_tabs([charts, *rest], f"sweep-{sweep.kind}")
