"""Studies built from many solves: sweeps, the stress test, and why a case has no plan."""
