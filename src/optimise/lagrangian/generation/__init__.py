"""Constraint generation, for blocks that are neither an edge nor a cycle."""
