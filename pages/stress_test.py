"""Stress test: how the plan fares when the estimates turn out otherwise."""

from pages.parts.frame import show_page
from pages.parts.stress_view import stress_page

show_page("stress_test", stress_page)
