"""Opening a case: a sample, an upload, or a blank template to fill in."""

from functools import partial
from html import escape
from pathlib import Path

import streamlit as st

from engine import api
from engine.charts.palette import palette
from engine.errors import InvalidInput
from engine.exhibits import Colour
from engine.locations import sample_path
from engine.models.model import Model
from engine.models.registry import MODELS
from engine.reports import FORMATS
from engine.runs.desk import Desk
from engine.workbook.case import Case
from engine.workbook.declare import SETTINGS
from engine.workbook.reader import UnknownModel
from engine.workbook.writer import write_problems, write_template
from pages.parts.problems import list_problems
from pages.parts.render import is_dark
from pages.parts.text import paragraph, small_print, subheading

SUFFIXES = ["xlsx", "xlsm", "xls", "ods", "zip", "csv"]


def offer_cases(desk: Desk) -> None:
    _upload(desk)
    by_family: dict[str, list[Model]] = {}
    for model in MODELS.values():
        by_family.setdefault(model.family, []).append(model)
    families = by_family.values()
    singles = [models[0] for models in families if len(models) == 1]
    st.subheader("Or start from a sample or a template", anchor=False)
    for column, model in zip(st.columns(len(singles), border=True), singles, strict=True):
        with column.container(gap="xsmall", height="stretch"):
            subheading(model.family)
            _offer(desk, model)
    for models in (models for models in families if len(models) > 1):
        with st.container(border=True, gap="xsmall"):
            subheading(models[0].family)
            for column, model in zip(st.columns(len(models), gap="medium"), models, strict=True):
                with column.container(gap="xsmall", height="stretch"):
                    paragraph(model.book.title, "ac-strong")
                    _offer(desk, model)


def _offer(desk: Desk, model: Model) -> None:
    with st.container(gap="xsmall", height="stretch"):
        paragraph(model.summary)
        _goals(model)
        with st.container(horizontal=True, vertical_alignment="bottom", height="stretch"):
            if st.button("Open the sample", key=f"sample-{model.name}", icon=":material/folder_open:"):
                _open(desk, api.load_case(sample_path(model)))
            st.download_button(
                "Blank template",
                partial(write_template, model.book),
                f"{model.name}-template.xlsx",
                FORMATS[".xlsx"],
                key=f"template-{model.name}",
                on_click="ignore",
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


def _upload(desk: Desk) -> None:
    upload = st.file_uploader(
        "**Upload your workbook**",
        SUFFIXES,
        help="An Excel or OpenDocument workbook, or a zip of CSV files named after the sheets.",
    )
    if upload is None:
        return
    model = st.session_state.get(f"model-of-{upload.file_id}")
    tried, refusal = st.session_state.get("refused", (None, None))
    if tried != (upload.file_id, model):
        try:
            with st.spinner("Reading the workbook", show_time=True):
                case = api.load_case(upload.getvalue(), model=model, name=upload.name)
                title = case.word("title") or Path(upload.name).stem
                _open(desk, case.with_entry(SETTINGS, "title", 0, title))
        except InvalidInput as error:
            refusal = error
            st.session_state["refused"] = ((upload.file_id, model), refusal)
    list_problems(refusal.problems, "This workbook cannot be used yet")
    if model or isinstance(refusal, UnknownModel):
        titles = {name: one.book.title for name, one in MODELS.items()}
        st.selectbox(
            "Which model is it for?",
            list(titles),
            None,
            titles.__getitem__,
            key=f"model-of-{upload.file_id}",
            width=400,
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.download_button(
            "Download this list",
            partial(write_problems, refusal.problems),
            "problems.xlsx",
            FORMATS[".xlsx"],
            on_click="ignore",
            icon=":material/download:",
        )
        small_print("Put these right in your file, then upload it again.")


def _open(desk: Desk, case: Case) -> None:
    desk.open_case(case)
    st.session_state["leaving"] = None
    st.rerun()
