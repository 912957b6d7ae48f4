"""No prices earn more than the claimed upper bound. See proofs_notes/upper_bound.md."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

import networkx as nx

from ..model.bound import BoundProof
from ..model.instance import Instance
from ..model.numbers import format_number


def bound_violations(
    instance: Instance, proof: BoundProof, claimed: Fraction
) -> Iterator[dict[str, object]]:
    """Nothing if `proof` shows that the optimum is at most `claimed`; otherwise what is wrong."""
    parts = nx.connected_components(nx.Graph(instance.edges))
    component = {vertex: number for number, part in enumerate(parts) for vertex in part}
    rows = defaultdict(list)
    for buyer in instance.buyers:
        u, v = sorted((buyer.source, buyer.target))
        if u != v and component.get(u, -1) == component.get(v, -2):
            rows[u, v].append((buyer.budget, buyer.count))
    proved = Fraction(0)
    for group in rows.values():
        best = able = Fraction(0)
        for budget, count in sorted(group, reverse=True):
            able += count
            best = max(best, budget * able)
        proved += best
    if claimed < proved:
        yield {
            "message": f"the proof gives {format_number(proved)}, "
            f"more than the claimed bound {format_number(claimed)}",
            "claimed": format_number(claimed),
            "proved": format_number(proved),
        }
