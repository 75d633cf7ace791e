"""Writes cases and templates as Excel workbooks."""
