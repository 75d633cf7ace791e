"""The Trade-offs page: a front filling in, the plan behind any point, and several fronts together."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.exhibits import Cards, Exhibit, Notice, Scatter, Text
from engine.runs.workspace.answers import SAME, Plan, goals_of
from engine.runs.workspace.cases import Case
from engine.runs.workspace.fronts import (
    METHODS,
    Front,
    front_sections,
    plan_name,
    point_sections,
    recommending_job,
    with_plan_of,
)
from engine.runs.workspace.jobs_and_runs import Job
from engine.runs.workspace.workspace import Workspace
from pages.views.front_overlay import compare_fronts
from pages.views.one_goal import offer_something_to_trade
from pages.widgets.actions import run_actions
from pages.widgets.inputs import control, open_tab, page_control, toast
from pages.widgets.jobs import follow
from pages.widgets.navigation import go_to
from pages.widgets.render import OnClick, draw, draw_tabs
from pages.widgets.sidebar import sidebar
from pages.widgets.study_panel import show_study, start_button
from pages.widgets.text import paragraph

GRIDS: dict[str, int | str] = {"Quick": 5, "Normal": 10, "Fine": 20, "Every plan": "all"}
INVITATION = (
    "Goals pull against each other. This finds the plans in which one goal can only improve at "
    "another's expense, known as the Pareto front, and shows what each step costs."
)
TABS = {
    "pairs": "Trade-offs",
    "views": "All goals at once",
    "exchange": "What a goal costs",
    "payoff": "What is possible",
    "points": "Every plan",
    "overlay": "Compare fronts",
    "measures": "Quality and settings",
}


def trade_offs_page(workspace: Workspace, actions: DeltaGenerator) -> None:
    sidebar(workspace)
    if len(workspace.model.objectives) == 1:
        offer_something_to_trade(workspace)
    else:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            arguments = _request(workspace)
            start_button(workspace, "Find the trade-offs", "pareto", arguments)
        show_study(workspace, "pareto", arguments, INVITATION, partial(_show, workspace))
    run_actions(workspace, actions)


def _request(workspace: Workspace) -> dict[str, object]:
    detail = page_control(
        workspace,
        st.selectbox,
        "Detail",
        "pareto-detail",
        "Normal",
        options=list(GRIDS),
        width=150,
        help="Quick, Normal and Fine try 5, 10 and 20 levels of each goal. "
        "Every plan suits only goals that are whole numbers.",
    )
    method = page_control(
        workspace,
        st.selectbox,
        "Search",
        "pareto-method",
        "auto",
        options=list(METHODS),
        format_func=METHODS.__getitem__,
        width=250,
        help="Automatic picks what gives the best plans in the time limit. "
        "The evolved search suits very large cases.",
    )
    return {"method": method, "grid": GRIDS[detail]}


def _show(workspace: Workspace, job: Job, case: Case, front: Front) -> None:
    solving = recommending_job(workspace, job)
    with st.container():
        if solving and solving.running:
            follow(workspace, solving, "Looking between these plans for the one that suits you best.")
    front = with_plan_of(workspace, solving, front)
    # A point is remembered by its figures, since its place changes while the front fills in.
    figures = [dict(plan.objectives) for plan in front.points]
    kept = workspace.contents.inputs.get("front-point")
    selected = figures.index(kept) if kept in figures else front.recommended

    def select(index: int) -> None:
        workspace.set_input("front-point", figures[index])

    sections = {section.key: section.exhibits for section in front_sections(case, front, selected)}
    sections["measures"] = [*sections["measures"], *sections["settings"]]
    # The cards stand beside the chart instead, where they follow the clicked point.
    opening = sections["recommendation"]
    paragraph(" ".join(exhibit.text for exhibit in opening if isinstance(exhibit, Text)))
    with st.container(gap="xsmall"):
        if not job.running:
            draw([exhibit for exhibit in opening if isinstance(exhibit, Notice)], "front")
    names = [name for name in TABS if name in sections or name == "overlay"]
    place, tab = open_tab("front-tabs", [TABS[name] for name in names])
    name = names[place]
    with tab:
        if name == "pairs":
            chart, side = st.columns([5, 3], gap="medium")
            with chart:
                _pair(workspace, sections["pairs"], select)
            _point(workspace, job, front, selected, select, side)
        elif name == "overlay":
            compare_fronts(workspace, job)
        else:
            draw(sections[name], f"front-{name}")


def _pair(workspace: Workspace, exhibits: Sequence[Exhibit], select: OnClick) -> None:
    charts = {chart.title: chart for chart in exhibits if isinstance(chart, Scatter)}
    title = next(iter(charts))
    if len(charts) > 1:
        picker = {"options": list(charts), "label_visibility": "collapsed"}
        title = page_control(workspace, st.selectbox, "Goals to draw", "front-pair", title, **picker)
    caption = f"{charts[title].caption} Click one to open it."
    draw([replace(charts[title], title="" if len(charts) > 1 else title, caption=caption)], "pair", select)


def _point(
    workspace: Workspace, job: Job, front: Front, selected: int, select: OnClick, side: DeltaGenerator
) -> None:
    """The selected plan: its figures beside the chart, and the rest of it below."""
    names = [plan_name(index) for index in range(len(front.points))]
    names[front.recommended] += " (recommended)"
    plan = front.points[selected]
    opening, *details = point_sections(workspace.store.case(job.case_key), front, selected)
    with side.container(key="point", gap="xsmall"):
        picker = {"options": range(len(names)), "format_func": names.__getitem__}
        control(
            st.selectbox,
            "Plan to open",
            "point-list",
            selected,
            select,
            label_visibility="collapsed",
            **picker,
        )
        draw([exhibit for exhibit in opening.exhibits if isinstance(exhibit, Cards)], "point-cards")
        meaning = "Limits each goal to this plan's figure, so that the other pages and the reports use it."
        if st.button(
            "Make this my plan", disabled=not workspace.is_current(job), help=meaning, width="stretch"
        ):
            _adopt(workspace, plan)
    st.subheader(f"{plan_name(selected)}: what to do", anchor=False)
    told = [exhibit for exhibit in opening.exhibits if not isinstance(exhibit, Cards)]
    draw(told, "point")
    # While the front fills in, its recommendation keeps moving, and redrawing these would clog the browser.
    if not job.running or selected != front.recommended:
        draw_tabs(details, "point")


def _adopt(workspace: Workspace, plan: Plan) -> None:
    caps = {}
    for goal in goals_of(workspace.case):
        # A hair of room, or the solver's rounding could shut out the very plan that was chosen.
        value = plan.objectives[goal.name]
        room = SAME / 10 * abs(value)
        caps[goal.name] = float(f"{value - room if goal.maximise else value + room:.10g}")
    workspace.set_options(caps=caps)
    toast("Each goal is now limited to that plan's figure. Clear the limits to let the weights choose.")
    go_to("plan")
