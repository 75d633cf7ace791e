"""Trade-offs: the plans of which none beats another on every goal."""

from pages.views.trade_offs import trade_offs_page
from pages.widgets.frame import show_page

show_page("trade_offs", trade_offs_page)
