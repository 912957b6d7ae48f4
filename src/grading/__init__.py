"""Generators, Hypothesis strategies, the grader and its pytest plugin."""
