"""The sidebar: how cautious to be and how to balance the goals. It is the same on every page."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from engine import wording
from engine.charts.palette import palette
from engine.errors import InvalidInput
from engine.fuzzy.rules import RULES
from engine.reports.goals import Goal, goals_of
from engine.runs.desk import Desk, starting_options
from engine.runs.differences import METHOD_NAMES, RULE_NAMES
from engine.runs.worker import cluster_address
from pages.parts.editor import setting_control
from pages.parts.render import is_dark
from pages.parts.text import plain, small_print, subheading
from pages.parts.widgets import Widget, control, optional_number

ZERO_TO_ONE = {"min_value": 0.0, "max_value": 1.0}
CAUTION_HELP = (
    "Your figures are estimates. A higher setting plans for more of what hurts, such as demand, and counts "
    "on less of what helps, such as capacity. The stress test shows which level is worth its price. "
    "Known as α."
)


def sidebar(desk: Desk) -> None:
    with st.sidebar:
        caution(desk)
        _weights(desk)
        with st.container(gap="xsmall"):
            _caps(desk)
            with st.expander("Advanced", key="advanced"):
                _balance(desk)
                _groups(desk)
                _effort(desk)
        st.button(
            "Reset the settings",
            type="tertiary",
            icon=":material/restart_alt:",
            on_click=_reset,
            args=(desk,),
        )


def _option(desk: Desk, widget: Widget, label: str, name: str, **settings: Any) -> None:
    value = getattr(desk.options, name)
    control(widget, label, name, value, lambda new: desk.set_options(**{name: new}), **settings)


def _entry(desk: Desk, label: str, option: str, name: str, blank: str, scale: float = 1) -> None:
    """A field for one entry of a mapping among the options. `blank` says what leaving it out means."""

    def keep(value: float | None) -> None:
        others = {key: old for key, old in getattr(desk.options, option).items() if key != name}
        desk.set_options(**{option: others if value is None else {**others, name: value / scale}})

    value = getattr(desk.options, option).get(name)
    shown = None if value is None else value * scale
    optional_number(plain(label), f"{option}-{name}", shown, keep, placeholder=blank)


def caution(desk: Desk) -> None:
    case, options = desk.case, desk.options
    with st.container(gap="xsmall"):
        _option(desk, st.slider, "**How cautious?**", "alpha", **ZERO_TO_ONE, step=0.01, help=CAUTION_HELP)
        st.html('<p class="ac-text ac-quiet ac-ends"><span>Bold</span><span>Cautious</span></p>')
        _option(
            desk,
            st.selectbox,
            "How estimates are read",
            "rule",
            options=list(RULES),
            format_func=RULE_NAMES.__getitem__,
            help="\n\n".join(f"{meaning} (`{rule}`)" for rule, meaning in RULES.items()),
        )
        if options.alpha_by_group:
            groups = desk.model.groups(case)
            own = (
                f"{wording.in_sentence(groups[group])} {alpha:g}"
                for group, alpha in options.alpha_by_group.items()
            )
            small_print(f"Set apart under Advanced: {wording.listing(own)}.")
        for sentence in desk.model.advice(case, desk.choices.caution):
            small_print(sentence)
        for name in desk.model.caution_settings:
            setting_control(desk, case.book.settings.columns[name], "beside-caution")


def _weights(desk: Desk) -> None:
    goals, shares = goals_of(desk.case), desk.choices.weights
    points = _points(desk.options.weights or shares, goals)

    def keep(name: str, value: int) -> None:
        moved = _points(desk.options.weights or shares, goals) | {name: value}
        if not any(moved.values()):
            raise InvalidInput("At least one goal needs some weight.")
        desk.set_options(weights={goal: point / 100 for goal, point in moved.items()})

    with st.container(gap="xxsmall"):
        subheading("Balance the goals")
        for goal in goals:
            dot = f':color[●]{{foreground="{palette(is_dark())(goal.colour)}"}}'
            control(
                st.slider,
                f"{dot} {plain(goal.label)}",
                f"weight-{goal.name}",
                points[goal.name],
                partial(keep, goal.name),
                min_value=0,
                max_value=100,
                help=f"{goal.help} {'Higher' if goal.maximise else 'Lower'} is better. "
                "The slider says how much it matters.",
            )
        if points != _points(shares, goals):
            small_print(f"As shares: {', '.join(f'{goal.words} {shares[goal.name]:.0%}' for goal in goals)}.")


def _points(weights: Mapping[str, float], goals: list[Goal]) -> dict[str, int]:
    return {goal.name: round(100 * weights.get(goal.name, 0)) for goal in goals}


def _caps(desk: Desk) -> None:
    caps, goals = desk.options.caps, goals_of(desk.case)
    with st.container(gap="xxsmall"):
        if caps:
            limits = (
                f"{goal.words} {'at least' if goal.maximise else 'at most'} {goal.amount(caps[goal.name])}"
                for goal in goals
                if goal.name in caps
            )
            small_print(f"Limited to {wording.listing(limits)}.")
            st.button(
                "Clear the limits",
                type="tertiary",
                icon=":material/close:",
                on_click=partial(desk.set_options, caps={}),
            )
    with st.expander("Limits on the goals", key="caps"):
        for goal in goals:
            is_share = goal.format == "share"
            label = f"{goal.label} {'at least' if goal.maximise else 'at most'}"
            label = wording.labelled(label, "%" if is_share else goal.unit)
            _entry(desk, label, "caps", goal.name, "No limit", 100 if is_share else 1)


def _balance(desk: Desk) -> None:
    _option(
        desk,
        st.radio,
        "How goals are balanced",
        "method",
        options=list(METHOD_NAMES),
        format_func=METHOD_NAMES.__getitem__,
        help="By weights alone (`weighted`) one goal may be given up entirely. "
        "The other way (Torabi-Hassini, `th`) also lifts the goal that fares worst.",
    )
    _option(
        desk,
        st.slider,
        "Care for the worst-served goal",
        "gamma",
        **ZERO_TO_ONE,
        step=0.05,
        help="At 0 only the weights count; at 1 only the goal that fares worst. Known as γ.",
        disabled=desk.options.method != "th",
    )


def _groups(desk: Desk) -> None:
    for group, words in desk.model.groups(desk.case).items():
        label = f"Caution for {wording.in_sentence(words)}"
        _entry(desk, label, "alpha_by_group", group, f"As above ({desk.options.alpha:g})")


def _effort(desk: Desk) -> None:
    _option(
        desk,
        st.number_input,
        "Time limit (seconds)",
        "time_limit",
        min_value=1.0,
        step=30.0,
        format="%g",
        help="When it runs out you get the best that was found, with how far from the best it may be.",
    )
    control(
        st.number_input,
        "Gap allowed (%)",
        "gap",
        round(100 * desk.options.gap, 10),
        lambda percent: desk.set_options(gap=percent / 100),
        min_value=0.0,
        max_value=50.0,
        step=0.1,
        format="%g",
        help="The search stops once a plan is proved to be this near the best. A larger gap is quicker.",
    )
    if cluster := cluster_address():
        small_print(f"Plans are solved on the cluster at {cluster}.")


def _reset(desk: Desk) -> None:
    desk.set_options(**vars(starting_options(desk.case)))
