"""Buyers from files of their own: tables, and budgets and counts by pair of vertices."""
