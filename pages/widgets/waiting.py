"""Waiting for a background task, with its progress and a Cancel button."""

from typing import Any

import streamlit as st

from engine.runs.workspace.background import Task
from pages.widgets.text import plain

# Most tasks end sooner, and a bar that only flashes is a distraction.
QUIET_SECONDS = 0.4
POLL_SECONDS = 0.25


def wait_for(task: Task[Any], key: str) -> bool:
    """Whether its result is ready. If not, the page is drawn again once it is, or once it is cancelled."""
    if task.cancelled:
        return False
    if task.wait(QUIET_SECONDS):
        return True

    @st.fragment(run_every=POLL_SECONDS)
    def progress() -> None:
        if task.done or task.cancelled:
            st.rerun()
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.progress(min(max(task.share, 0.0), 1.0), plain(task.activity or "Starting"))
            st.button("Cancel", key=f"cancel-{key}", on_click=task.cancel)

    progress()
    return False
