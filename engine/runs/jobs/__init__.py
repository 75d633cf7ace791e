"""Background jobs, each in a process that can be ended."""
