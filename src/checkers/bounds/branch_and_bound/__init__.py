"""No prices earn more than a branch-and-bound proof claims. See proofs_notes/optimality.md."""
