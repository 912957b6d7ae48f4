"""Proves optimality by a tree of case splits, which `checkers.bounds.case_proof` verifies."""

from .prove import WORK_PER_SECOND, Proved, is_small, prove

__all__ = ["WORK_PER_SECOND", "Proved", "is_small", "prove"]
