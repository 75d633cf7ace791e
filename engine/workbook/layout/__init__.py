"""Finds the declared sheets, headings and rows in a file, however it is laid out."""
