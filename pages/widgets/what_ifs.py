"""Pins and targets: the controls that set them, and the reminders that stay in the sidebar."""

from functools import partial

import streamlit as st

from engine.runs.workspace.answers import Plan, goals_of
from engine.runs.workspace.what_ifs import pin_offers, pin_words, set_pin
from engine.runs.workspace.workspace import Workspace
from engine.text import wording
from pages.widgets.inputs import number_field, refusals_told
from pages.widgets.text import plain, small_print, subheading


def pin_choices(workspace: Workspace, plan: Plan | None, closes: str) -> None:
    """Choosing a name pins it, and shuts the popover whose key is `closes`."""
    pins = workspace.options.pins
    offers = {label: own for label, own in pin_offers(workspace.case, plan).items() if label not in pins}

    @refusals_told()
    def pin(key: str, is_in: bool) -> None:
        if (label := st.session_state[key]) is not None:
            set_pin(workspace, label, is_in)
            st.session_state.update({key: None, closes: False})

    for question, hint, is_in in (
        ("Why not…? What if we keep…?", "Force it into the plan", True),
        ("What if we do without…?", "Leave it out of the plan", False),
    ):
        # The many routes come last, and what a pin would change comes before what it would not.
        if labels := sorted(
            offers, key=lambda label: (offers[label].is_route, offers[label].is_used == is_in)
        ):
            st.selectbox(
                question,
                labels,
                index=None,
                format_func=lambda label: offers[label].words,
                placeholder=hint,
                key=(key := f"pin-{is_in}"),
                on_change=pin,
                args=(key, is_in),
            )


def pins_in_force(workspace: Workspace) -> None:
    """Nothing, unless something is pinned."""
    if not (pins := workspace.options.pins):
        return
    with st.container(gap="xxsmall", key="pins"):
        subheading("What if")
        for label, is_in in pins.items():
            st.button(
                plain(pin_words(workspace.case, {label: is_in})),
                icon=":material/close:",
                icon_position="right",
                help="This holds on every page. Click to remove it.",
                key=f"unpin-{label}",
                on_click=set_pin,
                args=(workspace, label, None),
                width="stretch",
            )


def target_fields(workspace: Workspace, key: str, plan: Plan | None = None) -> None:
    """A field for each goal. With a plan, a blank one shows that plan's figure."""
    targets = workspace.options.targets

    def keep(name: str, scale: float, value: float | None) -> None:
        others = {goal: old for goal, old in workspace.options.targets.items() if goal != name}
        workspace.set_options(targets=others if value is None else {**others, name: value / scale})

    for goal in goals_of(workspace.case):
        scale = 100 if goal.format == "share" else 1
        number_field(
            plain(wording.labelled(f"{goal.label} near", "%" if scale > 1 else goal.unit)),
            f"{key}-target-{goal.name}",
            targets[goal.name] * scale if goal.name in targets else None,
            partial(keep, goal.name, scale),
            optional=True,
            placeholder=f"Now {wording.number(plan.objectives[goal.name] * scale)}" if plan else "No target",
        )


def targets_in_force(workspace: Workspace) -> None:
    """Stands where the weights would."""
    with st.container(gap="xxsmall"):
        subheading("Your targets")
        small_print("The plan comes as near to these as it can. They take the place of the weights.")
        target_fields(workspace, "sidebar")
        st.button(
            "Back to weights",
            type="tertiary",
            icon=":material/close:",
            on_click=partial(workspace.set_options, targets={}),
        )
