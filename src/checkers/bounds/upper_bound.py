"""Evaluates a Lagrangian dual exactly, to verify a bound. See proofs_notes/upper_bound.md."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, pairwise
from operator import add

from ...model import bound
from ...model.bound import MAX_BREAKPOINTS, MAX_MULTIPLIER, MAX_STEPS, BoundProof, Relation
from ...model.errors import quote
from ...model.instance import Instance
from ...model.numbers import format_number, to_integers
from .upper_bound_constraints import InvalidConstraint, Length, Network
from .upper_bound_corners import constraint_maxima
from .upper_bound_ranges import CostRange, cost_ranges


def bound_violations(
    instance: Instance, proof: BoundProof, claimed: Fraction
) -> Iterator[dict[str, object]]:
    """Nothing if `proof` shows that the optimum is at most `claimed`; otherwise the first fault.

    Works on any graph, in exact arithmetic. The time is near-linear in the instance, plus the
    number of constraints times the square of a table's length, plus a search for each separator
    and, if edges have terms, for each vertex.
    """
    grid = proof.knots or range(len(proof.relations[0].x) if proof.relations else 1)
    if flaw := _flaw(proof):
        yield {"message": f"the proof's {flaw}"}
        return
    network = Network(instance)
    numbers = {name: vertex for vertex, name in enumerate(instance.names)}
    dual: dict[Length, Sequence[int]] = {}
    for index, relation in enumerate(proof.relations):
        try:
            _check_tables(relation, len(grid))
            lengths = network.lengths(relation.kind, _vertices(relation, numbers))
        except InvalidConstraint as fault:
            yield {
                "message": f"relation {index} of the bound's proof is false: {fault}",
                "relation": index,
                "vertices": list(relation.vertices[:3]),
            }
            return
        for length, table in zip(lengths, (relation.x, relation.y, relation.z), strict=True):
            dual[length] = tuple(map(add, dual[length], table)) if length in dual else table

    coupled = proof.unit * constraint_maxima(proof.relations, grid)
    proved = coupled + _length_maxima(instance, network, proof, grid, dual, with_ranges=False)
    # Ranges only lower the sum, and cost a search from each vertex.
    if claimed < proved and instance.terms:
        proved = coupled + _length_maxima(instance, network, proof, grid, dual, with_ranges=True)
    if claimed < proved:
        yield {
            "message": f"the proof gives {format_number(proved)}, "
            f"more than the claimed bound {format_number(claimed)}",
            "claimed": format_number(claimed),
            "proved": format_number(proved),
        }


def _flaw(proof: BoundProof) -> str | None:
    grid = proof.knots
    if proof.step <= 0 or proof.unit <= 0:
        return "step and unit must be positive"
    if len(proof.relations) > bound.MAX_CONSTRAINTS:
        return f"relations may number {bound.MAX_CONSTRAINTS:,} at the most"
    if grid and (set(map(type, grid)) != {int} or len(grid) > MAX_BREAKPOINTS):
        return f"knots must be whole numbers, {MAX_BREAKPOINTS} at the most"
    if grid and (grid[0] or grid[-1] > MAX_STEPS or any(a >= b for a, b in pairwise(grid))):
        return f"knots must start at 0, rise, and end by {MAX_STEPS:.0e}"
    return None


def _check_tables(relation: Relation, size: int) -> None:
    tables = relation.x, relation.y, relation.z
    if not 1 <= size <= MAX_BREAKPOINTS or any(len(table) != size for table in tables):
        raise InvalidConstraint(f"tables need one entry for each of 1 to {MAX_BREAKPOINTS} knots")
    entries = [*chain(*tables)]
    if set(map(type, entries)) != {int} or max(map(abs, entries)) > MAX_MULTIPLIER:
        raise InvalidConstraint(f"entries must be whole numbers within ±{MAX_MULTIPLIER:,}")


def _vertices(relation: Relation, numbers: dict[str, int]) -> list[int]:
    for name in relation.vertices:
        if name not in numbers:
            raise InvalidConstraint(f"the network has no vertex {quote(name)}")
    return [numbers[name] for name in relation.vertices]


def _length_maxima(
    instance: Instance,
    network: Network,
    proof: BoundProof,
    grid: Sequence[int],
    dual: dict[Length, Sequence[int]],
    with_ranges: bool,
) -> Fraction:
    """The maximum of each length's revenue less its multipliers, summed over the lengths."""
    limits = (x or 0 for t in instance.terms for x in (t.fixed_cost, t.min_price, t.max_price))
    (step, *budgets), budget_scale = to_integers(
        [proof.step, *(b.budget for b in instance.buyers)], to_integers(limits)[1]
    )
    counts, count_scale = to_integers(buyer.count for buyer in instance.buyers)
    rows: defaultdict[Length, list[tuple[int, int]]] = defaultdict(list)
    for buyer, budget, count in zip(instance.buyers, budgets, counts, strict=True):
        u, v = buyer.source, buyer.target
        if u != v and network.component[u] == network.component[v]:
            rows[network.distance(u, v)].append((budget, count))
    lengths = dual.keys() | rows.keys()
    pairs = ((u, v) for sort, u, v in lengths if sort == "distance")
    known = cost_ranges(instance, pairs, budget_scale) if with_ranges else {}

    # Between breakpoints a multiplier is a whole number of parts, and so is a scaled payment.
    points = [steps * step for steps in grid]
    parts = math.lcm(*(b - a for a, b in pairwise(points)))
    (per_payment, per_part), scale = to_integers(
        [Fraction(1, budget_scale * count_scale), proof.unit / parts]
    )
    total, anything = 0, CostRange(0, 0, None)
    for length in lengths:
        table = dual.get(length, (0,))
        costs = known.get(length[1:], anything) if length[0] == "distance" else anything
        if length in rows or costs != anything:
            own = points[: len(table)]
            total += max(
                paid * per_payment - _interpolate(table, own, cost, parts) * per_part
                for cost, paid in _payments(rows[length], costs, own)
            )
        else:
            total -= min(table) * parts * per_part
    return Fraction(total, scale)


def _payments(
    rows: list[tuple[int, int]], costs: CostRange, points: list[int]
) -> Iterator[tuple[int, int]]:
    """Each breakpoint, budget and end of the range that is within it, and the most paid there."""
    fixed, low, high = costs
    if fixed is None or low is None:
        yield points[-1], 0
        return
    ends = [low] if high is None else [low, high]
    able = 0
    # Going down, a buyer is counted before another point that equals her budget.
    for cost, count in sorted(chain(rows, ((t, 0) for t in chain(points, ends))), reverse=True):
        able += count
        if low <= cost and (high is None or cost <= high):
            yield cost, (cost - fixed) * able


def _interpolate(table: Sequence[int], points: list[int], cost: int, parts: int) -> int:
    """In so many parts of a unit."""
    after = bisect_right(points, cost)
    if after == len(points):
        return table[-1] * parts
    (start, end), (left, right) = points[after - 1 : after + 1], table[after - 1 : after + 1]
    return (left * (end - cost) + right * (cost - start)) * parts // (end - start)
