"""Proposes how tables become a `network` case, and asks about what is missing or doubtful."""
