"""Case: open a sample or a workbook, check it and edit it."""

from pages.parts.case_view import case_page
from pages.parts.frame import show_page

show_page("case", case_page, needs_case=False)
