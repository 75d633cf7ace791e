"""Solving again and again while something moves."""
