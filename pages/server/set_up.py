"""How this server is set up: whether people sign in, and how far it can be reached."""

from functools import cache
from ipaddress import ip_address

import streamlit as st
from streamlit.errors import StreamlitSecretNotFoundError

from engine.runs.workspace.sign_in import BadSetUp, SignIn, read_sign_in

OPEN_TO_ALL = (
    "Alphacut is listening beyond this computer without sign-in. Anyone who can reach it can open, change "
    "and delete the saved runs, with their data."
)


# Read once, so that nothing done to a file can open a running server.
@cache
def sign_in() -> SignIn | None:
    try:
        auth = st.secrets.to_dict().get("auth")
    except StreamlitSecretNotFoundError as error:
        if error.error_id != "no-secrets-found":
            raise BadSetUp(
                f"Streamlit's secrets may hold sign-in settings, and cannot be read. {error}"
            ) from error
        auth = None
    return read_sign_in(auth)


def is_open_to_all() -> bool:
    return sign_in() is None and not is_local(st.get_option("server.address"))


def is_local(host: str | None) -> bool:
    """Given no address, Streamlit listens on them all."""
    try:
        return host is not None and (host.lower() == "localhost" or ip_address(host).is_loopback)
    except ValueError:
        return False
