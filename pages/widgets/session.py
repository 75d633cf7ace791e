"""Finds the visitor's workspace: a signed-in person's own, or the one that the browser's cookie names."""

import streamlit as st

from engine.runs.workspace.sign_in import admit, workspace_of
from engine.runs.workspace.workspace import Workspace
from pages.server.cookie import FIRST_NAME, new_token, token_in
from pages.server.set_up import sign_in
from pages.server.shared import server


def my_workspace() -> Workspace:
    """The only way from a page to anything stored. Raises `NotSignedIn` or `NotAllowed` for outsiders."""
    team = sign_in()
    token = workspace_of(admit(st.user, team.allowed)) if team else my_browser()
    # Unsaved work follows its browser through an upgrade, and when sign-in is switched on.
    cookies = st.context.cookies
    sent = (token_in(cookies), token_in(cookies, FIRST_NAME)) if token_in(cookies) else ()
    earlier = tuple(old for old in sent if old and old != token)
    # Held by the session, so that the workspace stays in memory only while a browser has it open.
    workspace = st.session_state["workspace"] = server().workspace(token, earlier)
    return workspace


def my_browser() -> str:
    token: str = st.session_state.setdefault("token", token_in(st.context.cookies) or new_token())
    return token


def run_script(script: str) -> None:
    """Run JavaScript of our own, which must hold no user's text, in the browser."""
    st.html(f"<span hidden></span><script>{script}</script>", unsafe_allow_javascript=True)
