"""Several fronts of one case drawn together, and buttons that add another."""

from functools import partial

import streamlit as st

from engine.runs.workspace.fronts import SEARCHES, Front, front_names, overlay_sections
from engine.runs.workspace.jobs_and_runs import Job
from engine.runs.workspace.overlays import LEFT_OUT, left_out
from engine.runs.workspace.workspace import Workspace
from pages.widgets.inputs import control
from pages.widgets.jobs import follow
from pages.widgets.render import draw
from pages.widgets.text import notice, small_print, waiting_space

CAUTIONS = (0.0, 0.5, 1.0)
INVITATION = (
    "A front is the set of plans that one search finds. Add another to see what caution does, "
    "or how well the evolved search keeps up."
)


def compare_fronts(workspace: Workspace, shown: Job) -> None:
    jobs = [job for job in reversed(workspace.jobs("pareto")) if job.case_key == workspace.case_key]
    _offer_more(workspace, shown, jobs)
    with st.container():
        if jobs and jobs[-1].request.aside:
            _follow_aside(workspace, jobs[-1])
    found = {
        job.id: result for job in jobs if isinstance(result := workspace.store.outcome(job).result, Front)
    }
    if len(found) < 2:
        waiting_space(INVITATION)
        return
    names = dict(zip(found, front_names(list(found.values())), strict=True))
    hidden = left_out(workspace.contents, list(found))
    drawn = [job for job in found if job not in hidden]

    def keep(chosen: list[int]) -> None:
        workspace.set_input(LEFT_OUT, [job for job in found if job not in chosen])

    if LEFT_OUT not in workspace.contents.inputs:
        keep(drawn)
    if len(found) > 2 or hidden:
        picker = {"options": list(found), "format_func": names.__getitem__}
        control(st.multiselect, "Fronts to draw", "overlay-fronts", drawn, keep, **picker)
    if drawn:
        for section in overlay_sections(workspace.case, {names[job]: found[job] for job in drawn}):
            draw(section.exhibits, f"overlay-{section.key}")
        small_print("The fronts drawn here are saved with the run, and go into its report.")


def _offer_more(workspace: Workspace, shown: Job, jobs: list[Job]) -> None:
    """A button for each search and level of caution that the front on show has not been compared with."""
    alpha, method = workspace.options.alpha, shown.request.arguments["method"]
    alike = (
        job
        for job in jobs
        if job.ran_with(workspace.case_key, workspace.options, ("rule", "alpha_by_group", "caps"))
    )
    done = {
        (job.request.options.alpha, job.request.arguments["method"])
        for job in alike
        if job.state == "finished"
    }
    offers = {f"{SEARCHES[other].capitalize()} search": (alpha, other) for other in ("augmecon", "nsga2")}
    offers |= {f"Caution {level:g}": (level, method) for level in CAUTIONS}
    with st.container(horizontal=True, vertical_alignment="center"):
        for label, (level, search) in offers.items():
            if (level, search) not in done:
                arguments = {**shown.request.arguments, "method": search}
                st.button(
                    label,
                    icon=":material/add:",
                    disabled=any(job.running for job in jobs),
                    on_click=partial(workspace.start_aside, "pareto", {"alpha": level}, **arguments),
                )
        small_print("Adding a front leaves your settings as they are.")


def _follow_aside(workspace: Workspace, job: Job) -> None:
    outcome = workspace.store.outcome(job)
    if job.running:
        follow(workspace, job)
    elif outcome.diagnosis:
        notice(f"There is no plan at caution {job.request.options.alpha:g}, so there is no front.", "warning")
    elif reason := outcome.failure or " ".join(problem.message for problem in outcome.problems):
        notice(reason, "error", title="That front was not found")
