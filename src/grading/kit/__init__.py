"""The Hypothesis strategies and the assertions."""
