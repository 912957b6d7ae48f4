"""Equations for blocks that are no cycles, chosen by what the descent finds."""
