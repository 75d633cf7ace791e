"""The Saved runs page."""

from collections import Counter
from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import combinations

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.runs.workspace.answers import goals_of
from engine.runs.workspace.cases import Case
from engine.runs.workspace.compare import compare, side_of
from engine.runs.workspace.job_results import results_of
from engine.runs.workspace.jobs_and_runs import WORKSPACE_KEPT_DAYS, Job, SavedRun, may_change, owner_of
from engine.runs.workspace.settings import has_estimates
from engine.runs.workspace.workspace import Workspace
from engine.text import wording
from pages.server.shared import server
from pages.widgets.actions import KIND_NAMES, LONGEST_NAME, report_buttons
from pages.widgets.frame import plain_failures
from pages.widgets.inputs import open_tab, refusals_told, toast
from pages.widgets.jobs import follow
from pages.widgets.navigation import go_to
from pages.widgets.render import draw
from pages.widgets.text import notice, paragraph, small_print, subheading

RUNS_PER_PAGE = 8
KIND_PAGES = {"solve": "plan", "pareto": "trade_offs", "sweep": "sensitivity", "stress": "stress_test"}


def saved_runs_page(workspace: Workspace, actions: DeltaGenerator) -> None:
    if refusal := server().refusal:
        notice(
            f"{refusal} You can still plan and download reports.",
            "error",
            title="Saved runs are not available",
        )
        return
    with st.container():
        _unfinished(workspace)
    runs = workspace.store.saved_runs(owner_of(workspace.token))
    if not runs:
        notice(
            "Press Save run on the Plan page to keep a case with its settings and results.",
            title="Nothing is saved yet",
        )
        if st.button("Go to the plan" if workspace.has_case else "Choose a case", type="primary"):
            go_to("plan" if workspace.has_case else "case")
        return
    place, tab = open_tab("saved-tabs", ["All runs", "Compare two"])
    with tab:
        (_list, _compare)[place](workspace, runs)


def _when(moment: float) -> str:
    local = datetime.fromtimestamp(moment, UTC) - timedelta(minutes=st.context.timezone_offset or 0)
    return f"{local.day} {local:%b %Y, %H:%M}"


def _unfinished(workspace: Workspace) -> None:
    jobs = [job for job in workspace.store.jobs(workspace.token) if job.state in ("running", "interrupted")]
    if not jobs:
        return
    st.subheader("Your unfinished work", anchor=False)
    seen = "Only you see it" if owner_of(workspace.token) else "Only this browser sees it"
    small_print(f"{seen}. It is cleared away after {WORKSPACE_KEPT_DAYS} days without a visit.")
    for job in jobs:
        with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
            with st.container(gap="xxsmall"):
                subheading(f"{wording.capitalised(KIND_NAMES[job.request.kind])}: {job.title}")
                if job.running:
                    follow(workspace, job)
                    continue
                found = (
                    "What it had found is kept."
                    if workspace.store.outcome(job).result
                    else "It had found nothing yet."
                )
                small_print(f"Started {_when(job.started)}. {found}")
            _interrupted(workspace, job)


def _interrupted(workspace: Workspace, job: Job) -> None:
    st.badge("Interrupted", icon=":material/power_off:", color="orange")
    if st.button("Open", key=f"open-job-{job.id}"):
        workspace.reopen_job(job)
        go_to(KIND_PAGES[job.request.kind])
    st.button(
        "Discard", key=f"drop-job-{job.id}", on_click=workspace.store.drop_job, args=(workspace.token, job.id)
    )


def _list(workspace: Workspace, runs: list[SavedRun]) -> None:
    if len(runs) > RUNS_PER_PAGE:
        wanted = st.text_input(
            "Find a run", type="search", live=True, placeholder="Name or case", width=320
        ).casefold()
        runs = [run for run in runs if wanted in f"{run.name} {run.title} {run.owner or ''}".casefold()]
    rows, pages = st.container(), -(-len(runs) // RUNS_PER_PAGE)
    page = st.pagination(pages, key=f"runs-page-{pages}") if pages > 1 else 1
    with rows:
        if workspace.edited:
            small_print("Opening a run replaces the case that you have edited. To keep that, save it first.")
        for run in runs[(page - 1) * RUNS_PER_PAGE : page * RUNS_PER_PAGE]:
            with (
                st.container(
                    border=True, horizontal=True, vertical_alignment="center", wrap=False, key=f"run-{run.id}"
                ),
                plain_failures(),
            ):
                _row(workspace, run)
        if not runs:
            paragraph("No run matches.")


def _row(workspace: Workspace, run: SavedRun) -> None:
    store, person = workspace.store, owner_of(workspace.token)
    summary = st.container(gap="xxsmall")
    buttons = st.container(horizontal=True, width="content", wrap=False)
    with summary:
        subheading(run.name)
    # Drawn before the case is read, so that a damaged run can still be deleted.
    reading = buttons.container(horizontal=True, width="content", wrap=False)
    if may_change(person, run.owner):
        with buttons:
            _manage(workspace, run)
    case = store.case(run.case_key)
    with summary:
        paragraph(_figures(case, run))
        facts = [wording.isolated(run.title), _held(run), f"Saved {_when(run.saved)}", _seen_by(run, person)]
        small_print(" · ".join(filter(None, facts)))
    with reading:
        hint = None if may_change(person, run.owner) else "Opens a copy, which you can change and save."
        if st.button("Open", key=f"open-{run.id}", icon=":material/folder_open:", help=hint):
            workspace.reopen(run)
            go_to(KIND_PAGES[run.jobs[0].request.kind] if run.jobs else "case")
        with st.popover("Report", icon=":material/download:", key=f"export-{run.id}"):
            small_print(f"Calculated by Alphacut {run.version}.")
            report_buttons(
                case, partial(results_of, store, run.jobs, run.options), run.name, f"report-{run.id}"
            )


def _figures(case: Case, run: SavedRun) -> str:
    figures = [
        f"{goal.label} {goal.amount(run.objectives[goal.name])}"
        for goal in goals_of(case)
        if goal.name in run.objectives
    ]
    caution = [f"Caution {run.options.alpha:g}"] if has_estimates(case) else []
    return " · ".join([*figures, *caution])


def _held(run: SavedRun) -> str:
    kinds = (
        KIND_NAMES[job.request.kind] + ("" if job.state == "finished" else f" ({job.state})")
        for job in run.jobs
    )
    return wording.capitalised(", ".join(dict.fromkeys(kinds)))


def _seen_by(run: SavedRun, person: str | None) -> str:
    if person is None:
        return ""
    if run.owner is None:
        return "From before sign-in, so everyone sees it"
    if run.owner != person:
        return f"Shared by {run.owner}"
    return "Shared with the team" if run.shared else "Only you see it"


def _manage(workspace: Workspace, run: SavedRun) -> None:
    store, person = workspace.store, owner_of(workspace.token)

    @refusals_told()
    def share() -> None:
        store.share_run(run.id, not run.shared, person)

    @refusals_told()
    def rename() -> None:
        if name := st.session_state[f"name-{run.id}"].strip()[:LONGEST_NAME]:
            store.rename_run(run.id, name, person)
        st.session_state[f"renaming-{run.id}"] = False

    @refusals_told()
    def delete() -> None:
        store.delete_run(run.id, person)
        toast(f"Deleted “{run.name}”.")

    if person:
        st.button(
            "Stop sharing" if run.shared else "Share",
            key=f"share-{run.id}-{run.shared}",
            on_click=share,
            type="tertiary",
            help="All who can sign in may open and copy a shared run, data and all. Only you can change it.",
        )
    with (
        st.popover("Rename", type="tertiary", key=f"renaming-{run.id}", on_change="rerun"),
        st.form(f"rename-{run.id}", border=False, width=320),
    ):
        st.text_input("New name", run.name, LONGEST_NAME, key=f"name-{run.id}")
        st.form_submit_button("Keep this name", type="primary", on_click=rename)
    with st.popover("Delete", type="tertiary", key=f"deleting-{run.id}"):
        whose = " for everyone" if run.shared or not person else ""
        paragraph(f"This removes the run{whose}, and cannot be undone.")
        st.button("Delete this run", key=f"delete-{run.id}", type="primary", on_click=delete)


def _kinship(one: SavedRun, other: SavedRun) -> tuple[bool, bool]:
    return one.model == other.model, one.title == other.title


def _compare(workspace: Workspace, runs: list[SavedRun]) -> None:
    if len(runs) < 2:
        paragraph("Change a setting or a figure, save that run too, and compare the two here.")
        return
    by_id = {run.id: run for run in runs}
    labels = {run.id: f"{run.name} · {_when(run.saved)}" for run in runs}
    twins = [label for label, times in Counter(labels.values()).items() if times > 1]
    labels = {run: f"{label} · no. {run}" if label in twins else label for run, label in labels.items()}
    # Offered first: the newest two runs of one case, or failing that of one model.
    later, earlier = max(
        combinations(range(min(len(runs), RUNS_PER_PAGE)), 2),
        key=lambda pair: _kinship(runs[pair[0]], runs[pair[1]]),
    )
    left, right = st.columns(2)
    first = left.selectbox("First run", list(by_id), earlier, labels.__getitem__, key="first-run")
    second = right.selectbox("Second run", list(by_id), later, labels.__getitem__, key="second-run")
    if first == second:
        paragraph("Choose two different runs.")
        return
    for section in compare(side_of(workspace.store, by_id[first]), side_of(workspace.store, by_id[second])):
        with st.container(gap="xsmall"):
            subheading(section.title)
            draw(section.exhibits, f"compare-{section.key}")
