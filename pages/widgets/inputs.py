"""Widgets whose value lives on the workspace, so that it is the same on every page and after a reload."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from inspect import signature
from itertools import count
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.runs.workspace.cases import AlphacutError, InvalidInput
from engine.runs.workspace.typed_numbers import number_text, read_number
from engine.runs.workspace.workspace import Workspace
from pages.widgets.text import plain

# One of Streamlit's input functions, such as `st.slider`.
Widget = Callable[..., Any]

_serials = count()


def toast(message: str) -> None:
    """Say something briefly once the page is next drawn."""
    earlier = st.session_state.get("toast", "")
    st.session_state["toast"] = f"{earlier} {plain(message)}".strip()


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

    `st.number_input` is drawn as a `number_field`, since it drops a decimal comma and Persian digits.
    """
    if widget is st.number_input:
        least, most = settings.pop("min_value", -math.inf), settings.pop("max_value", math.inf)
        kept = {key: setting for key, setting in settings.items() if key not in ("step", "format")}
        number_field(label, name, value, keep, least=least, most=most, whole=isinstance(value, int), **kept)
        return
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


def page_control(
    workspace: Workspace, widget: Widget, label: str, name: str, default: Any, **settings: Any
) -> Any:
    """Draw a page's own control and return its value, which the workspace keeps while it is on offer."""
    value = workspace.contents.inputs.get(name, default)
    value = value if _is_offered(value, settings) else default
    control(widget, label, name, value, lambda new: workspace.set_input(name, new), **settings)
    return value


def _is_offered(value: Any, settings: dict[str, Any]) -> bool:
    return "options" not in settings or all(one in settings["options"] for one in _listed(value))


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def number_field(
    label: str,
    name: str,
    value: float | None,
    keep: Callable[[Any], object],
    *,
    least: float = -math.inf,
    most: float = math.inf,
    whole: bool = False,
    optional: bool = False,
    **settings: Any,
) -> None:
    """A number, read as a workbook's cell is. An `optional` one may be left blank, which is None."""

    def read(typed: str) -> None:
        if optional and not typed.strip():
            keep(None)
            return
        number = typed_number(typed, percent="%" in label)
        if not least <= number <= most or (whole and number % 1):
            ends = [("at least", least), ("at most", most)]
            bounds = " and ".join(f"{words} {number_text(end)}" for words, end in ends if math.isfinite(end))
            raise InvalidInput(f"Type a {'whole ' * whole}number{f' of {bounds}' if bounds else ''}.")
        keep(int(number) if whole else number)

    control(st.text_input, label, name, "" if value is None else number_text(value), read, **settings)


def typed_number(typed: str, *, percent: bool = False) -> float:
    """Says so where its comma or point had to be guessed. Raises `InvalidInput`."""
    number, guess = read_number(typed, percent=percent)
    if guess:
        toast(guess)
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
