"""Which of the many equations to use."""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

from .equations import Equation, Equations, Length

_CANDIDATES_PER_EQUATION = 4
_SPREAD = 2
"""Main splits alone leave much slack. It pays to have up to this many times their number."""
_INHERITED = 0.55
"""The share of a length's stake that each of its parts takes on."""


@dataclass(frozen=True)
class Selection:
    """Equations, and for each of their lengths an estimate of the revenue that depends on it."""

    equations: list[Equation]
    stakes: dict[Length, float]


def select(
    equations: Equations,
    revenues: Mapping[Length, float],
    fewest: int,
    most: int,
    interrupted: Callable[[], bool],
) -> Selection:
    """Equations for lengths that could earn `revenues`.

    Starting from the richest, each length is split again and again, down to single edges, until
    there are `most` equations. If that leaves fewer than `fewest`, other splits whose parts are
    there already make up the number, largest stakes first.
    """
    splits = _split_down(equations, revenues, 3 * most // 4, interrupted)
    stakes = {length: revenues.get(length, 0.0) for length in splits}
    chosen = dict.fromkeys(equation for equation in reversed(splits.values()) if equation)
    for equation in chosen:
        x, y, z = equation.lengths
        for part in x, y:
            # The pulls of several wholes on one part partly cancel, as independent errors do.
            stakes[part] = math.hypot(stakes[part], _INHERITED * stakes[z])
    room = min(max(fewest, _SPREAD * len(chosen)), most) - len(chosen)
    if room > 0:
        candidates = _other_splits(equations, stakes, interrupted)
        gains = {
            equation: math.prod(map(stakes.__getitem__, equation.lengths))
            for equation in islice(candidates, _CANDIDATES_PER_EQUATION * (room + 10 * fewest))
            if equation and equation not in chosen
        }
        chosen |= dict.fromkeys(heapq.nlargest(room, gains, key=gains.__getitem__))
    return Selection(list(chosen), stakes)


def _other_splits(
    equations: Equations, stakes: Mapping[Length, float], interrupted: Callable[[], bool]
) -> Iterator[Equation | None]:
    """For each vertex with lengths to both ends of a third length: the split there, if any."""
    after: defaultdict[tuple[int, object], set[int]] = defaultdict(set)
    before: defaultdict[tuple[int, object], set[int]] = defaultdict(set)
    for u, v, is_arc in stakes:
        for start, end in ((u, v),) if is_arc or equations.directed else ((u, v), (v, u)):
            after[start, is_arc].add(end)
            before[end, is_arc].add(start)
    for whole in sorted(stakes, key=stakes.__getitem__, reverse=True):
        if interrupted():
            return
        u, v, is_arc = whole
        for middle in after[u, is_arc] & before[v, is_arc]:
            yield equations.split(whole, middle)


def _split_down(
    equations: Equations,
    revenues: Mapping[Length, float],
    most: int,
    interrupted: Callable[[], bool],
) -> dict[Length, Equation | None]:
    """Lengths and their main splits. Every length comes after its parts."""
    splits: dict[Length, Equation | None] = {}
    count = 0
    for richest in sorted(revenues, key=revenues.__getitem__, reverse=True):
        if count >= most or interrupted():
            break
        stack = [] if richest in splits else [(richest, equations.main(richest))]
        while stack:
            length, equation = stack[-1]
            for part in equation.lengths[:2] if equation else ():
                if part not in splits:
                    stack.append((part, equations.main(part)))
                    break
            else:
                stack.pop()
                splits[length] = equation
                count += equation is not None
    return splits
