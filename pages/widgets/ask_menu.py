"""The questions that follow a plan. Each starts its study and opens the page that answers it."""

from collections.abc import Callable
from functools import lru_cache

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.runs.workspace.answers import Plan
from engine.runs.workspace.cases import Case
from engine.runs.workspace.settings import has_estimates, model_of
from engine.runs.workspace.what_ifs import can_place_sites, levels_of, site_noun
from engine.runs.workspace.workspace import Workspace
from pages.widgets.navigation import go_to
from pages.widgets.new_sites import new_sites_dialog, where_else
from pages.widgets.study_panel import start_unless_answered
from pages.widgets.sweep_controls import KIND, sweep_arguments
from pages.widgets.text import plain, small_print
from pages.widgets.what_ifs import pin_choices, target_fields

ASKING, PLACING = "asking", "placing"
USUAL_STRESS = {"draws": 1000, "correlation": 0.5, "chance": 0.95}


@lru_cache(8)
def sweep_questions(case: Case) -> dict[str, str]:
    """The question that each kind of sweep answers, for those that make sense in this case."""
    model, levels = model_of(case), levels_of(case)
    sites = model.candidates(case).sites
    questions = {
        "alpha": "What does caution cost?",
        "weights": "Do the weights matter?" * (len(model.objectives) > 1),
        "parameter": "What if one figure is different?",
        "tornado": "Which figures matter most?",
        "pair": "What if two things change together?",
        "factorial": "What if several figures change?",
        "limits": "What holds us back?",
        "outage": f"What if we lose a {'supplier' if set(sites) == {'supplier'} else 'site'}?"
        * bool(model.outages),
        "sites": "".join(
            f"How many {site_noun(level, plural=True)} should we have?" for level in list(levels)[:1]
        ),
    }
    return {kind: question for kind, question in questions.items() if question}


def ask_menu(workspace: Workspace, row: DeltaGenerator, plan: Plan | None) -> None:
    """One button beside the plan, so that the page is no busier for someone who asks nothing."""
    menu = row.popover("Ask", icon=":material/help:", key=ASKING, on_change="rerun")
    if menu.open:
        with menu, st.container(horizontal=True, gap="medium", width=640):
            with st.container(gap="xsmall"):
                pin_choices(workspace, plan, ASKING)
                _studies(workspace)
            if len(workspace.model.objectives) > 1:
                with st.container(gap="xsmall", width=230):
                    small_print("I have figures in mind:")
                    target_fields(workspace, ASKING, plan)
    if st.session_state.pop(PLACING, False):
        new_sites_dialog(workspace)


def _link(question: str, on_click: Callable[[], None] | None = None) -> bool:
    return st.button(plain(question), type="tertiary", icon=":material/arrow_forward:", on_click=on_click)


def _studies(workspace: Workspace) -> None:
    with st.container(gap=None):
        for kind in ("limits", "outage", "sites"):
            _sweep(workspace, kind)
        if can_place_sites(workspace.case):
            _link(where_else(workspace.case), lambda: st.session_state.update({PLACING: True, ASKING: False}))
        if has_estimates(workspace.case) and _link("How do I get to 95% sure?"):
            workspace.set_input("stress-chance", 95)
            inputs = workspace.contents.inputs
            own = {
                name: inputs.get(f"stress-{name}", USUAL_STRESS[name]) for name in ("draws", "correlation")
            }
            start_unless_answered(workspace, "stress", USUAL_STRESS | own)
            go_to("stress_test")
        _sweep(workspace, "pair")


def _sweep(workspace: Workspace, kind: str) -> None:
    """Nothing, where the question makes no sense."""
    if (question := sweep_questions(workspace.case).get(kind)) and _link(question):
        workspace.set_input(KIND, kind)
        start_unless_answered(workspace, "sweep", sweep_arguments(workspace, kind))
        go_to("sensitivity")
