"""How a plan fares when the estimates turn out otherwise."""
