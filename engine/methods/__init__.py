"""Ways to weigh objectives against each other. They see only a program, in which all are minimised."""
