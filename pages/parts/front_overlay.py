"""Several fronts of one case drawn together, and buttons that add another."""

from collections import Counter
from functools import partial

import streamlit as st

from engine import wording
from engine.reports.front import overlay_sections
from engine.results import Front
from engine.runs.desk import Desk
from engine.runs.differences import RULE_NAMES
from engine.runs.records import Job
from pages.parts.jobs import follow
from pages.parts.render import draw
from pages.parts.text import notice, small_print, waiting_space

MOST_AT_FIRST = 4
SEARCHES = {"auto": "automatic", "augmecon": "exact", "nsga2": "evolved"}
CAUTIONS = (0.0, 0.5, 1.0)


def compare_fronts(desk: Desk, shown: Job) -> None:
    jobs = [job for job in reversed(desk.jobs("pareto")) if job.case_key == desk.case_key]
    _offer_more(desk, shown, jobs)
    with st.container():
        if jobs and jobs[-1].request.aside:
            _follow_aside(desk, jobs[-1])
    fronts = _by_name(desk, jobs)
    if len(fronts) < 2:
        waiting_space("Add another front to see what caution does, or how well the evolved search keeps up.")
        return
    names = list(fronts)
    if len(names) > 2:
        names = st.multiselect("Fronts to draw", names, names[-MOST_AT_FIRST:])
    # The fullest goes underneath, where it hides no other.
    names.sort(key=lambda name: -len(fronts[name].points))
    if names:
        for section in overlay_sections(desk.case, {name: fronts[name] for name in names}):
            draw(section.exhibits, f"overlay-{section.key}")


def _offer_more(desk: Desk, shown: Job, jobs: list[Job]) -> None:
    """A button for each search and level of caution that the front on show has not been compared with."""
    alpha, method = desk.options.alpha, shown.request.arguments["method"]
    alike = (
        job for job in jobs if job.ran_with(desk.case_key, desk.options, ("rule", "alpha_by_group", "caps"))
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
                    on_click=partial(desk.start_aside, "pareto", {"alpha": level}, **arguments),
                )
        small_print("Adding a front leaves your settings as they are.")


def _follow_aside(desk: Desk, job: Job) -> None:
    outcome = desk.store.outcome(job)
    if job.running:
        follow(desk, job)
    elif outcome.diagnosis:
        notice(f"There is no plan at caution {job.request.options.alpha:g}, so there is no front.", "warning")
    elif reason := outcome.failure or " ".join(problem.message for problem in outcome.problems):
        notice(reason, "error", title="That front was not found")


def _by_name(desk: Desk, jobs: list[Job]) -> dict[str, Front]:
    fronts: dict[str, Front] = {}
    seen: Counter[str] = Counter()
    for job in jobs:
        front = desk.store.outcome(job).result
        if isinstance(front, Front):
            choices = front.choices
            parts = [f"Caution {choices.alpha:g}", SEARCHES[front.method]]
            parts += [wording.in_sentence(RULE_NAMES[choices.rule])] * (choices.rule != desk.options.rule)
            parts += ["some set apart"] * bool(choices.alpha_by_group) + ["with limits"] * bool(choices.caps)
            name = ", ".join(parts + ["unfinished"] * (job.state != "finished"))
            seen[name] += 1
            fronts[name if seen[name] == 1 else f"{name} ({seen[name]})"] = front
    return fronts
