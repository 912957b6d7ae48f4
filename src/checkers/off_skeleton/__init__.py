"""The paper's non-skeleton subproblem: rooted instances and their colouring."""
