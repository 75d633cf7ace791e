"""Widgets whose value lives on the desk, so that it is the same on every page and after a reload."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from engine.errors import AlphacutError
from engine.runs.desk import Desk
from pages.parts.text import plain


def toast(message: str) -> None:
    """Say something briefly once the page is next drawn."""
    st.session_state["toast"] = plain(message)


def bound(key: str, value: object, keep: Callable[[Any], object]) -> dict[str, Any]:
    """Keywords that make a widget show `value` and hand a change to `keep`, which may refuse it."""
    # Setting it on every run would wipe out what is being typed.
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value

    def changed() -> None:
        try:
            keep(st.session_state[key])
        except AlphacutError as error:
            toast(str(error))

    return {"key": key, "on_change": changed}


def remembered(
    desk: Desk, name: str, default: object, allowed: Callable[[Any], bool] = lambda _: True
) -> dict[str, Any]:
    """The same for one of a page's own controls. A kept value that is no longer `allowed` is passed over."""
    value = desk.papers.inputs.get(name, default)
    return bound(name, value if allowed(value) else default, lambda new: desk.set_input(name, new))
