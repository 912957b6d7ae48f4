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
    "deep",
)

SUITE_VERSION = 2
"""The newest. A version only adds families, so that scores of one version stay comparable."""

TASK_NAMES = (
    "decomposition",
    "skeleton",
    "segments",
    "rooted",
    "colouring",
    "rounding",
    "options",
    "merge",
)

SCHEMA_NAMES = (
    *("instance", "certificate", "answer"),
    *(f"{task}-{side}" for task in TASK_NAMES for side in ("question", "answer")),
)

LEVEL_FAMILIES = (
    "trees",
    "far-cycles",
    "shared-vertex",
    "chains",
    "rings",
    "nested-rings",
    "components",
)
TASK_FAMILIES = (*LEVEL_FAMILIES, "second-phase")

REQUIREMENTS = ("paper",)

MIB = 2**20

DEFAULT_SECONDS = 60.0
DEFAULT_MEMORY_MIB = 2048
DEFAULT_OUTPUT_MIB = 32
