"""Follows a mapping: from source tables to the rows of each sheet, and on to a checked case."""
