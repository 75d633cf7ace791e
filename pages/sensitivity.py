"""Sensitivity: what happens when the settings or the figures change."""

from pages.parts.frame import show_page
from pages.parts.sweep_view import sensitivity_page

show_page("sensitivity", sensitivity_page)
