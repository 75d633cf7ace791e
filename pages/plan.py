"""Plan: what to do and what it costs."""

from pages.views.plan import plan_page
from pages.widgets.frame import show_page

show_page("plan", plan_page)
