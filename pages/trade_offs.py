"""Trade-offs: the plans of which none beats another on every goal."""

from pages.parts.frame import show_page
from pages.parts.front_view import trade_offs_page

show_page("trade_offs", trade_offs_page)
