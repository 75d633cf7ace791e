"""Widgets whose value lives on the desk, so that it is the same on every page and after a reload."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from inspect import signature
from itertools import count
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.errors import AlphacutError, InvalidInput
from engine.runs.desk import Desk
from engine.workbook.cells import Unreadable, readings
from pages.parts.text import plain

# One of Streamlit's input functions, such as `st.slider`.
Widget = Callable[..., Any]

_serials = count()


def toast(message: str) -> None:
    """Say something briefly once the page is next drawn."""
    st.session_state["toast"] = plain(message)


@contextmanager
def refusals_told() -> Iterator[None]:
    """For callbacks, which run before the page and so outside its own handling of failures."""
    try:
        yield
    except AlphacutError as error:
        toast(str(error))


@dataclass(eq=False)
class Shown:
    """A widget, and the value that the browser is known to have in it."""

    key: str
    value: Any

    def holds(self, value: Any) -> bool:
        # The browser's latest may differ too: a callback is dropped when the next rerun cuts in.
        known = (self.value, st.session_state.get(self.key, self.value))
        return all(_listed(one) == _listed(value) for one in known)


def control(
    widget: Widget, label: str, name: str, value: Any, keep: Callable[[Any], object], **settings: Any
) -> None:
    """Draw a widget that shows `value` and hands a change to `keep`, which may refuse it.

    A value set through `st.session_state` is sent only once. A browser that misses it, being still busy
    loading, falls back to the widget's default and sends that as a change. So the value is the default,
    and when it changes by other means the widget is replaced by one with a new key.
    """
    controls: dict[str, Shown] = st.session_state.setdefault("controls", {})
    shown = controls.get(name)
    if shown is None or not shown.holds(value):
        shown = controls[name] = Shown(f"{name}-{next(_serials)}", value)

    @refusals_told()
    def changed() -> None:
        # Streamlit also calls this when a browser that lags behind repeats a departed widget's value.
        if controls[name] is not shown or (new := st.session_state[shown.key]) == shown.value:
            return
        shown.value = new
        if _is_offered(new, settings):
            keep(new)

    parameters = signature(widget).parameters
    if "index" in parameters:
        start = {"index": list(settings["options"]).index(value)}
    else:
        start = {"default" if "default" in parameters else "value": value}
    widget(label, key=shown.key, on_change=changed, **start, **settings)


def page_control(desk: Desk, widget: Widget, label: str, name: str, default: Any, **settings: Any) -> Any:
    """Draw one of a page's own controls and return its value, which the desk keeps while it is on offer."""
    value = desk.papers.inputs.get(name, default)
    value = value if _is_offered(value, settings) else default
    control(widget, label, name, value, lambda new: desk.set_input(name, new), **settings)
    return value


def _is_offered(value: Any, settings: dict[str, Any]) -> bool:
    return "options" not in settings or all(one in settings["options"] for one in _listed(value))


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def optional_number(
    label: str, name: str, value: float | None, keep: Callable[[float | None], object], **settings: Any
) -> None:
    """A number that may be left blank. Unlike `st.number_input`, it shows and takes thousands separators."""
    shown = "" if value is None else f"{value:,.12g}"
    control(st.text_input, label, name, shown, lambda typed: keep(_number(typed)), **settings)


def _number(typed: str) -> float | None:
    if not typed.strip():
        return None
    try:
        # The label says whether it is a percentage. A point is decimal wherever it can be.
        [number] = next(iter(readings(typed.replace("%", "")).values()))
    except (Unreadable, ValueError):
        raise InvalidInput(f"“{typed}” is not a number. Type one number, or leave it blank.") from None
    return number


def open_tab(key: str, titles: Sequence[str]) -> tuple[int, DeltaGenerator]:
    """Draw tabs and return the open one, which stays open when they come back after a run or a visit away."""
    state = st.session_state
    drawn, first, last = state.get(f"tabs-of-{key}", (None, None, None))
    # The default is part of the tabs' identity, so it may change only when they are new anyway.
    if key not in state or drawn != titles:
        first = last if last in titles else None
    tabs = st.tabs(titles, default=first, key=key, on_change="rerun")
    place = next(place for place, tab in enumerate(tabs) if tab.open)
    state[f"tabs-of-{key}"] = (titles, first, titles[place])
    return place, tabs[place]
