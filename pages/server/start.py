"""Starting the server, or refusing to."""

import asyncio
import logging
import os
import sys
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any
from urllib.parse import urlsplit

import streamlit as st
from starlette.middleware import Middleware
from streamlit import cli_util, config

from engine.runs.workspace.cases import AlphacutError
from engine.runs.workspace.jobs_and_runs import places_here
from pages.server.cookie import BrowserCookie
from pages.server.media import MediaGuard
from pages.server.set_up import OPEN_TO_ALL, is_local, is_open_to_all, sign_in
from pages.server.shared import close_servers

BAD_INPUT = 2


def app_settings() -> dict[str, Any]:
    """The keywords of `st.App`. With settings that cannot be used, the process ends here."""
    try:
        team = sign_in()
        places_here()
    except AlphacutError as error:
        print(f"Alphacut has not started. {error}", file=sys.stderr)
        raise SystemExit(BAD_INPUT) from None
    logging.getLogger("uvicorn.error").setLevel(logging.WARNING)
    if team is None:
        return {"lifespan": _lifespan, "middleware": [Middleware(BrowserCookie)]}
    if hosts := st.get_option("server.allowedHosts"):
        config.set_option("server.allowedHosts", [*hosts, urlsplit(team.url).hostname])
    return {
        "lifespan": _lifespan,
        "middleware": [Middleware(BrowserCookie), Middleware(MediaGuard)],
        "secrets": {"auth": dict(team.auth)},
    }


@asynccontextmanager
async def _lifespan(app: st.App) -> AsyncIterator[None]:
    announce()
    if not st.get_option("server.headless"):
        asyncio.get_running_loop().run_in_executor(None, cli_util.open_browser, _url())
    try:
        yield
    finally:
        close_servers()
    if threading.current_thread() is threading.main_thread():
        # All is closed. Uvicorn would now raise Ctrl-C again, which Streamlit reports as a failure.
        print("  Alphacut has stopped.", flush=True)
        os._exit(0)


def announce() -> None:
    lines = ["Alphacut is running. Ctrl-C stops it.", f"URL: {_url()}"]
    if team := sign_in():
        lines.append(f"Sign-in is on, for {', '.join(team.allowed)}.")
    print("", *(f"  {line}" for line in lines), "", sep="\n", flush=True)
    if is_open_to_all():
        _warn(f"{OPEN_TO_ALL} Set up sign-in as docs/serving.md describes.")
    elif team and team.url.startswith("http:") and not is_local(urlsplit(team.url).hostname):
        _warn(f"{team.url} is not HTTPS, so sign-ins and cases can be read on their way across the network.")


def _warn(text: str) -> None:
    print("!" * 79, f"WARNING: {text}", "!" * 79, sep="\n", file=sys.stderr, flush=True)


def _url() -> str:
    if team := sign_in():
        return team.url
    host = st.get_option("server.address")
    host = "localhost" if host in (None, "", "0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    folder = st.get_option("server.baseUrlPath").strip("/")
    return f"{scheme}://{host}:{st.get_option('server.port')}/{folder}".rstrip("/")
