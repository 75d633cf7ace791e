"""Checks that span rows and sheets."""
