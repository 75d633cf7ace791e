"""The sign-in settings: reading them, and saying what a half-finished set-up lacks."""

import codecs
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from engine.core.errors import AlphacutError
from engine.runs.access import NotAllowed, NotSignedIn, admit, plain_address, workspace_of
from engine.runs.storage.database import default_path

__all__ = ["BadSetUp", "NotAllowed", "NotSignedIn", "SignIn", "admit", "read_sign_in", "workspace_of"]

FILE = "sign-in.toml"
SHORTEST_SECRET = 32
# All but `allowed` are Streamlit's own.
SETTINGS = {
    "redirect_uri": "the dashboard's address followed by /oauth2callback",
    "server_metadata_url": "your provider's address that ends in /.well-known/openid-configuration",
    "client_id": "the name that your provider gave to Alphacut",
    "client_secret": "the secret that your provider gave to Alphacut",
    "cookie_secret": f"{SHORTEST_SECRET} or more random characters, such as those from "
    'python -c "import secrets; print(secrets.token_hex())"',
    "allowed": 'a list of addresses and domains, such as ["buyer@example.org", "@example.com"]',
}
OPTIONAL = ("client_kwargs",)

_ADDRESS_OR_DOMAIN = re.compile(r"([^\s@*,;]*@)?[\w-]+(\.[\w-]+)*")
# Whoever runs any Microsoft directory can give its accounts any address.
_ANY_DIRECTORY = re.compile(r"//login\.microsoftonline\.\w+/(common|organizations|consumers)/", re.IGNORECASE)


class BadSetUp(AlphacutError):
    """The server's settings cannot be used, so it must not serve anyone."""


@dataclass(frozen=True)
class SignIn:
    """`auth` is what `st.login` needs. `allowed` holds addresses, and domains that start with @."""

    auth: Mapping[str, Any] = field(repr=False)
    allowed: tuple[str, ...]

    @property
    def url(self) -> str:
        """Where people open the dashboard."""
        return str(self.auth["redirect_uri"]).removesuffix("/oauth2callback")


def read_sign_in(streamlit_auth: object = None) -> SignIn | None:
    """The data folder's settings, else the `[auth]` of Streamlit's secrets. None with no trace of either."""
    path = default_path().with_name(FILE)
    if (settings := _read(path)) is not None:
        return _checked(settings, str(path))
    if streamlit_auth is None:
        return None
    section = streamlit_auth if isinstance(streamlit_auth, Mapping) else {}
    return _checked(section, "the [auth] section of Streamlit's secrets.toml")


def _read(path: Path) -> dict[str, Any] | None:
    try:
        if (found := _find(path)) is None:
            return None
        if found.name != FILE:
            raise BadSetUp(f"{found} looks like the sign-in settings. Rename it to {FILE}, or move it away.")
        content = path.read_bytes()
        # Windows PowerShell writes UTF-16, and Notepad may put a mark before UTF-8.
        settings = tomllib.loads(
            content.decode("utf-16" if content.startswith(codecs.BOM_UTF16_LE) else "utf-8-sig")
        )
    except (OSError, ValueError) as error:
        raise BadSetUp(f"The sign-in settings in {path} cannot be read: {error}.") from error
    section = settings.pop("auth") if isinstance(settings.get("auth"), dict) else {}
    return {**settings, **section}


def _find(path: Path) -> Path | None:
    """The file, or one that was meant to be it: Notepad adds .txt, and Explorer hides that."""
    try:
        files = list(path.parent.iterdir())
    except (FileNotFoundError, NotADirectoryError):
        return None
    alike = [file for file in files if re.match(r"(sign.?in|secrets)\.(toml|txt)", file.name, re.IGNORECASE)]
    return min(alike, key=lambda file: file.name != FILE, default=None)


def _checked(settings: Mapping[str, Any], place: str) -> SignIn:
    if faults := list(_faults(settings)):
        raise BadSetUp("\n- ".join([f"Sign-in is only partly set up in {place}:", *faults]))
    entries = (plain_address(entry.strip()) for entry in settings["allowed"])
    allowed = tuple(entry if "@" in entry else f"@{entry}" for entry in entries)
    return SignIn({name: value for name, value in settings.items() if name != "allowed"}, allowed)


def _faults(settings: Mapping[str, Any]) -> Iterator[str]:
    for name, meaning in SETTINGS.items():
        if not settings.get(name):
            yield f"{name} is missing. It is {meaning}."
        elif not _is_usable(name, settings[name]):
            yield f"{name} must be {meaning}."
    if _ANY_DIRECTORY.search(str(settings.get("server_metadata_url"))):
        yield "server_metadata_url must name your directory (tenant) ID, or outsiders could pose as staff."
    for name in settings:
        if name not in (*SETTINGS, *OPTIONAL):
            yield f"{name} is not a setting of Alphacut's sign-in."


def _is_usable(name: str, value: object) -> bool:
    if name == "allowed":
        return isinstance(value, list) and all(
            isinstance(entry, str) and _ADDRESS_OR_DOMAIN.fullmatch(entry.strip()) for entry in value
        )
    # The manual's example marks what is yet to be filled in with < and >.
    if not isinstance(value, str) or not value.strip() or re.search(r"<[a-z ]+>", value, re.IGNORECASE):
        return False
    if name == "redirect_uri":
        return _is_web_address(value) and value.endswith("/oauth2callback")
    if name == "server_metadata_url":
        return _is_web_address(value)
    return name != "cookie_secret" or len(value) >= SHORTEST_SECRET


def _is_web_address(text: str) -> bool:
    try:
        parts = urlsplit(text)
    except ValueError:
        return False
    return parts.scheme in ("http", "https") and bool(parts.hostname)
