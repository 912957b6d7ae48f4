"""The task `segments`: the compressed skeleton."""

from dataclasses import dataclass

from ...checkers.steps import registered
from ...model.instance import Instance
from ...model.verdict import Check
from ..choices import LEVEL_FAMILIES
from .level import Cuts, EdgeLists, SkeletonLevel, check_on, with_segments, with_skeleton
from .task import Draw, Task

_CUTS = Cuts(upper=(0, 0, 0, 2), lower=(*(1, 2, 2, 3, 4, 6) * 6, None))


@dataclass(frozen=True)
class SegmentsAnswer:
    segments: EdgeLists


def _pose(instance: Instance, draw: Draw) -> SkeletonLevel | None:
    split = _CUTS.split(instance, draw)
    return None if split is None else with_skeleton(instance, split)


def _solve(instance: Instance, given: SkeletonLevel) -> SegmentsAnswer:
    return SegmentsAnswer(with_segments(instance, given).segments)


def _check(instance: Instance, given: SkeletonLevel, answer: SegmentsAnswer) -> tuple[Check, ...]:
    checkers = registered("segment-partition", "segments")
    return check_on(instance, given, checkers, segments=answer.segments)


def _compresses(instance: Instance, given: SkeletonLevel) -> bool:
    return not given.next_fragments or len(_solve(instance, given).segments) < len(given.skeleton)


def _has_cyclic_segment(instance: Instance, given: SkeletonLevel) -> bool:
    segments = _solve(instance, given).segments
    return any(len(s) >= len({v for edge in s for v in instance.edges[edge]}) for s in segments)


TASK = Task(
    "segments",
    SkeletonLevel,
    SegmentsAnswer,
    _pose,
    _solve,
    _check,
    _CUTS.trips,
    dict.fromkeys(LEVEL_FAMILIES, _compresses) | {"chains": _has_cyclic_segment},
)
