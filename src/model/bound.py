"""The proof of a Lagrangian bound. docs/reference/lagrangian-bound.md defines it."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

MAX_BREAKPOINTS = 256
"""The most entries that a table may have."""

MAX_MULTIPLIER = 10**9
"""The largest size of an entry."""

MAX_STEPS = 10**30
"""The most steps from 0 to a breakpoint."""

MAX_CONSTRAINTS = 10**6

MAX_SEARCHED = 2 * 10**8
"""The constraints that take a search to verify, times the network's vertices plus edges."""

ConstraintKind: TypeAlias = Literal["cut", "detour", "arc", "cycle", "via", "either", "separator"]


@dataclass(frozen=True, slots=True)
class Relation:
    """A dualised constraint on three lengths x, y and z, with its Lagrange multipliers.

    d(u, v) is the cost of a cheapest path, a(u, v) that of the way forward round a cycle, and
    b(u, S, v) the least of d(u, w) + d(w, v) over the vertices w in S.

    | kind        | vertices   | x          | y          | z              | constraint    |
    |-------------|------------|------------|------------|----------------|---------------|
    | "cut"       | u, w, v    | d(u, w)    | d(w, v)    | d(u, v)        | z = x + y     |
    | "detour"    | u, w, v    | d(u, w)    | d(w, v)    | d(u, v)        | z ≤ x + y     |
    | "arc"       | u, w, v    | a(u, w)    | a(w, v)    | a(u, v)        | z = x + y     |
    | "cycle"     | u, v       | a(u, v)    | a(v, u)    | d(u, v)        | z = min(x, y) |
    | "via"       | u, w, v    | d(u, w)    | d(w, v)    | b(u, w, v)     | z = x + y     |
    | "either"    | u, S, w, v | b(u, S, v) | b(u, w, v) | b(u, S + w, v) | z = min(x, y) |
    | "separator" | u, S, w, v | b(u, S, v) | b(u, w, v) | d(u, v)        | z = min(x, y) |

    The fields `x`, `y` and `z` are tables. Entry k is the multiplier, in units, when that length is
    at breakpoint k. A multiplier is linear between two breakpoints, and constant after the last.
    """

    kind: ConstraintKind
    vertices: tuple[str, ...]
    x: tuple[int, ...]
    y: tuple[int, ...]
    z: tuple[int, ...]


@dataclass(frozen=True)
class BoundProof:
    """A feasible point of the Lagrangian dual: constraints that always hold, with multipliers.

    The bound is the sum of the subproblems' maxima: each constraint's total of multipliers, and
    each length's revenue less its multipliers. Without constraints that is the best single price
    for each origin-destination pair, summed.
    """

    step: Fraction = Fraction(1)
    unit: Fraction = Fraction(1)
    relations: tuple[Relation, ...] = ()
    knots: tuple[int, ...] = ()
    """How many steps from 0 each breakpoint is. If empty: 0, 1, 2 and so on."""
