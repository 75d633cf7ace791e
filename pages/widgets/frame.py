"""What every page has around it: its title, its case, and a plain word when something goes wrong."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.runs.workspace.cases import AlphacutError
from engine.runs.workspace.jobs_and_runs import owner_of
from engine.runs.workspace.sign_in import NotAllowed, NotSignedIn
from engine.runs.workspace.workspace import Workspace
from engine.text import wording
from pages.server.set_up import OPEN_TO_ALL, is_open_to_all
from pages.widgets.account import account_menu, entrance
from pages.widgets.navigation import PAGES, ensure_navigation, go_to
from pages.widgets.render import is_dark
from pages.widgets.session import my_workspace, run_script
from pages.widgets.text import notice, paragraph

HERE = Path(__file__).parent

# A page's body gets the workspace, and the row beside the title for its buttons.
Body = Callable[[Workspace, DeltaGenerator], None]


def show_page(name: str, body: Body, needs_case: bool = True) -> None:
    title, _, purpose = PAGES[name]
    ensure_navigation()
    st.set_page_config(f"{title} · Alphacut")
    st.logo(str(HERE / "logo.svg"), size="large")
    st.html(HERE / "style.css")
    with plain_failures():
        try:
            workspace = my_workspace()
        except (NotSignedIn, NotAllowed) as refusal:
            entrance(refusal)
            return
        if is_open_to_all():
            notice(OPEN_TO_ALL, "error", title="Open to everyone")
        with st.container(key="unseen"):
            _follow_theme()
            run_script((HERE / "sliders.js").read_text(encoding="utf-8"))
        header = st.container(horizontal=True, vertical_alignment="center", wrap=False)
        header.title(title, anchor=False, width="content")
        with header:
            paragraph(
                _case_name(workspace) if workspace.has_case and name != "saved_runs" else purpose, "ac-case"
            )
        actions = header.container(horizontal=True, horizontal_alignment="right", width="content", wrap=False)
        if person := owner_of(workspace.token):
            account_menu(header, person)
        if message := st.session_state.pop("toast", None):
            st.toast(message)
        if needs_case and not workspace.has_case:
            notice(
                "Open a sample or your own files on the Case page, then come back.",
                title="No case is open",
            )
            if st.button("Choose a case", type="primary"):
                go_to("case")
            return
        # Always a slot, so that what follows keeps its place and its state when a notice comes or goes.
        with st.container():
            if needs_case and workspace.contents.draft:
                text = "Your latest edits on the Case page have problems, so they are not used here yet."
                notice(text, "warning")
        body(workspace, actions)


def _follow_theme() -> None:
    st.button("Draw again", key="drawn-dark" if is_dark() else "drawn-light")
    run_script((HERE / "theme.js").read_text(encoding="utf-8"))


def _case_name(workspace: Workspace) -> str:
    return wording.labelled(wording.isolated(workspace.case.title), "edited" if workspace.edited else "")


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
