"""Sheet declarations, and the reading, checking and writing that they drive."""
