"""A greedy first choice of the constraints to dualise, starting from the richest pairs."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ..budget import Budget
from .constraints import Constraint, ConstraintFinder, Length
from .params import PARAMS

Stakes = dict[Length, float]
_CANDIDATES_PER_CONSTRAINT = 4


class Selection(NamedTuple):
    """Constraints, and for each of their lengths an estimate of the revenue that depends on it."""

    constraints: list[Constraint]
    stakes: Stakes


def select(
    finder: ConstraintFinder, revenues: Stakes, fewest: int, most: int, budget: Budget
) -> Selection:
    """Constraints for lengths that could earn `revenues`. Raises `OutOfTime` if `budget` expires.

    Starting from the richest, each length is split again and again, down to single edges, until
    there are `most` constraints. If that leaves fewer than `fewest`, other splits whose parts
    are there already make up the number, largest stakes first.
    """
    splits = _split_down(finder, revenues, 3 * most // 4, budget)
    stakes = {length: revenues.get(length, 0.0) for length in splits}
    chosen = dict.fromkeys(constraint for constraint in reversed(splits.values()) if constraint)
    for constraint in chosen:
        x, y, z = constraint.lengths
        for part in x, y:
            # The pulls of several wholes on one part partly cancel, as independent errors do.
            stakes[part] = math.hypot(stakes[part], PARAMS.inherited_stake * stakes[z])
    places = min(max(fewest, PARAMS.extra_splits * len(chosen)), most) - len(chosen)
    if places > 0:
        tried = _CANDIDATES_PER_CONSTRAINT * (places + 10 * fewest)
        new = (c for c in islice(_other_splits(finder, stakes, budget), tried) if c not in chosen)
        gains = {c: math.prod(map(stakes.__getitem__, c.lengths)) for c in new if c}
        chosen |= dict.fromkeys(heapq.nlargest(places, gains, key=gains.__getitem__))
    return Selection(list(chosen), stakes)


def _other_splits(
    finder: ConstraintFinder, stakes: Stakes, budget: Budget
) -> Iterator[Constraint | None]:
    """For each vertex with lengths to both ends of a third length: the split there, if any."""
    after: defaultdict[tuple[int, object], set[int]] = defaultdict(set)
    before: defaultdict[tuple[int, object], set[int]] = defaultdict(set)
    for u, v, is_arc in stakes:
        for start, end in ((u, v),) if is_arc or finder.directed else ((u, v), (v, u)):
            after[start, is_arc].add(end)
            before[end, is_arc].add(start)
    for whole in sorted(stakes, key=stakes.__getitem__, reverse=True):
        budget.check()
        u, v, is_arc = whole
        for middle in after[u, is_arc] & before[v, is_arc]:
            yield finder.split(whole, middle)


def _split_down(
    finder: ConstraintFinder, revenues: Stakes, most: int, budget: Budget
) -> dict[Length, Constraint | None]:
    """Lengths and their main splits. Every length comes after its parts."""
    splits: dict[Length, Constraint | None] = {}
    count = 0
    for richest in sorted(revenues, key=revenues.__getitem__, reverse=True):
        if count >= most:
            break
        budget.check()
        stack = [] if richest in splits else [(richest, finder.main(richest))]
        while stack:
            length, constraint = stack[-1]
            for part in constraint.lengths[:2] if constraint else ():
                if part not in splits:
                    stack.append((part, finder.main(part)))
                    break
            else:
                stack.pop()
                splits[length] = constraint
                count += constraint is not None
    return splits
