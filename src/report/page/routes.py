"""What route.js needs to find the path that the evaluation gave each buyer."""

from bisect import bisect_right
from fractions import Fraction
from operator import add

from ...reference.blocks import Block
from ..facts import Facts


def routes(facts: Facts) -> dict[str, object]:
    """On a cactus its blocks, of linear size. Elsewhere each source's tree of paths, as edges."""
    if cactus := facts.router.cactus:
        tree, vertices = cactus.tree, range(len(facts.instance.labels))
        return {
            "blocks": [_block(facts, block) for block in tree.blocks],
            "heights": [tree.height.get(vertex) for vertex in vertices],
            "seats": [tree.main_block.get(vertex) for vertex in vertices],
        }
    routing = facts.router.bills(facts.evaluation.prices).routing
    trees: dict[int, set[int]] = {}
    for row, buyer in enumerate(facts.instance.buyers):
        trees.setdefault(buyer.source, set()).update(
            routing.path(row) if routing.costs[row] else ()
        )
    return {"trees": {source: sorted(edges) for source, edges in trees.items()}}


def _block(facts: Facts, block: Block) -> dict[str, object]:
    """`reach[i]` is the last place to which a buyer goes from place i by the edges between.

    As in `evaluate`, she takes the cheaper way round, then the one that pays the seller more, then
    the one with fewer edges, then this one.
    """
    reach = [1]
    if block.is_cycle:
        ways = [(Fraction(0), Fraction(0), 0)]
        for edge in block.edges:
            (cost, borne, hops), fixed = ways[-1], facts.instance.terms_of(edge).fixed_cost
            ways.append((cost + facts.evaluation.prices[edge] + fixed, borne + fixed, hops + 1))
        doubled = [tuple(2 * part for part in way) for way in ways]
        reach = [bisect_right(doubled, tuple(map(add, way, ways[-1]))) - 1 for way in doubled]
    return {"top": block.top, "edges": block.edges, "reach": reach}
