"""What the generators and the grader offer, kept apart so that `--help` loads nothing heavy."""

FAMILIES = {
    "path": "a single path",
    "tree": "a random recursive tree",
    "ring": "a single cycle",
    "chain": "cycles of 3 to 6 edges, each attached to the one before",
    "mixed": "bridges and cycles of 3 to 6 edges, attached anywhere",
}

BUDGET_MODELS = {
    "uniform": "whole budgets from 1 to 100, one buyer a row",
    "distance": "budgets within 50% of a hidden path length, up to 20 buyers a row",
    "wide": "budgets and counts over twelve orders of magnitude, the poor in crowds",
    "planted": "hidden prices that are optimal by construction, among decoy buyers",
}

SUITES = ("quick", "full")

CASE_FAMILIES = {
    "ties": "decimal prices that leave every buyer exactly at her budget",
    "fractional": "whole budgets whose optimal prices are not whole",
    "detours": "a rich buyer who can go the other way round a cycle",
    "split-cycles": "a long cycle, which the decomposition spreads over many fragments",
    "one-border": "blocks round one hub, so that a skeleton is a single vertex",
    "crowd": "one rich buyer against crowds who together pay far more",
    "wide": "budgets and counts over twelve orders of magnitude",
    "degenerate": "one edge, no buyers, zeros, equal ends, several components, odd names",
    "planted": "large instances that are built round their optimum",
}

DEFAULT_SECONDS = 30.0
DEFAULT_MEMORY_MIB = 2048
DEFAULT_OUTPUT_MIB = 32
