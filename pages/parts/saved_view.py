"""The Saved runs page."""

from collections import Counter
from datetime import UTC, datetime, timedelta
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine import wording
from engine.reports.goals import goals_of
from engine.runs.compare import compare, side_of
from engine.runs.desk import Desk, results_of
from engine.runs.records import Job, SavedRun
from engine.runs.store import DESK_KEPT_DAYS
from pages.parts.actions import KIND_NAMES, LONGEST_NAME, report_buttons
from pages.parts.frame import plain_failures
from pages.parts.jobs import follow
from pages.parts.navigation import go_to
from pages.parts.render import draw
from pages.parts.session import office
from pages.parts.text import notice, paragraph, small_print, subheading
from pages.parts.widgets import open_tab, refusals_told, toast

RUNS_PER_PAGE = 8
KIND_PAGES = {"solve": "plan", "pareto": "trade_offs", "sweep": "sensitivity", "stress": "stress_test"}


def saved_runs_page(desk: Desk, actions: DeltaGenerator) -> None:
    if refusal := office().refusal:
        notice(
            f"{refusal} You can still plan and download reports.",
            "error",
            title="Saved runs are not available",
        )
        return
    with st.container():
        _unfinished(desk)
    runs = desk.store.saved_runs()
    if not runs:
        notice(
            "Press Save run on the Plan page to keep a case with its settings and results.",
            title="Nothing is saved yet",
        )
        if st.button("Go to the plan" if desk.has_case else "Choose a case", type="primary"):
            go_to("plan" if desk.has_case else "case")
        return
    place, tab = open_tab("saved-tabs", ["All runs", "Compare two"])
    with tab:
        (_list, _compare)[place](desk, runs)


def _when(moment: float) -> str:
    local = datetime.fromtimestamp(moment, UTC) - timedelta(minutes=st.context.timezone_offset or 0)
    return f"{local.day} {local:%b %Y, %H:%M}"


def _unfinished(desk: Desk) -> None:
    jobs = [job for job in desk.store.jobs(desk.token) if job.state in ("running", "interrupted")]
    if not jobs:
        return
    st.subheader("Your unfinished work", anchor=False)
    small_print(f"Only this browser sees it. It is cleared away after {DESK_KEPT_DAYS} days without a visit.")
    for job in jobs:
        with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
            with st.container(gap="xxsmall"):
                subheading(f"{wording.capitalised(KIND_NAMES[job.request.kind])}: {job.title}")
                if job.running:
                    follow(desk, job)
                    continue
                found = (
                    "What it had found is kept."
                    if desk.store.outcome(job).result
                    else "It had found nothing yet."
                )
                small_print(f"Started {_when(job.started)}. {found}")
            _interrupted(desk, job)


def _interrupted(desk: Desk, job: Job) -> None:
    st.badge("Interrupted", icon=":material/power_off:", color="orange")
    if st.button("Open", key=f"open-job-{job.id}"):
        desk.reopen_job(job)
        go_to(KIND_PAGES[job.request.kind])
    st.button("Discard", key=f"drop-job-{job.id}", on_click=desk.store.drop_job, args=(desk.token, job.id))


def _list(desk: Desk, runs: list[SavedRun]) -> None:
    if len(runs) > RUNS_PER_PAGE:
        wanted = st.text_input(
            "Find a run", type="search", live=True, placeholder="Name or case", width=320
        ).casefold()
        runs = [run for run in runs if wanted in f"{run.name} {run.title}".casefold()]
    rows, pages = st.container(), -(-len(runs) // RUNS_PER_PAGE)
    page = st.pagination(pages, key=f"runs-page-{pages}") if pages > 1 else 1
    with rows:
        if desk.edited:
            small_print("Opening a run replaces the case that you have edited. To keep that, save it first.")
        for run in runs[(page - 1) * RUNS_PER_PAGE : page * RUNS_PER_PAGE]:
            with (
                st.container(
                    border=True, horizontal=True, vertical_alignment="center", wrap=False, key=f"run-{run.id}"
                ),
                plain_failures(),
            ):
                _row(desk, run)
        if not runs:
            paragraph("No run matches.")


def _row(desk: Desk, run: SavedRun) -> None:
    store = desk.store
    summary = st.container(gap="xxsmall")
    buttons = st.container(horizontal=True, width="content", wrap=False)
    with summary:
        subheading(run.name)
    reading = buttons.container(horizontal=True, width="content", wrap=False)
    with buttons:
        _manage(desk, run)
    case = store.case(run.case_key)
    with summary:
        figures = [
            f"{goal.label} {goal.amount(run.objectives[goal.name])}"
            for goal in goals_of(case)
            if goal.name in run.objectives
        ]
        paragraph(" · ".join([*figures, f"Caution {run.options.alpha:g}"]))
        held = ", ".join(
            dict.fromkeys(
                KIND_NAMES[job.request.kind] + ("" if job.state == "finished" else f" ({job.state})")
                for job in run.jobs
            )
        )
        small_print(
            f"{wording.isolated(run.title)} · {wording.capitalised(held)} · "
            f"Saved {_when(run.saved)} with Alphacut {run.version}"
        )
    with reading:
        if st.button("Open", key=f"open-{run.id}", icon=":material/folder_open:"):
            desk.reopen(run)
            go_to(KIND_PAGES[run.jobs[0].request.kind] if run.jobs else "case")
        with st.popover("Report", icon=":material/download:", key=f"export-{run.id}"):
            report_buttons(
                case, partial(results_of, store, run.jobs, run.options), run.name, f"report-{run.id}"
            )


def _manage(desk: Desk, run: SavedRun) -> None:
    @refusals_told()
    def rename() -> None:
        if name := st.session_state[f"name-{run.id}"].strip()[:LONGEST_NAME]:
            desk.store.rename_run(run.id, name)
        st.session_state[f"renaming-{run.id}"] = False

    @refusals_told()
    def delete() -> None:
        desk.store.delete_run(run.id)
        toast(f"Deleted “{run.name}”.")

    with (
        st.popover("Rename", key=f"renaming-{run.id}", on_change="rerun"),
        st.form(f"rename-{run.id}", border=False, width=320),
    ):
        st.text_input("New name", run.name, LONGEST_NAME, key=f"name-{run.id}")
        st.form_submit_button("Keep this name", type="primary", on_click=rename)
    with st.popover("Delete", key=f"deleting-{run.id}"):
        paragraph("This removes the run for everyone, and cannot be undone.")
        st.button("Delete this run", key=f"delete-{run.id}", type="primary", on_click=delete)


def _compare(desk: Desk, runs: list[SavedRun]) -> None:
    if len(runs) < 2:
        paragraph("Change a setting or a figure, save that run too, and compare the two here.")
        return
    by_id = {run.id: run for run in runs}
    labels = {run.id: f"{run.name} · {_when(run.saved)}" for run in runs}
    twins = [label for label, times in Counter(labels.values()).items() if times > 1]
    labels = {run: f"{label} · no. {run}" if label in twins else label for run, label in labels.items()}
    earlier = next((place for place, run in enumerate(runs) if place and run.model == runs[0].model), 1)
    left, right = st.columns(2)
    first = left.selectbox("First run", list(by_id), earlier, labels.__getitem__, key="first-run")
    second = right.selectbox("Second run", list(by_id), 0, labels.__getitem__, key="second-run")
    if first == second:
        paragraph("Choose two different runs.")
        return
    for section in compare(side_of(desk.store, by_id[first]), side_of(desk.store, by_id[second])):
        with st.container(gap="xsmall"):
            subheading(section.title)
            draw(section.exhibits, f"compare-{section.key}")
