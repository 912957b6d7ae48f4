"""Turko and Byrka's algorithm, one file per step."""
