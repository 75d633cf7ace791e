"""Sensitivity: what happens when the settings or the figures change."""

from pages.views.sensitivity import sensitivity_page
from pages.widgets.frame import show_page

show_page("sensitivity", sensitivity_page)
