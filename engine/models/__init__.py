"""The planning models, one folder each, and the parts that they share."""
