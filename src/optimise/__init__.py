"""The default method: local search, a Lagrangian upper bound, and branch and bound."""
