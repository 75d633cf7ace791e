"""Signing in and out."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.runs.workspace.sign_in import NotAllowed, NotSignedIn
from pages.server.media import PERMITS
from pages.widgets.session import my_browser
from pages.widgets.text import notice, paragraph


def entrance(refusal: NotSignedIn | NotAllowed) -> None:
    """All that is shown, on any page, to a visitor who may not come in."""
    with st.container(width=560):
        if isinstance(refusal, NotSignedIn):
            st.title("Sign in to Alphacut", anchor=False)
            paragraph(str(refusal))
            st.button("Sign in", type="primary", icon=":material/login:", on_click=st.login)
        else:
            st.title("You have no access yet", anchor=False)
            notice(f"{refusal} Ask whoever runs Alphacut for your team, or use another account.", "warning")
            _sign_out_button()


def account_menu(row: DeltaGenerator, person: str) -> None:
    with row.popover("Account", type="tertiary", icon=":material/account_circle:", key="account"):
        paragraph(f"Signed in as {person}")
        _sign_out_button()


def _sign_out_button() -> None:
    def sign_out() -> None:
        PERMITS.revoke(my_browser())
        st.logout()

    st.button("Sign out", icon=":material/logout:", on_click=sign_out)
