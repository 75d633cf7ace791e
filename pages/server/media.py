"""Keeps a download for the browser that asked for it. Streamlit's /media would serve anyone."""

import hashlib
import time
from threading import Lock

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from pages.server.cookie import token_in

# The browser fetches a file as soon as it is made, but some ask the user first and then fetch it again.
PERMIT_SECONDS = 120.0
REFUSAL = "This download is not yours, or has lapsed. Press its button in Alphacut again."


class Permits:
    """Which browser may fetch which file, and until when. A file is known by its content."""

    def __init__(self) -> None:
        self._until: dict[tuple[str | None, bytes], float] = {}
        self._lock = Lock()

    def grant(self, browser: str, content: bytes) -> None:
        now = time.monotonic()
        with self._lock:
            self._until = {key: until for key, until in self._until.items() if until > now}
            self._until[browser, hashlib.sha256(content).digest()] = now + PERMIT_SECONDS

    def revoke(self, browser: str) -> None:
        with self._lock:
            self._until = {key: until for key, until in self._until.items() if key[0] != browser}

    def allow(self, browser: str | None, content: bytes) -> bool:
        return self._until.get((browser, hashlib.sha256(content).digest()), 0.0) > time.monotonic()


PERMITS = Permits()


class MediaGuard:
    """Refuses all that is under /media, but for what `PERMITS` allows."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or not _is_media(scope["path"]):
            await self.app(scope, receive, send)
            return
        # Asked for whole and uncompressed, so that its content can be recognised.
        headers = [pair for pair in scope["headers"] if pair[0] not in (b"range", b"accept-encoding")]
        held: list[Message] = []

        async def hold(message: Message) -> None:
            held.append(message)

        await self.app({**scope, "headers": headers}, receive, hold)
        content = b"".join(message.get("body", b"") for message in held)
        if not PERMITS.allow(token_in(HTTPConnection(scope).cookies), content):
            await PlainTextResponse(REFUSAL, 404)(scope, receive, send)
            return
        MutableHeaders(scope=held[0])["Cache-Control"] = "no-store"
        for message in held:
            await send(message)


def _is_media(path: str) -> bool:
    # Streamlit's own fonts lie in /static/media.
    folder = st.get_option("server.baseUrlPath").strip("/")
    return "/media/" in path and not path.lstrip("/").startswith(f"{folder}/static/".lstrip("/"))
