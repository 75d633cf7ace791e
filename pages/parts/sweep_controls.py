"""The controls of each kind of sweep. What they keep on the desk is the sweep's own arguments."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any

import streamlit as st

from engine import wording
from engine.analysis import layouts
from engine.analysis.parameters import parameters_of
from engine.reports.goals import goals_of
from engine.runs.desk import Desk
from pages.parts.widgets import Widget, control

KIND = "sweep-kind"
# The choice that picks out no one group or goal.
NONE = ""
LEVELS = [twentieths / 20 for twentieths in range(21)]
FRONT_GRID = 4
WEIGHT_GRIDS = (3, 6, 11, 21)

Change = Callable[[Any], Mapping[str, Any]]

_parameters = lru_cache(8)(parameters_of)


def sweep_controls(desk: Desk, kind: str) -> dict[str, Any]:
    """Draws the controls, and returns the keywords of `engine.sweep` that they stand for."""
    form = _Form(desk, kind)
    {"alpha": _alpha, "weights": _weights, "parameter": _parameter}.get(kind, _either_way)(form)
    if kind != "weights":
        _objective(form)
    return form.arguments


def fill_controls(desk: Desk, given: Mapping[str, Any]) -> dict[str, Any]:
    """Sets the controls to these keywords, and returns them as `sweep_controls` will."""
    desk.set_input(KIND, given["kind"])
    desk.set_input(f"sweep-{given['kind']}", dict(given))
    return _Form(desk, given["kind"]).arguments


class _Form:
    def __init__(self, desk: Desk, kind: str) -> None:
        self.desk, self.kind, self._name = desk, kind, f"sweep-{kind}"
        self.figures = {parameter.name: parameter.label for parameter in _parameters(desk.case)}
        self.groups = desk.model.groups(desk.case)

    @property
    def arguments(self) -> dict[str, Any]:
        kind, figures = self.kind, list(self.figures)
        usual: dict[str, dict[str, Any]] = {
            "alpha": {"values": list(layouts.ALPHAS)},
            "weights": {"grid": layouts.usual_grid(self.desk.model)},
            "parameter": {"vary": figures[:1], "values": list(layouts.FACTORS)},
            "tornado": {"values": list(layouts.LOW_AND_HIGH)},
            "factorial": {"vary": figures[: layouts.USUAL_FACTORS], "values": list(layouts.LOW_AND_HIGH)},
        }
        blank: dict[str, Any] = {"kind": kind, "vary": [], "values": [], "grid": None, "objective": None}
        kept = {**blank, **usual[kind], **self.desk.papers.inputs.get(self._name, {})}
        # An edit of the case may have taken away what was picked.
        known = {"alpha": self.groups, "weights": [layouts.GAMMA.name]}.get(kind, figures)
        vary = [name for name in kept["vary"] if name in known] or usual[kind].get("vary", [])
        return kept | {"vary": vary}

    def draw(self, widget: Widget, label: str, value: object, change: Change, **settings: Any) -> None:
        """A widget that shows `value`. `change` turns a new one into arguments."""

        def keep(new: Any) -> None:
            self.desk.set_input(self._name, {**self.arguments, **change(new)})

        control(widget, label, f"{self._name}-{label}", value, keep, **settings)

    def choose(
        self, label: str, names: Mapping[Any, str], value: object, change: Change, **settings: Any
    ) -> None:
        self.draw(st.selectbox, label, value, change, options=list(names), format_func=names.get, **settings)


def _levels(form: _Form, label: str, usual: Sequence[float]) -> None:
    def change(new: list[float]) -> dict[str, Any]:
        return {"values": sorted(new) or list(usual)}

    form.draw(
        st.multiselect, label, form.arguments["values"], change, options=LEVELS, format_func=wording.number
    )


def _alpha(form: _Form) -> None:
    [group] = form.arguments["vary"] or [NONE]
    names = {NONE: "All estimates", **form.groups}
    form.choose("Caution for", names, group, lambda new: {"vary": [new] if new else []}, width=170)
    _levels(form, "Levels of caution", layouts.ALPHAS)
    form.draw(
        st.checkbox,
        "Trade-offs too",
        bool(form.arguments["grid"]),
        lambda on: {"grid": FRONT_GRID if on else None},
        help="Also finds the trade-offs at each level and draws them together. It takes longer.",
    )


def _weights(form: _Form) -> None:
    def change(name: str) -> dict[str, Any]:
        if name:
            return {"vary": [name], "values": list(layouts.GAMMAS), "grid": None}
        return {"vary": [], "values": [], "grid": layouts.usual_grid(form.desk.model)}

    [moving] = form.arguments["vary"] or [NONE]
    names = {NONE: "The weights of the goals", layouts.GAMMA.name: layouts.GAMMA.label}
    form.choose("What moves", names, moving, change, width=290)
    if moving:
        _levels(form, "Levels of care", layouts.GAMMAS)
    else:
        steps = {grid: wording.share(1 / (grid - 1)) for grid in WEIGHT_GRIDS}
        form.choose("In steps of", steps, form.arguments["grid"], lambda new: {"grid": new}, width=130)


def _parameter(form: _Form) -> None:
    def in_tenths(ends: Sequence[int]) -> dict[str, Any]:
        return {"values": [(100 + percent) / 100 for percent in range(ends[0], ends[1] + 1, 10)]}

    [figure], values = form.arguments["vary"], form.arguments["values"]
    meaning = "Every row of that column is scaled together."
    form.choose("Figure", form.figures, figure, lambda new: {"vary": [new]}, width=250, help=meaning)
    ends = tuple(round(100 * (pick(values) - 1)) for pick in (min, max))
    scale = {"min_value": -100, "max_value": 100, "step": 10, "format": "%+d%%"}
    form.draw(st.slider, "Change, in steps of 10%", ends, in_tenths, **scale)


def _either_way(form: _Form) -> None:
    def by(percent: int) -> dict[str, Any]:
        return {"values": [(100 - percent) / 100, (100 + percent) / 100]}

    form.draw(
        st.multiselect,
        "Figures",
        form.arguments["vary"],
        lambda new: {"vary": new},
        options=list(form.figures),
        format_func=form.figures.get,
        max_selections=layouts.MOST_FACTORS if form.kind == "factorial" else None,
        placeholder=f"All {len(form.figures)} figures",
    )
    percent = round(100 * (max(form.arguments["values"]) - 1))
    form.draw(
        st.number_input, "Either way by (%)", percent, by, min_value=1, max_value=100, step=5, width=140
    )


def _objective(form: _Form) -> None:
    form.choose(
        "Plan for",
        {NONE: "Your balance", **{goal.name: f"{goal.label} alone" for goal in goals_of(form.desk.case)}},
        form.arguments["objective"] or NONE,
        lambda new: {"objective": new or None},
        width=160,
        help="With your balance, a goal can also move because the balance shifts. "
        "The best plan for one goal shows that goal's own response, and is quicker.",
    )
