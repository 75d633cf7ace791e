"""The parts of a form that reads as a sentence, and of the list that it adds to."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from html import escape
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.runs.workspace.cases import InvalidInput
from pages.widgets.text import notice, paragraph, small_print

# The words around a field say what it is. Its label remains for screen readers.
UNLABELLED: dict[str, Any] = {"label_visibility": "collapsed"}


def sentence_row() -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall")


def words(text: str) -> None:
    """What runs between two fields."""
    st.html(f'<p class="ac-text">{escape(text)}</p>', width="content")


def listed(text: str, note: str, key: str, remove: Callable[[], None] | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, key=f"listed-{key}"):
        with st.container(gap=None):
            paragraph(text, "ac-strong")
            if note:
                small_print(note)
        if remove:
            st.button(
                "Remove", key=f"remove-{key}", type="tertiary", icon=":material/close:", on_click=remove
            )


@contextmanager
def refusals_shown() -> Iterator[None]:
    """Under the form, which keeps what was typed."""
    try:
        yield
    except InvalidInput as refusal:
        errors = (problem.message for problem in refusal.problems if problem.severity == "error")
        notice(" ".join(list(dict.fromkeys(errors))[:3]), "error")
