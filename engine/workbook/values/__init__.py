"""Reads cells as numbers, estimates, names and words."""
