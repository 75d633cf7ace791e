"""Looks up places by their towns' names, asks about those in doubt, and shows every match on a map."""

from collections.abc import Sequence

import streamlit as st

from engine.runs.workspace.importing import Interview, locate, towns_map
from pages.widgets.import_questions import ask
from pages.widgets.render import draw


def confirm_towns(names: Sequence[str], key: str) -> dict[str, tuple[float, float]] | None:
    """Each name's latitude and longitude, in the run in which the planner accepts the map; otherwise None."""
    answers: dict[str, str] = st.session_state.setdefault(f"{key}-answers", {})
    interview = Interview(answers)
    towns = {address[0]: town for address, town in locate([(name,) for name in names], interview).items()}
    ask(
        list(interview.asked.values()),
        answers,
        lambda question, answer: answers.update({question: answer or ""}),
    )
    if towns:
        draw([towns_map(towns)], f"{key}-map")
    if st.button("Use these places", key=f"{key}-accept", type="primary", disabled=bool(interview.open)):
        return {name: (town.latitude, town.longitude) for name, town in towns.items()}
    return None
