"""Finds this browser's desk. A cookie names it, so it outlasts a reload, a new tab and a restart."""

import atexit
import re
import secrets
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from weakref import WeakValueDictionary

import streamlit as st

from engine.runs.database import StoreUnusable, default_path
from engine.runs.desk import Desk
from engine.runs.pool import Pool
from engine.runs.store import DAY, DESK_KEPT_DAYS, Store

COOKIE = "alphacut_desk"
TOKEN = re.compile(r"[0-9a-f]{48}")


@dataclass
class Office:
    """What all browsers share. Where the saved runs cannot be opened, `refusal` says why."""

    pool: Pool
    refusal: str = ""
    scratch: TemporaryDirectory[str] | None = None
    desks: WeakValueDictionary[str, Desk] = field(default_factory=WeakValueDictionary)
    lock: Lock = field(default_factory=Lock)

    def desk(self, token: str) -> Desk:
        with self.lock:
            return self.desks.get(token) or self.desks.setdefault(token, Desk(token, self.pool))

    def close(self) -> None:
        atexit.unregister(self.close)
        self.pool.close()
        self.pool.store.database.close()


@st.cache_resource(show_spinner=False, on_release=Office.close)
def office() -> Office:
    try:
        store = Store(default_path())
        store.database.check()
        opened = Office(Pool(store))
    except StoreUnusable as error:
        # Planning goes on in a scratch file, and the real one is left as it is.
        scratch = TemporaryDirectory(prefix="alphacut-", ignore_cleanup_errors=True)
        opened = Office(Pool(Store(Path(scratch.name) / "runs.sqlite")), str(error), scratch)
    atexit.register(opened.close)
    return opened


def my_desk() -> Desk:
    if "token" not in st.session_state:
        sent = str(st.context.cookies.get(COOKIE, ""))
        st.session_state["token"] = sent if TOKEN.fullmatch(sent) else secrets.token_hex(24)
    # Held by the session, so that the desk stays in memory only while a browser has it open.
    desk = st.session_state["desk"] = office().desk(st.session_state["token"])
    return desk


def remember_browser(desk: Desk) -> None:
    cookie = f"{COOKIE}={desk.token}; path=/; max-age={DESK_KEPT_DAYS * DAY}; SameSite=Strict"
    run_script(f'document.cookie = "{cookie}" + (location.protocol === "https:" ? "; Secure" : "");')


def run_script(script: str) -> None:
    """Run JavaScript of our own, which must hold no user's text, in the browser."""
    st.html(f"<span hidden></span><script>{script}</script>", unsafe_allow_javascript=True)
