"""The sidebar: how cautious to be and how to balance the goals. It is the same on every page."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from engine.runs.workspace.answers import Front, Goal, Solution, goals_of, palette
from engine.runs.workspace.cases import SETTINGS, InvalidInput
from engine.runs.workspace.differences import METHOD_NAMES, RULE_NAMES
from engine.runs.workspace.editing import with_setting
from engine.runs.workspace.estimates import caution_matters, groups_with_estimates
from engine.runs.workspace.jobs_and_runs import cluster_address
from engine.runs.workspace.settings import RULES
from engine.runs.workspace.time_limits import FRONT_SECONDS, PLAN_SECONDS
from engine.runs.workspace.workspace import Workspace, starting_options
from engine.text import wording
from pages.widgets.editor import setting_control
from pages.widgets.give_or_take import give_or_take_form
from pages.widgets.inputs import Widget, control, number_field, toast
from pages.widgets.render import is_dark
from pages.widgets.text import plain, small_print, subheading
from pages.widgets.what_ifs import pins_in_force, targets_in_force

ZERO_TO_ONE = {"min_value": 0.0, "max_value": 1.0}
OFFERED_SERVICE = 0.9
CAUTION_HELP = (
    "Your figures are estimates. A higher setting plans for more of what hurts, such as demand, and counts "
    "on less of what helps, such as capacity. The stress test shows which level is worth its price. "
    "Known as α."
)
NO_ESTIMATES = (
    "This changes nothing yet: demand, capacity and the like are single figures here. Say how far off they "
    "could be."
)


def sidebar(workspace: Workspace) -> None:
    with st.sidebar:
        pins_in_force(workspace)
        caution(workspace)
        several_goals = len(workspace.model.objectives) > 1
        if workspace.options.targets:
            targets_in_force(workspace)
        elif several_goals:
            _weights(workspace)
            _least_service(workspace)
        with st.container(gap="xsmall"):
            _caps(workspace)
            with st.expander("Advanced", key="advanced"):
                _rule(workspace)
                if several_goals and not workspace.options.targets:
                    _balance(workspace)
                _groups(workspace)
                _effort(workspace)
        st.button(
            "Reset the settings",
            type="tertiary",
            icon=":material/restart_alt:",
            on_click=_reset,
            args=(workspace,),
        )


def _option(workspace: Workspace, widget: Widget, label: str, name: str, **settings: Any) -> None:
    value = getattr(workspace.options, name)
    control(widget, label, name, value, lambda new: workspace.set_options(**{name: new}), **settings)


def _entry(workspace: Workspace, label: str, option: str, name: str, blank: str, scale: float = 1) -> None:
    """A field for one entry of a mapping among the options. `blank` says what leaving it out means."""

    def keep(value: float | None) -> None:
        others = {key: old for key, old in getattr(workspace.options, option).items() if key != name}
        workspace.set_options(**{option: others if value is None else {**others, name: value / scale}})

    value = getattr(workspace.options, option).get(name)
    shown = None if value is None else value * scale
    number_field(plain(label), f"{option}-{name}", shown, keep, optional=True, placeholder=blank)


def caution(workspace: Workspace) -> None:
    case, options = workspace.case, workspace.options
    with st.container(gap="xsmall"):
        _option(
            workspace, st.slider, "**How cautious?**", "alpha", **ZERO_TO_ONE, step=0.01, help=CAUTION_HELP
        )
        st.html('<p class="ac-text ac-quiet ac-ends"><span>Bold</span><span>Cautious</span></p>')
        if not caution_matters(case):
            small_print(NO_ESTIMATES)
            give_or_take_form(workspace, "Make estimates", "sidebar")
        if options.alpha_by_group:
            groups = workspace.model.groups(case)
            own = (
                f"{wording.in_sentence(groups[group])} {alpha:g}"
                for group, alpha in options.alpha_by_group.items()
            )
            small_print(f"Set apart under Advanced: {wording.listing(own)}.")
        for sentence in workspace.model.advice(case, workspace.choices.caution):
            small_print(sentence)
        for name in workspace.model.caution_settings:
            setting_control(workspace, case.book.settings.columns[name], "beside-caution")


def _rule(workspace: Workspace) -> None:
    _option(
        workspace,
        st.selectbox,
        "How estimates are read",
        "rule",
        options=list(RULES),
        format_func=RULE_NAMES.__getitem__,
        help="\n\n".join(f"{meaning} (`{rule}`)" for rule, meaning in RULES.items()),
    )


def _weights(workspace: Workspace) -> None:
    goals, shares = goals_of(workspace.case), workspace.choices.weights
    points = _points(workspace.options.weights or shares, goals)

    def keep(name: str, value: int) -> None:
        moved = _points(workspace.options.weights or shares, goals) | {name: value}
        if not any(moved.values()):
            raise InvalidInput("At least one goal needs some weight.")
        workspace.set_options(weights={goal: point / 100 for goal, point in moved.items()})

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


def _least_service(workspace: Workspace) -> None:
    results = (workspace.store.outcome(job).result for job in workspace.current_jobs())
    payoffs = (result.payoff for result in results if isinstance(result, Solution | Front))
    if not any(payoff and payoff.delivering_nothing for payoff in payoffs):
        return

    def keep() -> None:
        workspace.edit_sheet(SETTINGS, with_setting(workspace.rows(SETTINGS), "min_service", OFFERED_SERVICE))
        toast("Minimum service is set. You can change it under Settings on the Case page.")

    with st.container(gap="xsmall"):
        small_print("One goal is best served by delivering nothing, which skews these weights.")
        st.button(
            f"Deliver at least {wording.share(OFFERED_SERVICE)}",
            on_click=keep,
            disabled=bool(workspace.contents.draft),
            help="Sets the case's minimum service: the least share of all demand that a plan delivers.",
        )


def _points(weights: Mapping[str, float], goals: list[Goal]) -> dict[str, int]:
    return {goal.name: round(100 * weights.get(goal.name, 0)) for goal in goals}


def _caps(workspace: Workspace) -> None:
    caps, goals = workspace.options.caps, goals_of(workspace.case)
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
                on_click=partial(workspace.set_options, caps={}),
            )
    with st.expander("Limits on the goals", key="caps"):
        for goal in goals:
            is_share = goal.format == "share"
            label = f"{goal.label} {'at least' if goal.maximise else 'at most'}"
            label = wording.labelled(label, "%" if is_share else goal.unit)
            _entry(workspace, label, "caps", goal.name, "No limit", 100 if is_share else 1)


def _balance(workspace: Workspace) -> None:
    _option(
        workspace,
        st.radio,
        "How goals are balanced",
        "method",
        options=list(METHOD_NAMES),
        format_func=METHOD_NAMES.__getitem__,
        help="By weights alone (`weighted`) one goal may be given up entirely. "
        "The other way (Torabi-Hassini, `th`) also lifts the goal that fares worst.",
    )
    _option(
        workspace,
        st.slider,
        "Care for the worst-served goal",
        "gamma",
        **ZERO_TO_ONE,
        step=0.05,
        help="At 0 only the weights count; at 1 only the goal that fares worst. Known as γ.",
        disabled=workspace.options.method != "th",
    )


def _groups(workspace: Workspace) -> None:
    wanted = {*groups_with_estimates(workspace.case), *workspace.options.alpha_by_group}
    for group, words in workspace.model.groups(workspace.case).items():
        if group not in wanted:
            continue
        label = f"Caution for {wording.in_sentence(words)}"
        _entry(workspace, label, "alpha_by_group", group, f"As above ({workspace.options.alpha:g})")


def _effort(workspace: Workspace) -> None:
    number_field(
        "Time limit (seconds)",
        "time_limit",
        workspace.options.time_limit,
        lambda seconds: workspace.set_options(time_limit=seconds),
        least=1,
        optional=True,
        placeholder=f"{PLAN_SECONDS:g} a plan, {FRONT_SECONDS:g} a study",
        help="When it runs out you get the best that was found, with how far from the best it may be. "
        "If it is blank and you change the figure below, a plan or the trade-offs wait for that.",
    )
    number_field(
        "Near enough to the best (gap, %)",
        "gap",
        round(100 * workspace.options.gap, 10),
        lambda percent: workspace.set_options(gap=percent / 100),
        least=0,
        most=50,
        help="The search stops once a plan is proved to be this near the best. A larger figure is quicker.",
    )
    if cluster := cluster_address():
        small_print(f"Plans are solved on the cluster at {cluster}.")


def _reset(workspace: Workspace) -> None:
    workspace.set_options(**vars(starting_options(workspace.case)))
