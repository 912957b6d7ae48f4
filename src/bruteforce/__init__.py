"""Exact optimisers."""
