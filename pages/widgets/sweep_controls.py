"""The controls of each kind of sweep. What they keep on the workspace is the sweep's own arguments."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any

import streamlit as st

from engine.runs.workspace.answers import goals_of
from engine.runs.workspace.settings import designs
from engine.runs.workspace.what_ifs import levels_of, pair_choices, site_noun
from engine.runs.workspace.workspace import Workspace
from engine.text import wording
from pages.widgets.inputs import Widget, control

KIND = "sweep-kind"
# The choice that picks out no one group or goal.
NONE = ""
LEVELS = [twentieths / 20 for twentieths in range(21)]
FRONT_GRID = 4
WEIGHT_GRIDS = (3, 6, 11, 21)
# Finer steps among many goals would take hours.
MOST_MIXES = 300

Change = Callable[[Any], Mapping[str, Any]]

_figures, _sides = lru_cache(8)(designs.figures), lru_cache(8)(pair_choices)
_levels_of = lru_cache(8)(levels_of)


def sweep_controls(workspace: Workspace, kind: str) -> dict[str, Any]:
    """Draws the controls, and returns the keywords of `engine.sweep` that they stand for."""
    form = _Form(workspace, kind)
    CONTROLS[kind](form)
    if kind != "weights" and not form.moves_the_balance and len(workspace.model.objectives) > 1:
        _objective(form)
    return form.arguments


def sweep_arguments(workspace: Workspace, kind: str) -> dict[str, Any]:
    """The keywords that the controls stand for, without drawing them."""
    return _Form(workspace, kind).arguments


def fill_controls(workspace: Workspace, given: Mapping[str, Any]) -> dict[str, Any]:
    """Sets the controls to these keywords, and returns them as `sweep_controls` will."""
    workspace.set_input(KIND, given["kind"])
    workspace.set_input(f"sweep-{given['kind']}", dict(given))
    return sweep_arguments(workspace, given["kind"])


class _Form:
    def __init__(self, workspace: Workspace, kind: str) -> None:
        self.workspace, self.kind, self._name = workspace, kind, f"sweep-{kind}"
        self.case, self.groups = workspace.case, workspace.model.groups(workspace.case)

    @property
    def _kept(self) -> Mapping[str, Any]:
        kept: Mapping[str, Any] = self.workspace.contents.inputs.get(self._name, {})
        return kept

    @property
    def spread(self) -> bool:
        return bool(self._kept.get("spread") and _figures(self.case, True))

    @property
    def figures(self) -> dict[str, str]:
        return {parameter.name: parameter.label for parameter in _figures(self.case, self.spread)}

    @property
    def moves_the_balance(self) -> bool:
        return self.kind == "pair" and any(map(_is_balance, self.arguments["vary"]))

    @property
    def arguments(self) -> dict[str, Any]:
        kind, figures = self.kind, list(self.figures)
        sides, levels = list(_sides(self.case, self.spread)), list(_levels_of(self.case))
        factors = list(designs.usual_factors(kind, self.spread))
        usual: dict[str, dict[str, Any]] = {
            "alpha": {"values": list(designs.ALPHAS)},
            "weights": {"grid": designs.usual_grid(self.workspace.model)},
            "parameter": {"vary": figures[:1], "values": factors},
            "tornado": {"values": factors},
            "factorial": {"vary": figures[: designs.USUAL_FACTORS], "values": factors},
            "pair": {"vary": sides[:2]},
            "sites": {"vary": levels[:1]},
        }
        blank: dict[str, Any] = {"kind": kind, "vary": [], "values": [], "grid": None, "objective": None}
        start = {**blank, **usual.get(kind, {})}
        kept = {**start, **{name: value for name, value in self._kept.items() if name != "spread"}}
        # An edit of the case may have taken away what was picked.
        known = {"alpha": self.groups, "weights": [designs.GAMMA.name], "pair": sides, "sites": levels}
        vary = [name for name in kept["vary"] if name in known.get(kind, figures)]
        kept["vary"] = vary if len(vary) > (kind == "pair") else start["vary"]
        weighs = kind == "pair" and any(map(_is_balance, kept["vary"]))
        if weighs or kept["objective"] not in self.workspace.model.objective_names:
            kept["objective"] = None
        if kind == "weights" and kept["grid"] not in (None, *_weight_grids(self.workspace)):
            kept["grid"] = start["grid"]
        return kept | ({"spread": True} if self.spread else {})

    def draw(self, widget: Widget, label: str, value: object, change: Change, **settings: Any) -> None:
        """A widget that shows `value`. `change` turns a new one into arguments."""

        def keep(new: Any) -> None:
            self.workspace.set_input(self._name, {**self.arguments, **change(new)})

        control(widget, label, f"{self._name}-{label}", value, keep, **settings)

    def choose(
        self, label: str, names: Mapping[Any, str], value: object, change: Change, **settings: Any
    ) -> None:
        self.draw(st.selectbox, label, value, change, options=list(names), format_func=names.get, **settings)


def _is_balance(name: str) -> bool:
    return name == designs.GAMMA.name or name.startswith("weight_")


def _weight_grids(workspace: Workspace) -> list[int]:
    grids = sorted({*WEIGHT_GRIDS, designs.usual_grid(workspace.model)})
    return [grid for grid in grids if designs.weight_runs(workspace.model, grid) <= MOST_MIXES]


def _spread(form: _Form) -> None:
    def change(on: bool) -> dict[str, Any]:
        return {
            "spread": on,
            "values": [] if form.kind == "pair" else list(designs.usual_factors(form.kind, on)),
        }

    if _figures(form.case, True):
        meaning = "Widens or narrows the range of each estimate, and leaves its likely value as it is."
        form.draw(st.checkbox, "Only its spread", form.spread, change, help=meaning)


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
    _levels(form, "Levels of caution", designs.ALPHAS)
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
            return {"vary": [name], "values": list(designs.GAMMAS), "grid": None}
        return {"vary": [], "values": [], "grid": designs.usual_grid(form.workspace.model)}

    [moving] = form.arguments["vary"] or [NONE]
    names = {NONE: "The weights of the goals", designs.GAMMA.name: designs.GAMMA.label}
    form.choose("What moves", names, moving, change, width=290)
    if moving:
        _levels(form, "Levels of care", designs.GAMMAS)
    else:
        steps = {grid: wording.share(1 / (grid - 1)) for grid in _weight_grids(form.workspace)}
        form.choose("In steps of", steps, form.arguments["grid"], lambda new: {"grid": new}, width=130)


def _parameter(form: _Form) -> None:
    step = 50 if form.spread else 10

    def in_steps(ends: Sequence[int]) -> dict[str, Any]:
        return {"values": [(100 + percent) / 100 for percent in range(ends[0], ends[1] + 1, step)]}

    [figure], values = form.arguments["vary"], form.arguments["values"]
    meaning = "Every row of that column is scaled together."
    form.choose("Figure", form.figures, figure, lambda new: {"vary": [new]}, width=250, help=meaning)
    ends = tuple(round(100 * (pick(values) - 1)) for pick in (min, max))
    scale = {"min_value": -100, "max_value": 300 if form.spread else 100, "step": step, "format": "%+d%%"}
    form.draw(st.slider, f"Change, in steps of {step}%", ends, in_steps, **scale)
    _spread(form)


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
        max_selections=designs.MOST_FACTORS if form.kind == "factorial" else None,
        placeholder=f"All {len(form.figures)} figures",
    )
    percent = round(100 * (max(form.arguments["values"]) - 1))
    form.draw(
        st.number_input, "Either way by (%)", percent, by, min_value=1, max_value=100, step=5, width=140
    )
    _spread(form)


def _pair(form: _Form) -> None:
    sides, (down, across) = _sides(form.case, form.spread), form.arguments["vary"]

    def beside(other: str) -> dict[str, str]:
        both_weights = other.startswith("weight_")
        return {
            name: label
            for name, label in sides.items()
            if name != other and not (both_weights and name.startswith("weight_"))
        }

    def change(*vary: str) -> dict[str, Any]:
        return {"vary": list(vary), "spread": form.spread and any(name in form.figures for name in vary)}

    form.choose("What moves", beside(across), down, lambda new: change(new, across), width=240)
    form.choose("Against", beside(down), across, lambda new: change(down, new), width=240)
    if {down, across} & set(form.figures):
        _spread(form)


def _limits(form: _Form) -> None:
    [factor] = form.arguments["values"] or [1.1]
    factors = {own: wording.share(own - 1) for own in (1.05, 1.1, 1.2, 1.5)}
    form.choose("Ease each by", factors, factor, lambda new: {"values": [new]}, width=130)


def _sites(form: _Form) -> None:
    names = {level: wording.capitalised(site_noun(level, plural=True)) for level in _levels_of(form.case)}
    form.choose("Count the", names, form.arguments["vary"][0], lambda new: {"vary": [new]}, width=220)


def _objective(form: _Form) -> None:
    form.choose(
        "Plan for",
        {
            NONE: "Your balance",
            **{goal.name: f"{goal.label} alone" for goal in goals_of(form.workspace.case)},
        },
        form.arguments["objective"] or NONE,
        lambda new: {"objective": new or None},
        width=160,
        help="With your balance, a goal can also move because the balance shifts. "
        "The best plan for one goal shows that goal's own response, and is quicker.",
    )


CONTROLS: Mapping[str, Callable[[_Form], None]] = {
    "alpha": _alpha,
    "weights": _weights,
    "parameter": _parameter,
    "tornado": _either_way,
    "factorial": _either_way,
    "pair": _pair,
    "limits": _limits,
    "outage": lambda form: None,
    "sites": _sites,
}
