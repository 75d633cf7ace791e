"""What every page has around it: its title, its case, and a plain word when something goes wrong."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine import wording
from engine.errors import AlphacutError
from engine.runs.desk import Desk
from pages.parts.navigation import PAGES, ensure_navigation, go_to
from pages.parts.render import is_dark
from pages.parts.session import my_desk, remember_browser, run_script
from pages.parts.text import notice, paragraph

HERE = Path(__file__).parent

# A page's body gets the desk, and the row beside the title for its buttons.
Body = Callable[[Desk, DeltaGenerator], None]


def show_page(name: str, body: Body, needs_case: bool = True) -> None:
    title, _, purpose = PAGES[name]
    ensure_navigation()
    st.set_page_config(f"{title} · Alphacut")
    st.logo(str(HERE / "logo.svg"), size="large")
    st.html(HERE / "style.css")
    with plain_failures():
        desk = my_desk()
        with st.container(key="unseen"):
            remember_browser(desk)
            _follow_theme()
        header = st.container(horizontal=True, vertical_alignment="center", wrap=False)
        header.title(title, anchor=False, width="content")
        with header:
            paragraph(_case_name(desk) if desk.has_case and name != "saved_runs" else purpose, "ac-case")
        actions = header.container(horizontal=True, horizontal_alignment="right", width="content", wrap=False)
        if message := st.session_state.pop("toast", None):
            st.toast(message)
        if needs_case and not desk.has_case:
            notice(
                "Open a sample or upload your workbook on the Case page, then come back.",
                title="No case is open",
            )
            if st.button("Choose a case", type="primary"):
                go_to("case")
            return
        # Always a slot, so that what follows keeps its place and its state when a notice comes or goes.
        with st.container():
            if needs_case and desk.papers.draft:
                text = "Your latest edits on the Case page have problems, so they are not used here yet."
                notice(text, "warning")
        body(desk, actions)


def _follow_theme() -> None:
    st.button("Draw again", key="drawn-dark" if is_dark() else "drawn-light")
    run_script((HERE / "theme.js").read_text(encoding="utf-8"))


def _case_name(desk: Desk) -> str:
    return wording.labelled(wording.isolated(desk.case.title), "edited" if desk.edited else "")


@contextmanager
def plain_failures() -> Iterator[None]:
    try:
        yield
    except AlphacutError as error:
        notice(str(error), "error")
    except Exception:
        logging.exception("A page failed")
        text = "Reload the page to try again. The details are in the window where Alphacut was started."
        notice(text, "error", title="Something went wrong")
