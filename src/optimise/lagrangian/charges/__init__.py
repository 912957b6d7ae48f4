"""Charges that make the bound small, for equations that are given."""
