"""No prices earn more than the claimed upper bound. See proofs_notes/upper_bound.md."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain
from operator import add

from ...model.bound import MAX_CHARGE, MAX_KNOTS, BoundProof, Relation
from ...model.errors import quote
from ...model.instance import Instance
from ...model.numbers import format_number, to_integers
from .upper_bound_relations import FalseRelation, Length, Network
from .upper_bound_spans import Span, spans


def bound_violations(
    instance: Instance, proof: BoundProof, claimed: Fraction
) -> Iterator[dict[str, object]]:
    """Nothing if `proof` shows that the optimum is at most `claimed`; otherwise the first fault.

    Works on any graph, in exact arithmetic. The time is near-linear in the instance, plus the
    number of relations times the square of a table's length.
    """
    if proof.step <= 0 or proof.unit <= 0:
        yield {"message": "the proof's step and unit must be positive"}
        return
    network = Network(instance)
    numbers = {name: vertex for vertex, name in enumerate(instance.names)}
    owed: dict[Length, Sequence[int]] = {}
    for index, relation in enumerate(proof.relations):
        try:
            _check_tables(relation, knots=len(proof.relations[0].x))
            lengths = network.lengths(relation.kind, _vertices(relation, numbers))
        except FalseRelation as fault:
            yield {
                "message": f"relation {index} of the bound's proof is false: {fault}",
                "relation": index,
                "vertices": list(relation.vertices[:3]),
            }
            return
        for length, table in zip(lengths, (relation.x, relation.y, relation.z), strict=True):
            owed[length] = tuple(map(add, owed[length], table)) if length in owed else table

    collected = proof.unit * _collected(proof.relations)
    proved = collected + _kept(instance, network, proof, owed, with_spans=False)
    # Spans only lower the sum, and cost a search from each vertex.
    if claimed < proved and instance.terms:
        proved = collected + _kept(instance, network, proof, owed, with_spans=True)
    if claimed < proved:
        yield {
            "message": f"the proof gives {format_number(proved)}, "
            f"more than the claimed bound {format_number(claimed)}",
            "claimed": format_number(claimed),
            "proved": format_number(proved),
        }


def _check_tables(relation: Relation, knots: int) -> None:
    tables = relation.x, relation.y, relation.z
    if not 1 <= knots <= MAX_KNOTS or any(len(table) != knots for table in tables):
        raise FalseRelation(f"all tables must have the same length, from 1 to {MAX_KNOTS}")
    entries = [*chain(*tables)]
    if set(map(type, entries)) != {int} or max(map(abs, entries)) > MAX_CHARGE:
        raise FalseRelation(f"entries must be whole numbers within ±{MAX_CHARGE:,}")


def _vertices(relation: Relation, numbers: dict[str, int]) -> list[int]:
    for name in relation.vertices:
        if name not in numbers:
            raise FalseRelation(f"the network has no vertex {quote(name)}")
    return [numbers[name] for name in relation.vertices]


def _collected(relations: Sequence[Relation]) -> int:
    """The largest total of each relation's three charges, in units, summed over the relations.

    It is reached at knots. `MAX_CHARGE` keeps 64-bit integers from overflowing.
    """
    if not relations:
        return 0
    import numpy as np

    total, knots = 0, len(relations[0].x)
    i, j = np.indices((knots, knots))
    batch = 1 + 2**18 // knots**2
    for kind in {relation.kind for relation in relations}:
        z_knot = np.minimum(i, j) if kind == "cycle" else np.minimum(i + j, knots - 1)
        tables = [(r.x, r.y, r.z) for r in relations if r.kind == kind]
        for start in range(0, len(tables), batch):
            x, y, z = np.array(tables[start : start + batch], np.int64).swapaxes(0, 1)
            if kind == "detour":
                z = np.maximum.accumulate(z, axis=1)
            totals = x[:, :, None] + y[:, None, :] + z[:, z_knot]
            total += sum(totals.max(axis=(1, 2)).tolist())
    return total


def _kept(
    instance: Instance,
    network: Network,
    proof: BoundProof,
    owed: dict[Length, Sequence[int]],
    with_spans: bool,
) -> Fraction:
    """The most that each length's buyers can pay, less its charges, summed over the lengths."""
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
    lengths = owed.keys() | rows.keys()
    pairs = ((u, v) for sort, u, v in lengths if sort == "distance")
    known = spans(instance, pairs, budget_scale) if with_spans else {}

    # What a scaled payment is worth, and a unit of charge times the step, over one denominator.
    (per_payment, per_charge), scale = to_integers(
        [Fraction(1, budget_scale * count_scale), proof.unit / step]
    )
    total, anything = 0, Span()
    for length in lengths:
        table = owed.get(length, (0,))
        span = known.get(length[1:], anything) if length[0] == "distance" else anything
        if length in rows or span is not anything:
            candidates = _candidates(rows[length], span, table, step)
            total += max(paid * per_payment - charge * per_charge for paid, charge in candidates)
        else:
            total -= min(table) * step * per_charge
    return Fraction(total, scale)


def _candidates(
    rows: list[tuple[int, int]], span: Span, table: Sequence[int], step: int
) -> Iterator[tuple[int, int]]:
    """The payments, and the charge times `step`, at each knot, budget and end of the span."""
    fixed, low, high = span
    if fixed is None or low is None:
        yield 0, table[-1] * step
        return
    # Going down, a buyer is counted before the other point that equals her budget.
    points = [low, high or 0, *range(0, len(table) * step, step)]
    able = 0
    for cost, count in sorted(chain(rows, ((point, 0) for point in points)), reverse=True):
        able += count
        if low <= cost and (high is None or cost <= high):
            knot, past = divmod(cost, step)
            if knot + 1 < len(table):
                yield (cost - fixed) * able, table[knot] * (step - past) + table[knot + 1] * past
            else:
                yield (cost - fixed) * able, table[-1] * step
