"""Step 5: price the non-skeleton edges, for a quarter of NSKOPT_j."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from random import Random

from ..model.certificate import NonSkeletonSolution, RootedSolution
from ..model.instance import Instance, Prices
from ..model.numbers import to_integers
from .blocks import block_tree, vertices_of
from .decomposition import Decomposition
from .derandomise import Term, choose, total
from .distances import depths
from .rooted import Demand, solve_rooted
from .skeleton import Skeleton

WHITE, BLACK = 0, 1


def solve_non_skeleton(
    instance: Instance, level: Decomposition, skeleton: Skeleton, rng: Random | None = None
) -> NonSkeletonSolution:
    """Solve each component's rooted instance, then keep the prices in the black fragments only.

    With `rng` the colours are random, and the quarter holds in expectation.
    See proofs_notes/colouring.md.
    """
    buyers = [instance.buyers[row] for row in level.buyers]
    budgets, scale = to_integers(buyer.budget for buyer in buyers)
    counts, count_scale = to_integers(buyer.count for buyer in buyers)
    demands_at: dict[int, list[Demand]] = {}
    for buyer, budget, count in zip(buyers, budgets, counts, strict=True):
        for end in (buyer.source, buyer.target):
            demands_at.setdefault(end, []).append(Demand(end, budget, count))

    solutions = []
    sections: dict[int, tuple[int, int]] = {}
    for component in skeleton.components:
        root = component.representative
        tree = block_tree(instance, root, component.edges)
        below = vertices_of(instance, component.edges) - {root}
        optimum = solve_rooted(tree, (d for vertex in below for d in demands_at.get(vertex, ())))
        fragment = level.next_fragment_of[component.edges[0]]
        depth = depths(tree, optimum.prices)
        sections.update((vertex, (fragment, depth[vertex])) for vertex in below)
        prices = tuple(Fraction(optimum.prices[edge], scale) for edge in component.edges)
        revenue = Fraction(optimum.revenue, scale * count_scale)
        solutions.append(RootedSolution(component.edges, instance.names[root], prices, revenue))

    trips = [
        (
            sections.get(buyer.source, (None, 0)),
            sections.get(buyer.target, (None, 0)),
            budget,
            count,
        )
        for buyer, budget, count in zip(buyers, budgets, counts, strict=True)
    ]
    black, earned = list[int](), 0
    for terms in _colouring_terms(level, trips).values():
        colours = choose(terms, 2, rng)
        black += (fragment for fragment, colour in colours.items() if colour == BLACK)
        earned += total(terms, colours)
    return NonSkeletonSolution(
        tuple(solutions), tuple(sorted(black)), Fraction(earned, scale * count_scale)
    )


def non_skeleton_prices(
    instance: Instance, level: Decomposition, solution: NonSkeletonSolution
) -> Prices:
    """The price of every edge in the network under `solution`."""
    prices, black = [Fraction(0)] * len(instance.edges), set(solution.black)
    for component in solution.components:
        if level.next_fragment_of[component.edges[0]] in black:
            for edge, price in zip(component.edges, component.prices, strict=True):
                prices[edge] = price
    return tuple(prices)


_Section = tuple[int | None, int]
"""A non-skeleton section: its fragment in D_{j+1} (None if it is empty), and its cost if black."""


def _colouring_terms(
    level: Decomposition, trips: Sequence[tuple[_Section, _Section, int, int]]
) -> Mapping[int, list[Term]]:
    """For each fragment of D_j, its revenue as a function of its parts' colours."""
    tables: dict[tuple[int | None, int | None], list[list[int]]] = {}
    for (first, first_cost), (second, second_cost), budget, count in trips:
        xs = (WHITE,) if first is None else (WHITE, BLACK)
        ys = (WHITE,) if second is None else (WHITE, BLACK)
        table = tables.setdefault((first, second), [[0] * len(ys) for _ in xs])
        for x in xs:
            for y in ys:
                if (cost := x * first_cost + y * second_cost) <= budget:
                    table[x][y] += cost * count

    terms: dict[int, list[Term]] = {}
    for (first, second), table in tables.items():
        if (part := second if first is None else first) is not None:
            parent = level.fragment_of[level.next_fragments[part][0]]
            terms.setdefault(parent, []).append(Term(first, second, table))
    return terms
