"""Showing text as it was typed. Streamlit reads Markdown in labels and alerts, and would fetch its images."""

import html
import re

import streamlit as st

ICONS = {"info": "info", "success": "check_circle", "warning": "warning", "error": "error"}

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Icons, links and arrows are spotted after escapes are read, so an invisible joiner breaks them up.
_STILL_LIVE = re.compile(r"(?<=:)(?=\S)|(?<=www)(?=\.)|(?<=@)|(?<=[-<>~])(?=[->=])", re.IGNORECASE)


def plain(text: str) -> str:
    """Markdown that shows exactly this text."""
    return _PUNCTUATION.sub(r"\\\g<0>", _STILL_LIVE.sub("\u2060", " ".join(text.split())))


def paragraph(text: str, style: str = "") -> None:
    """`style` is a class of style.css."""
    st.html(f'<p class="ac-text {style}">{html.escape(text)}</p>')


def small_print(text: str) -> None:
    paragraph(text, "ac-quiet")


def waiting_space(text: str) -> None:
    """Says what will appear here."""
    st.html(f'<div class="ac-waiting"><p class="ac-text">{html.escape(text)}</p></div>')


def subheading(text: str) -> None:
    st.html(f'<h3 class="ac-heading">{html.escape(text)}</h3>')


def notice(text: str, level: str = "info", title: str | None = None) -> None:
    getattr(st, level)(plain(text), icon=f":material/{ICONS[level]}:", title=title)
