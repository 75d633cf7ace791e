"""Saved runs: reopen, rename, compare, export and delete."""

from pages.views.saved_runs import saved_runs_page
from pages.widgets.frame import show_page

show_page("saved_runs", saved_runs_page, needs_case=False)
