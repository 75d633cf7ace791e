"""The cookie by which a server knows a browser."""

import re
import secrets
from collections.abc import Mapping

import streamlit as st
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

# Alphacut 1.0 gave every server on a machine this one.
FIRST_NAME = "alphacut_desk"
LIFE_SECONDS = 365 * 24 * 3600
_TOKEN = re.compile(r"[0-9a-f]{48}")


def cookie_name() -> str:
    """Browsers ignore a cookie's port, so two servers on one machine need two names."""
    return f"alphacut_{st.get_option('server.port')}"


def new_token() -> str:
    return secrets.token_hex(24)


def token_in(cookies: Mapping[str, str], name: str | None = None) -> str | None:
    sent = str(cookies.get(name or cookie_name(), ""))
    return sent if _TOKEN.fullmatch(sent) else None


class BrowserCookie:
    """Sets or renews the cookie on the health check, which a page makes before each connection.

    The server sets it, since Safari drops a cookie that a script has set after seven days. The page's own
    address would not do: reached by a link from another site it gets no cookie, and would make a new one.
    """

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return

        async def with_cookies(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = list(message.get("headers", ()))
                if scope["path"].endswith("/_stcore/health"):
                    headers.append((b"set-cookie", _renewed(HTTPConnection(scope).cookies).encode()))
                message["headers"] = list(map(_secured, headers)) if scope["scheme"] == "https" else headers
            await send(message)

        await self.app(scope, receive, with_cookies)


def _renewed(cookies: Mapping[str, str]) -> str:
    token = token_in(cookies) or new_token()
    return f"{cookie_name()}={token}; Path=/; Max-Age={LIFE_SECONDS}; HttpOnly; SameSite=Strict"


def _secured(header: tuple[bytes, bytes]) -> tuple[bytes, bytes]:
    """Streamlit's sign-in cookies too: as it sets them, a browser would also send them over plain HTTP."""
    name, value = header
    exposed = name.lower() == b"set-cookie" and b"; secure" not in value.lower()
    return (name, value + b"; Secure") if exposed else header
