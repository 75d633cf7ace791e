"""Numbers, lists and plurals as words."""
