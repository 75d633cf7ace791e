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
from pages.parts.widgets import bound

KIND = "sweep-kind"
EVERYTHING, BALANCED = "", ""
LEVELS = [twentieths / 20 for twentieths in range(21)]
FRONT_GRID = 4
WEIGHT_GRIDS = (3, 6, 11, 21)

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
        blank = {"kind": kind, "vary": [], "values": [], "grid": None, "objective": None}
        kept = {**blank, **usual[kind], **self.desk.papers.inputs.get(self._name, {})}
        # An edit of the case may have taken away what was picked.
        known = {"alpha": self.groups, "weights": [layouts.GAMMA.name]}.get(kind, figures)
        vary = [name for name in kept["vary"] if name in known] or usual[kind].get("vary", [])
        return kept | {"vary": vary}

    def control(self, name: str, value: object, change: Callable[[Any], Mapping[str, Any]]) -> dict[str, Any]:
        """Keywords for a widget that shows `value`. `change` turns a new one into arguments."""

        def keep(new: Any) -> None:
            self.desk.set_input(self._name, {**self.arguments, **change(new)})

        return bound(f"{self._name}-{name}", value, keep)


def _levels(form: _Form, label: str, usual: Sequence[float]) -> None:
    values = form.arguments["values"]
    st.multiselect(
        label,
        LEVELS,
        format_func=wording.number,
        **form.control("levels", values, lambda new: {"values": sorted(new) or list(usual)}),
    )


def _alpha(form: _Form) -> None:
    names = {EVERYTHING: "All estimates", **form.groups}
    [group] = form.arguments["vary"] or [EVERYTHING]
    st.selectbox(
        "Caution for",
        list(names),
        format_func=names.__getitem__,
        width=190,
        **form.control("group", group, lambda new: {"vary": [new] if new else []}),
    )
    _levels(form, "Levels of caution", layouts.ALPHAS)
    st.checkbox(
        "Trade-offs too",
        help="Also finds the trade-offs at each level and draws them together. It takes longer.",
        **form.control(
            "fronts", bool(form.arguments["grid"]), lambda on: {"grid": FRONT_GRID if on else None}
        ),
    )


def _weights(form: _Form) -> None:
    def moving(is_gamma: bool) -> dict[str, Any]:
        if is_gamma:
            return {"vary": [layouts.GAMMA.name], "values": list(layouts.GAMMAS), "grid": None}
        return {"vary": [], "values": [], "grid": layouts.usual_grid(form.desk.model)}

    names = {False: "The weights of the goals", True: "Care for the worst-served goal (γ)"}
    is_gamma = bool(form.arguments["vary"])
    st.selectbox(
        "What moves",
        list(names),
        format_func=names.__getitem__,
        width=290,
        **form.control("what", is_gamma, moving),
    )
    if is_gamma:
        _levels(form, "Levels of care", layouts.GAMMAS)
        return
    st.selectbox(
        "In steps of",
        WEIGHT_GRIDS,
        format_func=lambda grid: wording.share(1 / (grid - 1)),
        width=130,
        **form.control("grid", form.arguments["grid"], lambda new: {"grid": new}),
    )


def _parameter(form: _Form) -> None:
    def in_tenths(ends: Sequence[int]) -> dict[str, Any]:
        return {"values": [(100 + percent) / 100 for percent in range(ends[0], ends[1] + 1, 10)]}

    values = form.arguments["values"]
    st.selectbox(
        "Figure",
        list(form.figures),
        format_func=form.figures.__getitem__,
        width=250,
        help="Every row of that column is scaled together.",
        **form.control("figure", next(iter(form.arguments["vary"]), None), lambda new: {"vary": [new]}),
    )
    ends = tuple(round(100 * (pick(values) - 1)) for pick in (min, max))
    st.slider(
        "Change, in steps of 10%",
        -100,
        100,
        step=10,
        format="%+d%%",
        **form.control("range", ends, in_tenths),
    )


def _either_way(form: _Form) -> None:
    def by(percent: int) -> dict[str, Any]:
        return {"values": [(100 - percent) / 100, (100 + percent) / 100]}

    st.multiselect(
        "Figures",
        list(form.figures),
        format_func=form.figures.__getitem__,
        max_selections=layouts.MOST_FACTORS if form.kind == "factorial" else None,
        placeholder=f"All {len(form.figures)} figures",
        **form.control("figures", form.arguments["vary"], lambda new: {"vary": new}),
    )
    percent = round(100 * (max(form.arguments["values"]) - 1))
    st.number_input("Either way by (%)", 1, 100, step=5, width=140, **form.control("change", percent, by))


def _objective(form: _Form) -> None:
    names = {
        BALANCED: "Your balance",
        **{goal.name: f"Best {goal.words}" for goal in goals_of(form.desk.case)},
    }
    st.selectbox(
        "Plan for",
        list(names),
        format_func=names.__getitem__,
        width=170,
        help="With your balance, a goal can also move because the balance shifts. "
        "The best plan for one goal shows that goal's own response, and is quicker.",
        **form.control(
            "goal", form.arguments["objective"] or BALANCED, lambda new: {"objective": new or None}
        ),
    )
