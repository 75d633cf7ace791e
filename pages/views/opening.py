"""Opening a case: a question with its sample and its template, or the planner's own files."""

from collections.abc import Callable
from functools import partial
from html import escape

import streamlit as st

from engine import api
from engine.exhibits import Colour
from engine.runs.workspace.answers import FORMATS, palette
from engine.runs.workspace.cases import MODELS, QUESTIONS, Model, sample_path, write_template
from engine.runs.workspace.workspace import Workspace
from pages.widgets.downloads import download
from pages.widgets.render import is_dark
from pages.widgets.text import small_print, subheading
from pages.widgets.upload import is_uploading, offer_upload, open_case

QUESTIONS_ABREAST = 3


def offer_cases(workspace: Workspace) -> None:
    # An upload comes first while it is read or refused, so that neither goes unseen.
    top = st.container(gap="xsmall")
    own_files = top if is_uploading() else None
    st.subheader("What do you want to decide?", anchor=False)
    with st.grid(QUESTIONS_ABREAST):
        for question in QUESTIONS.values():
            with st.container(border=True, gap="xsmall", height="stretch"):
                subheading(question.text)
                small_print(question.description)
                _buttons(workspace, question.name, question.sample, question.template)
    with own_files or st.container(gap="xsmall"):
        st.subheader("Your own files" if own_files else "Or start from your own files", anchor=False)
        small_print(
            "A filled-in template, or the spreadsheets that you already have. Choose them all at once."
        )
        offer_upload(workspace)
    with st.expander("Five models from published studies", key="published"), st.grid(QUESTIONS_ABREAST):
        for model in MODELS.values():
            if not model.book.grows:
                _offer_model(workspace, model)


def _offer_model(workspace: Workspace, model: Model) -> None:
    with st.container(border=True, gap="xsmall", height="stretch"):
        subheading(model.book.title)
        small_print(
            f"{model.family}. {model.description}" if model.family != model.book.title else model.description
        )
        _goals(model)
        _buttons(workspace, model.name, model.sample, partial(write_template, model.book))


def _buttons(workspace: Workspace, name: str, sample: str, template: Callable[[], bytes]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", height="stretch"):
        if st.button("Open the sample", key=f"sample-{name}", icon=":material/folder_open:"):
            open_case(workspace, api.load_case(sample_path(sample)))
        download(
            "Blank template",
            template,
            f"{name}-template.xlsx",
            FORMATS[".xlsx"],
            key=f"template-{name}",
            type="tertiary",
            icon=":material/download:",
        )


def _goals(model: Model) -> None:
    colours = [palette(is_dark())(Colour("objective", place)) for place in range(len(model.objectives))]
    goals = (
        f'<span class="ac-goal" style="--colour:{colour}">{escape(goal.label)}</span>'
        for colour, goal in zip(colours, model.objectives, strict=True)
    )
    st.html(f'<p class="ac-text ac-quiet">{" ".join(goals)}</p>')
