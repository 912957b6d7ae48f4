"""Step 9: the paper's own search, which scores every strategy and then merges.

The time is polynomial, but of a degree that suits only a few edges. See proofs_notes/search.md.
"""

from collections.abc import Iterator
from itertools import product

from .merge import full_menus, merge
from .strategies import FragmentSkeleton, Lengths, Score, SkeletonProblem, Strategy, Tick


def full_search(problem: SkeletonProblem, score: Score, tick: Tick = lambda: None) -> Lengths:
    """The lengths of a valid combination with the highest score."""
    scores = {
        (number, strategy): value
        for number, fragment in enumerate(problem.fragments)
        for strategy in strategies(problem, fragment)
        if (value := score(number, strategy))
    }
    grid = dict.fromkeys(range(len(problem.segments)), problem.segment_lengths)
    menus = full_menus(problem, range(len(problem.fragments)), grid)
    return merge(problem, menus, lambda *key: scores.get(key, 0), tick).lengths()


def strategies(problem: SkeletonProblem, fragment: FragmentSkeleton) -> Iterator[Strategy]:
    """Each value of P for each inner segment, with each interval for each outer extension."""
    for inner in product(problem.segment_lengths, repeat=len(fragment.segments)):
        for outer in product(problem.outer_lengths, repeat=len(fragment.outer_extensions)):
            yield Strategy(inner, outer)


def strategy_count(problem: SkeletonProblem) -> int:
    """How many strategies `full_search` scores."""
    inner, outer = len(problem.segment_lengths), len(problem.outer_lengths)
    return sum(
        inner ** len(fragment.segments) * outer ** len(fragment.outer_extensions)
        for fragment in problem.fragments
    )
