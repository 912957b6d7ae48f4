"""Step 9: price the skeleton edges, for 1/2048 of SKOPT_j."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, lru_cache
from random import Random
from typing import Literal

from ..model.certificate import (
    Argument,
    FragmentStrategy,
    OuterInterval,
    RoundingWitness,
    SegmentPricing,
    SkeletonSolution,
)
from .approximate_revenue import approximate_revenue
from .decomposition import Decomposition
from .distances import Routes
from .grids import skeleton_buyers
from .options import segment_options
from .pair_bound import pair_bound
from .rounding import cheapest_crossing, halve_prices, round_prices
from .search_certified import certified_search
from .search_exhaustive import exhaustive_search
from .search_full import full_search
from .segments import Segment
from .single_fragment import price_fragment
from .single_price import best_single_price
from .skeleton import Skeleton
from .strategies import (
    Lengths,
    Score,
    SkeletonProblem,
    Strategy,
    Tick,
    arc_length,
    skeleton_problem,
)

Search = Literal["certified", "exhaustive", "full"]

SKELETON_SHARE = Fraction(1, 2048)
EFFORTS = (1, 16)


def solve_skeleton(
    routes: Routes,
    level: Decomposition,
    skeleton: Skeleton,
    segments: Sequence[Segment],
    search: Search,
    seed: int,
    tick: Tick,
) -> SkeletonSolution | None:
    """Prices that earn at least SKOPT_j / 2048; None if no buyer of the level needs the skeleton.

    The bounded search is accepted if it earns that share of a bound on SKOPT_j. Otherwise it is
    widened, and in the end made exhaustive. The other two searches find a best combination, which
    earns SKOPT_j / 258. See proofs_notes/search.md.
    """
    instance = routes.tree.instance
    rows = skeleton_buyers(instance, level, skeleton)
    if not rows:
        return None
    problem = skeleton_problem(instance, level, skeleton, segments, rows)
    score = scorer(problem, tick)

    flat = best_single_price(routes, set(skeleton.edges), rows)
    rounded = round_prices(flat, segments, problem.grids)
    witness = RoundingWitness(flat, rounded, halve_prices(rounded, segments, problem.grids))
    if search == "full":
        return implement(routes, problem, full_search(problem, score, tick), witness, "exhaustive")

    buyers = [instance.buyers[row] for row in rows]
    proportional = {
        number: problem.whole(sum((rounded[e] for e in cheapest_crossing(s, rounded)), Fraction(0)))
        for number, s in enumerate(segments)
    }
    for effort in EFFORTS:
        lengths = certified_search(problem, score, proportional, effort, Random(seed))
        if search == "exhaustive":
            break
        solution = implement(routes, problem, lengths, witness, "budget-bound")
        if solution.revenue >= SKELETON_SHARE * sum(buyer.budget * buyer.count for buyer in buyers):
            return solution
        if solution.revenue >= SKELETON_SHARE * pair_bound(skeleton, buyers):
            return replace(solution, argument="pair-bound")
    lengths = exhaustive_search(problem, score, lengths, tick=tick)
    return implement(routes, problem, lengths, witness, "exhaustive")


def scorer(problem: SkeletonProblem, tick: Tick = lambda: None) -> Score:
    """The paper's score, remembered for the strategies seen most recently."""

    @lru_cache(maxsize=500_000)
    def score(fragment: int, strategy: Strategy) -> int:
        tick()
        skeleton = problem.fragments[fragment]
        return price_fragment(skeleton, strategy).score if skeleton.flows else 0

    return score


def implement(
    routes: Routes,
    problem: SkeletonProblem,
    lengths: Lengths,
    witness: RoundingWitness,
    argument: Argument,
) -> SkeletonSolution:
    """The prices of the combination that `lengths` define, with the record of how they arose."""
    instance = routes.tree.instance
    names = instance.names
    exact = cache(lambda amount: Fraction(amount, problem.scale))
    perimeters = {cycle: problem.perimeter(cycle, lengths) for cycle in range(len(problem.cycles))}
    prices: dict[int, int] = {}
    pricings, strategies = {}, []
    for number, fragment in enumerate(problem.fragments):
        strategy = problem.strategy(number, lengths, perimeters)
        pricing = price_fragment(fragment, strategy)
        for place, segment in fragment.segments.items():
            length, ends = lengths[place], (names[segment.left], names[segment.right])
            if len(segment.edges) == 1:
                prices[segment.edges[0]] = length
                pricings[place] = SegmentPricing(ends, exact(length), (), None)
                continue
            options = pricing.options.get(place) or segment_options(segment, length, ())
            choice = pricing.choices.get(place, 0)
            prices.update(options[choice])
            listed = tuple(tuple(exact(option[e]) for e in segment.edges) for option in options)
            pricings[place] = SegmentPricing(ends, exact(length), listed, choice)

        intervals = []
        for outer in fragment.outer_extensions:
            lower, upper = problem.interval(
                perimeters[outer.cycle] - arc_length(outer.arc, lengths)
            )
            u, v = outer.arc.ends
            intervals.append(OuterInterval((names[u], names[v]), exact(lower), exact(upper)))
        score = problem.money(approximate_revenue(fragment, strategy, prices))
        strategies.append(FragmentStrategy(fragment.buyers, tuple(intervals), score))

    vector = tuple(exact(prices.get(edge, 0)) for edge in range(len(instance.edges)))
    rows = [row for fragment in problem.fragments for row in fragment.buyers]
    return SkeletonSolution(
        vector,
        routes.revenue(vector, rows),
        tuple(pricings[place] for place in range(len(problem.segments))),
        tuple(strategies),
        argument,
        witness,
        share_only=argument == "exhaustive",
    )
