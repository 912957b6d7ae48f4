"""What the grader offers, kept apart so that `--help` loads nothing heavy."""

SUITES = ("quick", "full")

CASE_FAMILIES = (
    "ties",
    "fractional",
    "detours",
    "split-cycles",
    "one-border",
    "crowd",
    "wide",
    "degenerate",
    "planted",
)

REQUIREMENTS = ("paper",)

MIB = 2**20

DEFAULT_SECONDS = 60.0
DEFAULT_MEMORY_MIB = 2048
DEFAULT_OUTPUT_MIB = 32
