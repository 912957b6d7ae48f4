"""The proof of a Lagrangian bound. docs/reference/lagrangian-bound.md defines it."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

MAX_KNOTS = 256
"""The most entries that a table may have."""

MAX_CHARGE = 10**9
"""The largest size of an entry."""

MAX_STEPS = 10**30
"""The most steps from 0 to a knot."""

MAX_RELATIONS = 10**6

MAX_SEARCHED = 2 * 10**8
"""The relations that take a search to verify, times the network's vertices and edges together."""

RelationKind: TypeAlias = Literal["cut", "detour", "arc", "cycle", "via", "either", "separator"]


@dataclass(frozen=True, slots=True)
class Relation:
    """A law among three lengths x, y and z that holds under any prices, and their charges.

    d(u, v) is the cost of a cheapest path, a(u, v) that of the way forward round a cycle, and
    b(u, S, v) the least of d(u, w) + d(w, v) over the vertices w in S.

    | kind        | vertices   | x          | y          | z              | law           |
    |-------------|------------|------------|------------|----------------|---------------|
    | "cut"       | u, w, v    | d(u, w)    | d(w, v)    | d(u, v)        | z = x + y     |
    | "detour"    | u, w, v    | d(u, w)    | d(w, v)    | d(u, v)        | z ≤ x + y     |
    | "arc"       | u, w, v    | a(u, w)    | a(w, v)    | a(u, v)        | z = x + y     |
    | "cycle"     | u, v       | a(u, v)    | a(v, u)    | d(u, v)        | z = min(x, y) |
    | "via"       | u, w, v    | d(u, w)    | d(w, v)    | b(u, w, v)     | z = x + y     |
    | "either"    | u, S, w, v | b(u, S, v) | b(u, w, v) | b(u, S + w, v) | z = min(x, y) |
    | "separator" | u, S, w, v | b(u, S, v) | b(u, w, v) | d(u, v)        | z = min(x, y) |

    The fields `x`, `y` and `z` are tables. Entry k is the charge, in units, when that length is at
    knot k. A charge is linear between two knots, and constant after the last.
    """

    kind: RelationKind
    vertices: tuple[str, ...]
    x: tuple[int, ...]
    y: tuple[int, ...]
    z: tuple[int, ...]


@dataclass(frozen=True)
class BoundProof:
    """Charges that move revenue from lengths to relations, where each is maximised on its own.

    The bound is the most that each relation can collect, plus the most that each length can keep
    of its buyers' payments. Without relations that is the best single price for each pair of
    vertices, summed over the pairs.
    """

    step: Fraction = Fraction(1)
    unit: Fraction = Fraction(1)
    relations: tuple[Relation, ...] = ()
    knots: tuple[int, ...] = ()
    """How many steps from 0 each knot is. If empty: 0, 1, 2 and so on."""
