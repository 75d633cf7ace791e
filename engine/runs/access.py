"""Who may come in, and who may open and change what. This is the one place that decides it.

A person is known by the address that they signed in with. Without sign-in everyone is `None`, and so is the
owner of all that is saved.
"""

import time
from collections.abc import Collection, Mapping
from typing import Any

from engine.core.errors import AlphacutError

OWNED = "owner:"
# Streamlit remembers a sign-in for 30 days, and never asks the provider whether the account still exists.
SIGN_IN_SECONDS = 24 * 3600


class NotSignedIn(AlphacutError):
    """The visitor has yet to sign in, or did so too long ago."""


class NotAllowed(AlphacutError):
    """The person is known, and may not do this."""


def admit(claims: Mapping[str, Any], allowed: Collection[str]) -> str:
    """The address of the person whom the provider vouches for, if it or its `@domain` is allowed."""
    issued = claims.get("iat")
    fresh = isinstance(issued, int | float) and time.time() - issued < SIGN_IN_SECONDS
    if claims.get("is_logged_in") is not True or not fresh:
        raise NotSignedIn("Use your work account to see your cases and saved runs.")
    address = plain_address(str(claims.get("email") or ""))
    name, _, domain = address.partition("@")
    if not (name and domain):
        raise NotAllowed("Your account gave no e-mail address, which is what Alphacut knows people by.")
    # Microsoft does not say either way, so only a stated no counts.
    if str(claims.get("email_verified")).lower() == "false":
        raise NotAllowed(f"Your account's address, {address}, has not been verified.")
    if address not in allowed and f"@{domain}" not in allowed:
        raise NotAllowed(f"{address} is not on the list of those who may use this Alphacut.")
    return address


def plain_address(address: str) -> str:
    # Only A to Z are lowered: `str.lower` would turn a Kelvin sign into someone else's k.
    return address.encode().lower().decode()


def workspace_of(owner: str) -> str:
    """The token of a person's workspace, the same on any browser. No cookie can hold one of this form."""
    return OWNED + owner


def owner_of(workspace: str) -> str | None:
    return workspace.removeprefix(OWNED) if workspace.startswith(OWNED) else None


def may_open(person: str | None, owner: str | None, shared: bool) -> bool:
    """A run is shared with signed-in colleagues only, so taking sign-in away reveals nothing."""
    return owner is None or owner == person or (shared and person is not None)


def may_change(person: str | None, owner: str | None) -> bool:
    return owner == person
