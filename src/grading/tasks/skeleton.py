"""The task `skeleton`: a level's border, buyers, skeleton and representatives."""

from dataclasses import dataclass

from ...checkers.common.claims import Claims
from ...checkers.common.findings import violation
from ...checkers.common.optima import Findings
from ...checkers.registry import of_run
from ...checkers.steps import registered
from ...model.instance import Instance
from ...model.verdict import Check
from ..choices import LEVEL_FAMILIES
from .level import Cuts, Pairs, SplitLevel, check_on, with_skeleton
from .task import Task, always

_CUTS = Cuts(upper=(0, 0, 0, 2, 4), lower=(1, 1, 2, 2, 3, 4, 4, 8, None))


@dataclass(frozen=True)
class SkeletonAnswer:
    border: tuple[str, ...]
    buyers: tuple[int, ...]
    skeleton: tuple[int, ...]
    representatives: Pairs
    """A vertex and its representative. A vertex that represents itself may be left out."""


def _solve(instance: Instance, given: SplitLevel) -> SkeletonAnswer:
    level = with_skeleton(instance, given)
    return SkeletonAnswer(level.border, level.buyers, level.skeleton, level.representatives)


def _check(instance: Instance, given: SplitLevel, answer: SkeletonAnswer) -> tuple[Check, ...]:
    def representatives(run: Claims) -> Findings:
        level = run.levels[0]
        due = {instance.names[v]: instance.names[r] for v, r in level.representative.items()}
        listed = dict(answer.representatives)
        left_out = ((vertex, vertex) for vertex in due if vertex not in listed)
        for vertex, claimed in (*answer.representatives, *left_out):
            if vertex not in due:
                yield violation("a vertex is listed, but has no representative", vertex=vertex)
            elif vertex not in listed and claimed != due[vertex]:
                yield violation("a vertex is not listed", vertex=vertex, due=due[vertex])
            elif claimed != due[vertex]:
                message = "a vertex has another representative"
                yield violation(message, vertex=vertex, claimed=claimed, due=due[vertex])

    checkers = [
        *registered("border", "buyer-levels", "skeleton", "skeleton-paths"),
        of_run("representatives", representatives, "border", "skeleton"),
    ]
    lists = {"border": answer.border, "buyers": answer.buyers, "skeleton": answer.skeleton}
    return check_on(instance, given, checkers, **lists)


TASK = Task(
    "skeleton",
    SplitLevel,
    SkeletonAnswer,
    _CUTS.split,
    _solve,
    _check,
    _CUTS.trips,
    dict.fromkeys(LEVEL_FAMILIES, always),
)
