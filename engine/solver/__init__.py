"""From a Pyomo model to matrices, and from matrices to decisions, on HiGHS. It knows no particular model."""
