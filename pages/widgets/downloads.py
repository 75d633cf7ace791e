"""The one kind of download button that works once sign-in is on."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from pages.server.media import PERMITS
from pages.widgets.session import my_browser


def download(
    label: str, write: Callable[[], bytes], file_name: str, media_type: str, **settings: Any
) -> None:
    """The file is only written when the button is pressed, and then only this browser may fetch it."""
    browser = my_browser()

    def permitted() -> bytes:
        content = write()
        PERMITS.grant(browser, content)
        return content

    st.download_button(label, permitted, file_name, media_type, on_click="ignore", **settings)
