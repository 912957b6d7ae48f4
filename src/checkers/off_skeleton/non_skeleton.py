"""The non-skeleton subproblem: its rooted instances and the black and white colouring."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from ...model.certificate import RootedSolution
from ...model.instance import Buyer, Prices
from ..common.claims import LevelClaims, once_per_level
from ..common.graphs import grouped
from ..common.optima import Findings, Question, promise
from ..results.outcome import misstated
from ..structure.skeleton import non_skeleton_components
from .rooted import Rooted


@once_per_level
def _rooted_instances(level: LevelClaims) -> list[Rooted]:
    """One for each component, in the certificate's order if it lists them."""
    solution, buyers = level.claimed.non_skeleton_solution, level.instance.buyers
    rows_at = grouped(
        (end, row)
        for row in level.claimed.buyers
        for end in (buyers[row].source, buyers[row].target)
        if end not in level.skeleton_vertices
    )
    instances = []
    for edges in (
        [c.edges for c in solution.components] if solution else non_skeleton_components(level)
    ):
        graph = level.graph(edges)
        root = level.representative[graph.edges[0][0]]
        copies = tuple(
            Buyer(root, vertex, buyers[row].budget, buyers[row].count)
            for vertex in graph.neighbours
            for row in rows_at.get(vertex, ())
        )
        instances.append(Rooted(graph, root, copies, level.instance.names))
    return instances


def _listed(level: LevelClaims) -> Iterator[tuple[int, tuple[RootedSolution, Rooted]]]:
    components = level.non_skeleton_solution.components
    return enumerate(zip(components, _rooted_instances(level), strict=True))


def non_skeleton_ceiling(level: LevelClaims) -> Fraction:
    """NSKOPT_j is at most this: no component earns more than in its rooted instance."""
    if level.is_last:
        return Fraction(0)
    return min(level.non_skeleton_optimum.upper, _rooted_total(level))


@once_per_level
def _rooted_total(level: LevelClaims) -> Fraction:
    return sum((rooted.optimum for rooted in _rooted_instances(level)), Fraction(0))


def check_rooted_optimum(level: LevelClaims) -> Findings:
    """Each component's prices are optimal for its rooted instance, and earn what is claimed."""
    for number, (listed, rooted) in _listed(level):
        earned = rooted.revenue(rooted.graph.depths(listed.prices, rooted.root))
        yield from misstated("a component's revenue", listed.revenue, earned, component=number)
        yield from rooted.check_optimal(listed.prices, component=number)


def check_rooted_depths(level: LevelClaims) -> Findings:
    """In each component, every vertex's depth is 0 or a budget."""
    for number, (listed, rooted) in _listed(level):
        yield from rooted.check_depths(listed.prices, component=number)


def _prices(level: LevelClaims, components: Iterable[RootedSolution]) -> Prices:
    prices = [Fraction(0)] * len(level.instance.edges)
    for component in components:
        for edge, price in zip(component.edges, component.prices, strict=True):
            prices[edge] = price
    return tuple(prices)


@once_per_level
def coloured_prices(level: LevelClaims) -> Prices:
    """The rooted prices in the black fragments, and 0 elsewhere."""
    solution, part_of = level.non_skeleton_solution, level.following.fragment_of
    black = set(solution.black)
    return _prices(level, (c for c in solution.components if part_of[c.edges[0]] in black))


@once_per_level
def coloured_revenue(level: LevelClaims) -> Fraction:
    return level.market.revenue(coloured_prices(level))


def check_non_skeleton_revenue(level: LevelClaims) -> Findings:
    """The chosen colouring earns what is claimed from the level's buyers."""
    claimed = level.non_skeleton_solution.revenue
    yield from misstated("the non-skeleton revenue", claimed, coloured_revenue(level))


def check_colouring_expectation(level: LevelClaims) -> Findings:
    """Over all colourings, the rooted prices earn at least NSKOPT_j / 4 on average."""
    yield _quarter(level, "the expected revenue of a random colouring", colouring_mean(level))


def colouring_mean(level: LevelClaims) -> Fraction:
    """What the rooted prices earn from the level's buyers, on average over all colourings.

    A buyer's two ends lie in different fragments of the next level, so each of the four ways to
    colour those two has probability 1/4.
    """
    market = level.market
    bill = market.bill(_prices(level, level.non_skeleton_solution.components))
    depth = dict.fromkeys(level.skeleton_vertices, 0)
    for _, (listed, rooted) in _listed(level):
        depth |= rooted.graph.distances([bill.weights[edge] for edge in listed.edges], rooted.root)
    total = 0
    for buyer, budget, count in zip(
        market.instance.buyers, bill.budgets, market.counts, strict=True
    ):
        first, second = depth[buyer.source], depth[buyer.target]
        total += count * sum(cost for cost in (first, second, first + second) if cost <= budget)
    return Fraction(total, 4 * bill.scale * market.count_scale)


def check_non_skeleton_share(level: LevelClaims) -> Findings:
    """The chosen colouring, or failing that the final prices, earn at least NSKOPT_j / 4."""
    if level.claimed.non_skeleton_solution:
        yield _quarter(level, "the non-skeleton revenue", coloured_revenue(level))
    else:
        yield _quarter(level, "the revenue", level.stand_in(), absent="non_skeleton_solution")


def _quarter(
    level: LevelClaims, subject: str, earned: Fraction, absent: str | None = None
) -> Question:
    best = level.non_skeleton_optimum
    return promise(subject, earned, 4, best, lambda: non_skeleton_ceiling(level), absent)
