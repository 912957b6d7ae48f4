"""The cases: their families, and the shipped suite."""
