"""Joins models to methods: from a case and the planner's choices to audited plans."""
