"""Plan: what to do and what it costs."""

from pages.parts.frame import show_page
from pages.parts.plan_view import plan_page

show_page("plan", plan_page)
