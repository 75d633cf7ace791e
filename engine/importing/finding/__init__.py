"""Finds the tables in a planner's files, and what their headings say."""
