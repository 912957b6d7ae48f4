"""Single steps of the paper's algorithm as questions: one module for each of the eight tasks."""
