"""The search for instances on which a solver earns the least share of the optimum."""
