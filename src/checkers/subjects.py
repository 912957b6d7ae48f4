"""What each lemma speaks of. A lemma that passes without meeting any of it was not exercised."""

from collections.abc import Callable, Sequence

from .common.claims import LevelClaims
from .structure.segments import segment_around, segments_of, split_cycles
from .structure.skeleton import non_skeleton_components


def _paying_component(level: LevelClaims, cyclic: bool) -> bool:
    solution = level.claimed.non_skeleton_solution
    return solution is not None and any(
        part.revenue and (len(part.edges) >= len(level.vertices(part.edges))) == cyclic
        for part in solution.components
    )


def _involving(level: LevelClaims) -> set[int]:
    around = segment_around(level)
    return {around[v] for ends in level.skeleton_buyers.values() for v in ends if v in around}


def _priced_segment(level: LevelClaims, cyclic: bool) -> bool:
    pricings, segments = level.skeleton_solution.segments, segments_of(level)
    return any(pricings[s].length and segments[s].is_cyclic == cyclic for s in _involving(level))


_COLOURING = "non-skeleton-revenue colouring-expectation non-skeleton-share"
_ROOTED = f"rooted-optimum rooted-depths {_COLOURING}"
_OPTIONS = "implements-strategies segment-options option-expectation fragment-share"

# Each test reads only what its checks have read, since it runs where they have passed.
SUBJECTS: dict[str, tuple[str, Callable[[LevelClaims], object]]] = {
    "a level after the first": ("old-border-count", lambda level: level.previous),
    "a cycle after the first split": (
        "associated-edges",
        lambda level: level.previous and level.run.cactus.cycles,
    ),
    "a buyer": ("buyer-levels border-paths", lambda level: level.claimed.buyers),
    "edges on and off the skeleton": (
        "skeleton-paths subproblem-split",
        lambda level: level.skeleton and level.off_skeleton,
    ),
    "a non-skeleton component": ("representatives", non_skeleton_components),
    "a segment of several edges": (
        "segment-partition segments segment-count",
        lambda level: len(level.claimed.segments) < len(level.skeleton),
    ),
    "an outer extension": ("fragment-skeletons valid-combination overpricing", split_cycles),
    "an involved buyer": ("single-involvement", _involving),
    "a tree component that earns": (_ROOTED, lambda level: _paying_component(level, False)),
    "a cyclic component that earns": (_ROOTED, lambda level: _paying_component(level, True)),
    "a priced path segment with an involved buyer": (
        _OPTIONS,
        lambda level: _priced_segment(level, False),
    ),
    "a priced cyclic segment with an involved buyer": (
        _OPTIONS,
        lambda level: _priced_segment(level, True),
    ),
    "a skeleton solution": (
        "skeleton-share level-share best-level",
        lambda level: level.claimed.skeleton_solution,
    ),
    "a non-skeleton solution that earns": (
        "level-share best-level",
        lambda level: (solution := level.claimed.non_skeleton_solution) and solution.revenue,
    ),
}


def subjects_met(check: str, levels: Sequence[LevelClaims]) -> tuple[str, ...]:
    """What `check` had to speak of on the `levels` where it passed."""
    tests = {name: test for name, (checks, test) in SUBJECTS.items() if check in checks.split()}
    tests = tests or {"a level": lambda level: level}
    return tuple(name for name, test in tests.items() if any(map(test, levels)))
