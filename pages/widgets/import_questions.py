"""Questions that an import puts to the planner, each with the control that answers it."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from engine.runs.workspace.importing import Question
from pages.widgets.inputs import control
from pages.widgets.text import notice, paragraph, plain

MOST_SHOWN = 12
MOST_PILLS, LONGEST_PILLS = 12, 400


def ask(
    questions: Sequence[Question], answers: Mapping[str, str], keep: Callable[[str, Any], object]
) -> None:
    """`answers` are as typed, so that one that was refused stays to be corrected."""
    waiting = [question for question in questions if not question.answer]
    for question in questions:
        if question not in waiting[MOST_SHOWN:]:
            with st.container(gap="xxsmall"):
                paragraph(question.text, "" if question.answer else "ac-strong")
                _answer_field(question, answers.get(question.key, ""), partial(keep, question.key))
                if question.fault:
                    notice(question.fault, "warning")
    if len(waiting) > MOST_SHOWN:
        paragraph(f"{len(waiting) - MOST_SHOWN:,} more follow.", "ac-quiet")


def _answer_field(question: Question, typed: str, keep: Callable[[Any], object]) -> None:
    label, name, choices = plain(question.text), f"answer-{question.key}", list(question.choices)
    chosen = typed if typed in choices else question.answer if question.answer in choices else None
    hidden: dict[str, Any] = {"label_visibility": "collapsed"}
    with st.container(horizontal=True, vertical_alignment="center"):
        if len(choices) > MOST_PILLS or len("".join(choices)) > LONGEST_PILLS:
            options = [None, *choices]
            control(
                st.selectbox,
                label,
                name,
                chosen,
                keep,
                options=options,
                format_func=_shown,
                width=480,
                **hidden,
            )
        elif choices:
            control(
                st.pills, label, name, chosen, keep, options=choices, format_func=plain, wrap=True, **hidden
            )
        if question.kind != "choice":
            hint = "A number" if question.kind == "number" else "Or type it" if choices else "Type it"
            value = "" if chosen else typed
            control(st.text_input, label, f"{name}-typed", value, keep, placeholder=hint, width=220, **hidden)


def _shown(choice: str | None) -> str:
    return choice or "Choose"
