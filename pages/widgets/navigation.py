"""The pages, and moving between them."""

from pathlib import Path
from typing import NoReturn

import streamlit as st

FOLDER = Path(__file__).resolve().parents[1]

# Title, icon and purpose, by file name. That is also the page's address.
PAGES = {
    "case": ("Case", "table_view", "Supply-chain decisions when the numbers are only estimates."),
    "plan": ("Plan", "task_alt", "What to do and what it costs, for your caution and priorities."),
    "trade_offs": (
        "Trade-offs",
        "scatter_plot",
        "The range of good plans, and what one goal costs in another.",
    ),
    "sensitivity": ("Sensitivity", "tune", "What happens when the settings or the figures change."),
    "stress_test": (
        "Stress test",
        "thunderstorm",
        "How the plan fares when the estimates turn out otherwise.",
    ),
    "saved_runs": ("Saved runs", "bookmarks", "Reopen, compare and export the runs that were saved."),
}


def navigation() -> st.Page:
    # Before the pages are declared, or the browser would fetch a page's icon from Google for its tab.
    st.set_page_config(page_icon=str(Path(__file__).with_name("icon.svg")), layout="wide")
    # The default page can have no address of its own, so a hidden one leads on to Case.
    home = st.Page(_home, title="Alphacut", default=True, visibility="hidden")
    pages = [
        st.Page(path_of(name), title=title, icon=f":material/{icon}:", url_path=name)
        for name, (title, icon, _) in PAGES.items()
    ]
    st.session_state["navigated"] = True
    return st.navigation([home, *pages], position="top")


def ensure_navigation() -> None:
    """On a cold server Streamlit runs a linked page without app.py. Declaring the pages ends that."""
    if "navigated" not in st.session_state:
        navigation()
        st.rerun()


def path_of(page: str) -> Path:
    return FOLDER / f"{page}.py"


def go_to(page: str) -> NoReturn:
    st.switch_page(path_of(page))


def _home() -> None:
    go_to("case")
