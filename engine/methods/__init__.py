"""Ways to weigh objectives against each other. They see only a compiled program, in which all are minimised."""
