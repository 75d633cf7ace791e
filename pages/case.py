"""Case: open a sample or a workbook, check it and edit it."""

from pages.views.case import case_page
from pages.widgets.frame import show_page

show_page("case", case_page, needs_case=False)
