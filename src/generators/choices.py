"""What the generators offer, kept apart so that `--help` loads nothing heavy."""

FAMILIES = {
    "path": "a single path",
    "tree": "a random recursive tree",
    "ring": "a single cycle",
    "chain": "cycles of 3 to 6 edges, each attached to the one before",
    "mixed": "bridges and cycles of 3 to 6 edges, attached anywhere",
}
"""The families of cacti."""

NETWORK_FAMILIES = {
    "grid": "a square street grid",
    "roads": "free streets and faster toll roads, with one-way edges and price limits",
}
"""The families that are not cacti."""

BUDGET_MODELS = {
    "uniform": "whole budgets from 1 to 100, one buyer a row",
    "distance": "budgets within 50% of a hidden path length, up to 20 buyers a row",
    "wide": "budgets and counts over twelve orders of magnitude, the poor in crowds",
    "planted": "hidden prices that are optimal by construction, among decoy buyers",
}
