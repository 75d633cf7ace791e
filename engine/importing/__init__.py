"""Turns a planner's own tables into a case: find them, propose a mapping, ask what is in doubt, build."""
