"""The leaves cover every node, and the dual weights of each prove the bound there."""

from collections.abc import Collection, Iterator
from fractions import Fraction

from ....model import cases
from ....model.cases import CaseProof, Leaf
from ....model.instance import Instance
from ....model.numbers import format_number
from .listing import FalseProof
from .nodes import Branching, Node, Range, Route
from .scaled import Scaled, priced_edges

_PROOF = "the branch-and-bound proof"


def tree_violations(instance: Instance, proof: CaseProof) -> Iterator[dict[str, object]]:
    """Nothing if `proof` shows that no prices earn over `proof.bound`; otherwise the first fault.

    Works on any network, in whole numbers. Each leaf takes one pass over the pairs and subpaths.
    """
    try:
        _check_size(instance, proof)
        scaled = Scaled(instance, proof)
    except FalseProof as fault:
        yield {"message": f"{_PROOF} is false: {fault}"}
        return
    branching = Branching(scaled, proof)
    waiting = [branching.root()]
    for number, leaf in enumerate(proof.leaves):
        try:
            if not waiting:
                raise FalseProof("no node is left for it")
            for split in leaf.splits:
                waiting += reversed(branching.children(waiting.pop(), split))
                if len(waiting) > cases.MAX_DEPTH:
                    raise FalseProof(f"over {cases.MAX_DEPTH:,} nodes are waiting")
            if known := branching.known(node := waiting.pop()):
                _check_weights(scaled, leaf)
                _check_total(scaled, leaf, _total(scaled, leaf, node, *known), proof.bound)
        except FalseProof as fault:
            yield {"message": f"leaf {number} of {_PROOF} is false: {fault}", "leaf": number}
            return
    if waiting:
        yield {"message": f"{_PROOF} ends with {len(waiting):,} of its nodes left open"}


def _check_size(instance: Instance, proof: CaseProof) -> None:
    edges = "tolls" if proof.tolls_only else "edges"
    for name, size, limit in (
        (edges, len(priced_edges(instance, proof)), cases.MAX_EDGES),
        ("pairs", len(proof.trips), cases.MAX_PAIRS),
        ("paths", sum(len(leg.paths) for leg in proof.legs), cases.MAX_PATHS),
        ("leaves", len(proof.leaves), cases.MAX_LEAVES),
    ):
        if size > limit:
            raise FalseProof(f"it may cover {limit:,} {name}, not {size:,}")
    if proof.step is not None and proof.step <= 0:
        raise FalseProof("its step must be positive")


def _check_weights(scaled: Scaled, leaf: Leaf) -> None:
    parts = scaled.subpaths
    if len(leaf.trips) != len(scaled.pairs):
        raise FalseProof("it needs one weight for each pair")
    if any(not (0 <= n < len(parts) and 0 <= path < len(parts[n])) for n, path, _ in leaf.paths):
        raise FalseProof("it names a path that is not listed")
    unsigned = [leaf.denominator, *(weight for _, _, weight in leaf.paths)]
    if min(unsigned) < 0:
        raise FalseProof("only the weights of pairs may be negative")
    if any(type(n) is not int or abs(n) > cases.MAX_WEIGHT for n in (*unsigned, *leaf.trips)):
        raise FalseProof("one of its numbers is too large, or is not whole")


def _check_total(scaled: Scaled, leaf: Leaf, total: int, bound: Fraction) -> None:
    if not leaf.denominator:
        if total >= 0:
            raise FalseProof("its weights do not show that the node is infeasible")
    elif (most := total * scaled.unit / (scaled.one_buyer * leaf.denominator)) > bound:
        raise FalseProof(
            f"it gives {format_number(most)}, more than the bound {format_number(bound)}"
        )


def _total(scaled: Scaled, leaf: Leaf, node: Node, routes: list[Route], ranges: list[Range]) -> int:
    """The Lagrangian bound on the node's revenue, times the denominator."""
    return _weighted_costs(scaled, leaf, node, routes) * scaled.one_buyer + sum(
        _surplus(rows, costs, weight * scaled.one_buyer, leaf.denominator)
        for rows, costs, weight in zip(scaled.rows, ranges, leaf.trips, strict=True)
    )


def _surplus(rows: list[tuple[int, int]], costs: Range, weight: int, denominator: int) -> int:
    """The most that a pair's revenue can exceed its weight times its cost."""
    above, least, most, fixed = costs
    sold, candidates = 0, []
    for budget, count in rows:
        if budget <= above or budget < least:
            break
        if budget < most:
            candidates.append(sold * (most - fixed) - weight * most)
            most = budget
        sold += count * denominator
    return max(*candidates, *(sold * (cost - fixed) - weight * cost for cost in (most, least)))


def _weighted_costs(scaled: Scaled, leaf: Leaf, node: Node, routes: list[Route]) -> int:
    """The most that the costs of the pairs, times their weights, can add up to."""
    flows = [0] * len(scaled.subpaths)
    sent: list[tuple[int, Collection[int], int]] = []
    for parts, weight in zip(scaled.pairs, leaf.trips, strict=True):
        for part in parts:
            flows[part] += weight
    for part, place, weight in leaf.paths:
        path = scaled.subpaths[part][place]
        flows[part] -= weight
        sent.append((weight, scaled.paths[path], scaled.fixed[path]))
    for flow, route in zip(flows, routes, strict=True):
        if flow > 0:
            sent.append((flow, scaled.paths[route.open[0]], scaled.fixed[route.open[0]]))
        elif flow:
            sent.append((flow, route.shared, route.rest))

    total, loads = 0, dict.fromkeys(node.low, 0)
    for flow, edges, constant in sent:
        total += flow * constant
        for edge in edges:
            loads[edge] += flow
    return total + sum(max(load * node.low[e], load * node.high[e]) for e, load in loads.items())
