"""Fuzzy numbers, and the rules that make them crisp."""
