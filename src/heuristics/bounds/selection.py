"""Which of the many equations to use."""

import heapq
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import islice, takewhile

from .equations import Equation, Equations, Length

_CANDIDATES_PER_EQUATION = 12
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
    splits = _split_down(equations, revenues, most, interrupted)
    stakes = {length: revenues.get(length, 0.0) for length in splits}
    chosen = dict.fromkeys(equation for equation in reversed(splits.values()) if equation)
    for equation in chosen:
        x, y, z = equation.lengths
        for part in x, y:
            # The pulls of several wholes on one part partly cancel, as independent errors do.
            stakes[part] = math.hypot(stakes[part], _INHERITED * stakes[z])
    if len(chosen) < fewest:
        wholes = takewhile(
            lambda _: not interrupted(), sorted(stakes, key=stakes.__getitem__, reverse=True)
        )
        candidates = (equation for whole in wholes for equation in equations.sums(whole))
        gains = {
            equation: math.prod(stakes[length] for length in equation.lengths)
            for equation in islice(candidates, _CANDIDATES_PER_EQUATION * fewest)
            if equation not in chosen and all(length in stakes for length in equation.lengths)
        }
        chosen |= dict.fromkeys(heapq.nlargest(fewest - len(chosen), gains, key=gains.__getitem__))
    return Selection(list(chosen), stakes)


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
