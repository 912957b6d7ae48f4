"""Runs a solver on a case under limits, and again on smaller cases."""
