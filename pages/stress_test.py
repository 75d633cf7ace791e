"""Stress test: how the plan fares when the estimates turn out otherwise."""

from pages.views.stress_test import stress_page
from pages.widgets.frame import show_page

show_page("stress_test", stress_page)
