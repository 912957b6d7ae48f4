"""Forms of demand beyond the paper's: access charges, unlimited budgets and elasticity."""
