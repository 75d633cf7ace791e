"""A network's goals, and the form that adds one."""

from functools import partial

import streamlit as st

from engine.runs.workspace.answers import goals_of
from engine.runs.workspace.cases import InvalidInput
from engine.runs.workspace.differences import label_of
from engine.runs.workspace.goals import (
    IDEAS,
    MOST_GOALS,
    GoalIdea,
    goal_name,
    goals_to_offer,
    needs_figures,
    remove_goal,
    ways_to_count,
    with_goal,
)
from engine.runs.workspace.workspace import Workspace
from engine.text import wording
from pages.widgets.inputs import toast, typed_number
from pages.widgets.sentences import UNLABELLED, listed, refusals_shown, sentence_row, words
from pages.widgets.text import small_print


def list_goals(workspace: Workspace) -> None:
    for place, goal in enumerate(goals_of(workspace.case)):
        text = (
            f"{wording.labelled(goal.label, goal.unit)}, as {'high' if goal.maximise else 'low'} as possible"
        )
        listed(
            text, goal.help, f"goal-{place}", partial(remove_goal, workspace, goal.name) if place else None
        )


def goal_form(workspace: Workspace) -> None:
    """Draws nothing for a model whose goals are fixed."""
    case = workspace.case
    if not case.book.grows:
        return
    if len(workspace.model.objectives) >= MOST_GOALS:
        small_print(f"A case has at most {MOST_GOALS} goals. Remove one to add another.")
        return
    with st.container(border=True, gap="xsmall", key="goal-form"):
        with sentence_row():
            words("Also keep")
            labels = {_idea(name).label: name for name in goals_to_offer(case)}
            typed = st.selectbox("Goal", list(labels), accept_new_options=True, width=220, **UNLABELLED) or ""
            name = labels.get(typed) or goal_name(typed)
            idea, built_in = _idea(name), name in case.book.built_in_goals
            words("as")
            ends = {False: "low", True: "high"}
            maximise = st.selectbox(
                "Low or high",
                list(ends),
                int(idea.maximise),
                ends.__getitem__,
                key=f"goal-sense-{name}",
                disabled=built_in,
                width=100,
                **UNLABELLED,
            )
            words("as possible.")
        unit, figure, counted = "", "", None
        if not built_in:
            unit, figure, counted = _counting(workspace, name, maximise)
        small_print(idea.meaning if built_in else _advice(counted))
        if st.button("Add this goal", icon=":material/add:", disabled=bool(workspace.contents.draft)):
            with refusals_shown():
                if counted and not figure.strip():
                    raise InvalidInput("Say how much it is, so that it can be counted.")
                start = (*counted, typed_number(figure)) if counted else None
                workspace.edit_case(with_goal(case, name, maximise, unit.strip(), start))
                where = f" Its figures are in the {counted[0]} sheet." if counted else ""
                toast(f"{idea.label} is now a goal.{where}")
                st.rerun()


def _idea(name: str) -> GoalIdea:
    return IDEAS.get(name) or GoalIdea(label_of(name))


def _counting(workspace: Workspace, name: str, maximise: bool) -> tuple[str, str, tuple[str, str] | None]:
    """The goal's unit and, unless the case has its figures, the first one with what it is for."""
    case, idea, figure, counted = workspace.case, _idea(name), "", None
    asks = needs_figures(case, name)
    with sentence_row():
        words("It is" if asks else "It is counted in")
        if asks:
            figure = st.text_input(
                "How much", key=f"goal-figure-{name}", placeholder="0.1", width=90, **UNLABELLED
            )
        usual = case.book.goals.get(name) or idea.unit
        unit = st.text_input(
            "Unit", usual, key=f"goal-unit-{name}", placeholder="unit", width=100, **UNLABELLED
        )
        if asks:
            words("for each")
            ways = ways_to_count(case, maximise)
            first = list(ways).index(idea.counted) if idea.counted in ways else 0
            counted = st.selectbox(
                "What it is for", list(ways), first, ways.__getitem__, width=250, **UNLABELLED
            )
    return unit, figure, counted


def _advice(counted: tuple[str, str] | None) -> str:
    if counted is None:
        return "The case already has its figures."
    return (
        f"Every row of {counted[0]} starts with this figure, and you can change each there. "
        "For a goal that is not in the list, type its name."
    )
