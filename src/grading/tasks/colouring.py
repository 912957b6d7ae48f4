"""The task `colouring`: which fragments of the next level keep their rooted prices."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from random import Random

from ...checkers.common.claims import LevelClaims
from ...checkers.common.findings import violation
from ...checkers.common.optima import Findings
from ...checkers.off_skeleton.non_skeleton import coloured_revenue, colouring_mean
from ...checkers.registry import of_levels
from ...checkers.steps import registered
from ...model.certificate import NonSkeletonSolution, RootedSolution
from ...model.errors import InputError
from ...model.instance import Instance
from ...model.verdict import Check
from ...reference.non_skeleton import solve_non_skeleton
from ..choices import LEVEL_FAMILIES
from .level import Cuts, SkeletonLevel, check_on, known, skeleton_of, with_skeleton
from .task import Draw, Task

_CUTS = Cuts(upper=(0, 0, 0, 1), lower=(1, 1, 2, 3, 5, 8))


@dataclass(frozen=True)
class ColouringGiven(SkeletonLevel):
    components: tuple[RootedSolution, ...]


@dataclass(frozen=True)
class ColouringAnswer:
    black: tuple[int, ...]
    revenue: Fraction | None = None
    """What the colouring earns from the level's buyers. If it is stated, it must be true."""


def _pose(instance: Instance, draw: Draw) -> ColouringGiven | None:
    if (split := _CUTS.split(instance, draw)) is None:
        return None
    components = solve_non_skeleton(instance, *skeleton_of(instance, split)).components
    if not any(component.revenue for component in components):
        return None
    return ColouringGiven(**known(with_skeleton(instance, split)), components=components)


def _solve(instance: Instance, given: ColouringGiven) -> ColouringAnswer:
    """The reference finds the rooted prices again, and they are those that were given."""
    solution = solve_non_skeleton(instance, *skeleton_of(instance, given))
    return ColouringAnswer(solution.black, solution.revenue)


def _reaches_the_mean(level: LevelClaims) -> Findings:
    if (earned := coloured_revenue(level)) < (mean := colouring_mean(level)):
        message = "the colouring earns less than a random one does on average"
        yield violation(message, earned=earned, mean=mean)


def _check(instance: Instance, given: ColouringGiven, answer: ColouringAnswer) -> tuple[Check, ...]:
    parts = len(given.next_fragments)
    for place, number in enumerate(answer.black):
        if number not in range(parts) or number in answer.black[:place]:
            raise InputError(f"black[{place}]: expected numbers from 0 to {parts - 1}, each once")
    checkers = [of_levels("colouring-expectation", _reaches_the_mean)]
    if answer.revenue is not None:
        checkers += registered("non-skeleton-revenue")
    solution = NonSkeletonSolution(given.components, answer.black, answer.revenue or Fraction(0))
    return check_on(instance, given, checkers, non_skeleton_solution=solution)


def _all_black_fails(instance: Instance, given: ColouringGiven) -> bool:
    black = ColouringAnswer(tuple(range(len(given.next_fragments))))
    return any(check.status == "failed" for check in _check(instance, given, black))


def _is_wide(instance: Instance, given: ColouringGiven) -> bool:
    """A large question has so many rivals that trying all colourings stops being the easy way."""
    earning = sum(bool(component.revenue) for component in given.components)
    return earning >= min(len(instance.edges) // 2 - 2, 10) and _all_black_fails(instance, given)


def _trips(network: Instance, draw: Draw, rng: Random) -> list[tuple[int, int]]:
    """In most questions, trips with both ends off the skeleton, for which two colours compete."""
    if (split := _CUTS.split(network, draw)) is None or rng.random() < 0.25:
        return _CUTS.trips(network, draw, rng)
    nearest = skeleton_of(network, split)[1].representative
    inland = [vertex for vertex in nearest if nearest[vertex] != vertex]
    return rng.choices(list(combinations(inland, 2)), k=len(network.edges)) if inland[1:] else []


def _has_rivals(instance: Instance, given: ColouringGiven) -> bool:
    return sum(bool(component.revenue) for component in given.components) > 1


TASK = Task(
    "colouring",
    ColouringGiven,
    ColouringAnswer,
    _pose,
    _solve,
    _check,
    _trips,
    {family: _has_rivals for family in LEVEL_FAMILIES if "rings" not in family}
    | {"trees": _is_wide, "shared-vertex": _all_black_fails, "chains": _all_black_fails},
)
