"""Saved runs: reopen, rename, compare, export and delete."""

from pages.parts.frame import show_page
from pages.parts.saved_view import saved_runs_page

show_page("saved_runs", saved_runs_page, needs_case=False)
