"""Test another solver: the grader, Hypothesis strategies and assertions.

See docs/reference/grading.md and docs/guides/property-testing.md. Each name is imported on first
use, so that the pytest plugin and `--help` load none of them.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .grader import grade
    from .judging.outcome import CaseResult, GradeReport
    from .kit.assertions import assert_certificate, assert_envy_free, assert_revenue, assert_solves
    from .kit.steps import (
        assert_decomposition,
        assert_rooted,
        assert_rounding,
        assert_segments,
        assert_skeleton,
    )
    from .kit.subproblems import LevelInstance, RootedInstance, RoundingInstance
    from .kit.tasks import assert_task, questions
    from .strategies import (
        amounts,
        cacti,
        instances,
        level_instances,
        networks,
        prices,
        rooted_instances,
        rounding_instances,
        trees,
    )
    from .suite.cases import Case
    from .suite.contest import write_test_data
    from .suite.loading import load_suite
    from .tasks.loading import load_task
    from .tasks.task import TaskCase

__all__ = [
    "Case",
    "CaseResult",
    "GradeReport",
    "LevelInstance",
    "RootedInstance",
    "RoundingInstance",
    "TaskCase",
    "amounts",
    "assert_certificate",
    "assert_decomposition",
    "assert_envy_free",
    "assert_revenue",
    "assert_rooted",
    "assert_rounding",
    "assert_segments",
    "assert_skeleton",
    "assert_solves",
    "assert_task",
    "cacti",
    "grade",
    "instances",
    "level_instances",
    "load_suite",
    "load_task",
    "networks",
    "prices",
    "questions",
    "rooted_instances",
    "rounding_instances",
    "trees",
    "write_test_data",
]

_MODULES = {
    ".kit.assertions": "assert_certificate assert_envy_free assert_revenue assert_solves",
    ".suite.cases": "Case",
    ".grader": "grade",
    ".judging.outcome": "CaseResult GradeReport",
    ".kit.steps": "assert_decomposition assert_rooted assert_rounding assert_segments "
    "assert_skeleton",
    ".strategies": "amounts cacti instances level_instances networks prices rooted_instances "
    "rounding_instances trees",
    ".kit.subproblems": "LevelInstance RootedInstance RoundingInstance",
    ".suite.contest": "write_test_data",
    ".suite.loading": "load_suite",
    ".kit.tasks": "assert_task questions",
    ".tasks.loading": "load_task",
    ".tasks.task": "TaskCase",
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}

if not TYPE_CHECKING:  # Hidden from type checkers, which would take it to allow any name.

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return list(__all__)
