"""Better prices than the paper's, and upper bounds on the optimum."""
