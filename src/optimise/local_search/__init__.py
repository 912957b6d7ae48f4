"""Primal heuristics: multi-start gradient ascent, then simulated annealing over vertices."""
