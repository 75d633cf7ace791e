"""The Plan page. It solves whenever a setting moves, and meanwhile shows the best that is already known."""

from functools import lru_cache, partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.exhibits import Section
from engine.runs.workspace.answers import (
    Payoff,
    Plan,
    Solution,
    answer_sections,
    goals_of,
    is_proven,
    payoff_section,
    plan_sections,
    settings_section,
)
from engine.runs.workspace.jobs_and_runs import Job
from engine.runs.workspace.what_ifs import apply_settings, current_stress, known_today, lacks_detour
from engine.runs.workspace.workspace import Workspace
from engine.text import wording
from pages.widgets.actions import run_actions
from pages.widgets.ask_menu import ask_menu
from pages.widgets.frame import plain_failures
from pages.widgets.inputs import refusals_told
from pages.widgets.jobs import FIRST_RESULTS, follow, say_how_it_ended, why_stale
from pages.widgets.render import draw, draw_answer, draw_tabs
from pages.widgets.sidebar import sidebar
from pages.widgets.text import small_print, waiting_space

_solution_sections = lru_cache(16)(answer_sections)
USUAL_SERVICE, USUAL_DETOUR = 0.9, 1.3
KEEP_SEARCHING = (
    "Goes on from this plan for as long again. You can cancel at any time and keep the best so far. "
    "If that does not settle it, raise the time limit under Advanced."
)


def plan_page(workspace: Workspace, actions: DeltaGenerator) -> None:
    # The answer comes first, to be quick. Should it fail, the settings must still be within reach.
    plan = None
    with plain_failures():
        plan = _answer(workspace, workspace.plan_job())
    sidebar(workspace)
    ask_menu(workspace, actions, plan)
    run_actions(workspace, actions)


def _answer(workspace: Workspace, job: Job) -> Plan | None:
    status = st.container(
        horizontal=True, vertical_alignment="center", wrap=False, height=44, border=False, key="status"
    )
    with st.container():
        if not job.running:
            say_how_it_ended(workspace, job)
    result = workspace.store.outcome(job).result
    solution = result if isinstance(result, Solution) else None
    preview = workspace.preview() if job.running and not solution else None
    earlier = _last_solved(workspace) if job.running and not solution and not preview else None
    with status:
        if job.running:
            _progress(workspace, job, solution, bool(preview), earlier)
        else:
            _verdict(workspace, job, solution)
    with st.container(key="stale-plan" if earlier else "current-plan"):
        if solution and not job.running:
            opening, *rest = _solution_sections(workspace.case, solution, current_stress(workspace))
            draw(opening.exhibits, "plan")
            _offer_service(workspace, solution)
            _offer_detour(workspace)
            draw_tabs(rest, "plan")
        elif meanwhile := (solution.plan, solution.payoff) if solution else preview:
            draw_answer(_sections_meanwhile(workspace, *meanwhile, solution), "plan")
        elif earlier:
            draw_answer(
                _solution_sections(workspace.store.case(earlier.case_key), workspace.result(earlier)), "plan"
            )
        elif job.running:
            waiting_space(FIRST_RESULTS)
    return solution.plan if solution else preview[0] if preview else None


def _sections_meanwhile(
    workspace: Workspace, plan: Plan, payoff: Payoff | None, so_far: Solution | None
) -> list[Section]:
    """The solved plan's tabs, so that the open one stays put, without a word on how the search ended."""
    case, choices = workspace.case, workspace.choices
    possible = [payoff_section(case, payoff, proven=False)] if payoff and len(payoff.rows) > 1 else []
    today = so_far.today if so_far else known_today(workspace)
    return [
        *plan_sections(case, plan, choices, payoff, today=today),
        *possible,
        settings_section(case, choices, [plan]),
    ]


def _offer_service(workspace: Workspace, solution: Solution) -> None:
    """Beneath the notice that some goal's best plan delivers nothing."""
    if solution.payoff and solution.payoff.delivering_nothing and len(solution.payoff.rows) > 1:
        label = f"Deliver at least {wording.share(USUAL_SERVICE)} of demand"
        _setting_button(workspace, label, "local_shipping", "min_service", {"min_service": USUAL_SERVICE})


def _offer_detour(workspace: Workspace) -> None:
    """Beneath the notice that transport is priced over straight lines."""
    if lacks_detour(workspace.case):
        label = f"Add {wording.share(USUAL_DETOUR - 1)} for roads"
        _setting_button(workspace, label, "route", "Detour", {"detour": USUAL_DETOUR})


def _setting_button(workspace: Workspace, label: str, icon: str, name: str, change: dict[str, float]) -> None:
    st.button(
        label,
        icon=f":material/{icon}:",
        help=f"Sets {name} in the open case, not in your file. The Case page can change or undo it.",
        on_click=refusals_told()(apply_settings),
        args=(workspace, change),
    )


def _last_solved(workspace: Workspace) -> Job | None:
    return next((job for job in workspace.jobs("solve") if workspace.store.outcome(job).result), None)


def _badge(label: str, colour: str, icon: str) -> None:
    st.markdown(f":{colour}-badge[:material/{icon}: {label}]", width="content")


def _progress(
    workspace: Workspace, job: Job, solution: Solution | None, previewing: bool, earlier: Job | None
) -> None:
    lead = ""
    if solution:
        _badge("Best so far", "orange", "hourglass_top")
    elif previewing:
        _badge("Preview", "orange", "visibility")
        lead = "The best plan already known, until this one is solved."
    elif earlier:
        _badge("Out of date", "orange", "history")
        lead = why_stale(workspace, earlier)
    follow(workspace, job, lead)


def _verdict(workspace: Workspace, job: Job, solution: Solution | None) -> None:
    if solution and is_proven(solution.plan):
        _badge("Solved", "green", "check_circle")
        took = wording.duration(solution.seconds)
        choices = solution.choices
        asked = "within your limits on the goals" if choices.caps else "for these settings"
        asked = "with your what-ifs" if choices.pins else "for your targets" if choices.targets else asked
        small_print(f"The best plan {asked}, checked against every rule. It took {took}.")
    elif workspace.store.outcome(job).diagnosis:
        _badge("No plan", "red", "block")
        if pins := workspace.options.pins:
            label = "Remove the what-ifs" if len(pins) > 1 else "Remove the what-if"
            st.button(label, icon=":material/close:", on_click=partial(workspace.set_options, pins={}))
    elif solution:
        _badge("Not proved the best", "orange", "warning")
        if st.button("Keep searching", icon=":material/play_arrow:", help=KEEP_SEARCHING):
            workspace.start("solve")
            st.rerun()
        small_print(_how_near(workspace, solution))
    else:
        _badge("Not solved", "orange", "warning")
        if st.button("Solve again", icon=":material/refresh:"):
            workspace.start("solve")
            st.rerun()
        if not workspace.store.outcome(job).problems:
            small_print("The time limit is in the sidebar, under Advanced.")


def _how_near(workspace: Workspace, solution: Solution) -> str:
    gap, (first, *others) = solution.plan.gap, goals_of(workspace.case)
    ended = f"The search ended after {wording.duration(solution.seconds)}."
    if gap is None:
        return f"{ended} How much better a plan could be is not known yet."
    if gap <= solution.choices.gap:
        unsettled = "What each goal can reach alone is" if others else "The last details are"
        return f"{ended} {unsettled} not settled yet."
    measure = "overall" if others else f"on {first.words}"
    return f"{ended} No plan can be more than {wording.share(gap)} better {measure}."
