"""The saved-runs file and what it holds."""
