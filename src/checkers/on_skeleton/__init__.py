"""The paper's skeleton subproblem: rounding, strategies, options and the merge."""
