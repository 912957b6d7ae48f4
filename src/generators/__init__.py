"""Seeded random networks and buyers."""
