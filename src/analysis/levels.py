"""One level of a run: its optima, what its two solutions earn, and its lemmas' shares."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

from ..checkers.common.claims import LevelClaims
from ..checkers.off_skeleton.non_skeleton import coloured_prices, non_skeleton_ceiling
from ..checkers.on_skeleton.approximate import true_scores
from ..checkers.on_skeleton.options import fragment_optima
from ..checkers.theorem import level_divisor, skeleton_divisor
from ..model.instance import Prices
from ..model.problem import Optimiser
from .constructions import constructions
from .figures import LemmaShare, LevelFigures, OptimumRange, Source, Subproblem, SubproblemFigures
from .lemmas import PROMISES, RATIOS
from .optima import added, narrowed


def level_figures(level: LevelClaims, optimiser: Optimiser) -> LevelFigures:
    """The level must list its segments, and no checker may have refuted it."""
    subproblems: dict[Subproblem, SubproblemFigures] = {
        "skeleton": _skeleton(level, optimiser),
        "non-skeleton": _non_skeleton(level, optimiser),
    }
    parts = [subproblem.optimum for subproblem in subproblems.values()]
    both, better = added(parts), max(parts, key=lambda part: part.lower)
    bounds: dict[Source, Fraction] = {"pair-bound": level.optimum.upper, both.source: both.upper}
    optimum = narrowed(level.optimum, optimiser, bounds, better.lower, better.prices)

    winner = _winner(subproblems, level.run.revenue)
    shares = [lemma_share("subproblem-split", both, optimum)]
    if (outside := subproblems["non-skeleton"]).prices is not None:
        shares.append(lemma_share("non-skeleton-share", outside.revenue, outside.optimum))
    if (inside := subproblems["skeleton"]).prices is not None:
        shares += _skeleton_shares(level, inside, optimiser)
    if all(each.prices is not None or not each.optimum.upper for each in subproblems.values()):
        earned = max(subproblem.revenue for subproblem in subproblems.values())
        shares.append(lemma_share("level-share", earned, optimum, level_divisor(level)))
    count = sum((buyer.count for buyer in level.market.instance.buyers), Fraction(0))
    return LevelFigures(
        level.number, level.claimed.buyers, count, optimum, subproblems, winner, tuple(shares)
    )


def lemma_share(
    lemma: str, part: Fraction | OptimumRange, whole: Fraction | OptimumRange, divisor: int = 0
) -> LemmaShare:
    """`divisor` is for a lemma whose promise depends on the run."""
    first, second = (
        a if isinstance(a, OptimumRange) else OptimumRange.of(a) for a in (part, whole)
    )
    promised = Fraction(1, divisor) if divisor else PROMISES[lemma]
    return LemmaShare(lemma, RATIOS[lemma], first, second, promised)


def _skeleton(level: LevelClaims, optimiser: Optimiser) -> SubproblemFigures:
    solution, best = level.claimed.skeleton_solution, level.skeleton_optimum
    prices = solution.prices if solution else None
    own, total = _revenues(level, prices)
    optimum = narrowed(best, optimiser, {"pair-bound": best.upper}, own, prices)
    return SubproblemFigures(optimum, prices, own, total)


def _non_skeleton(level: LevelClaims, optimiser: Optimiser) -> SubproblemFigures:
    best = level.non_skeleton_optimum
    prices = coloured_prices(level) if level.claimed.non_skeleton_solution else None
    own, total = _revenues(level, prices)
    bounds: dict[Source, Fraction] = {
        "pair-bound": best.upper,
        "rooted-optima": non_skeleton_ceiling(level),
    }
    return SubproblemFigures(narrowed(best, optimiser, bounds, own, prices), prices, own, total)


def _revenues(level: LevelClaims, prices: Prices | None) -> tuple[Fraction, Fraction]:
    if prices is None:
        return Fraction(0), Fraction(0)
    return level.market.revenue(prices), level.run.market.revenue(prices)


def _winner(
    subproblems: Mapping[Subproblem, SubproblemFigures], final_revenue: Fraction
) -> Subproblem | None:
    """A run may keep either of two equal solutions, but none that beats its final prices."""

    def merit(name: Subproblem) -> tuple[Fraction, bool, Fraction]:
        total = subproblems[name].total_revenue
        return subproblems[name].revenue, total <= final_revenue, total

    winner = max(subproblems, key=merit)
    return winner if subproblems[winner].revenue else None


def _skeleton_shares(
    level: LevelClaims, solved: SubproblemFigures, optimiser: Optimiser
) -> Iterator[LemmaShare]:
    """Rounding holds for any prices that earn the anchor, as the best single price does."""
    optimum, scores = solved.optimum, true_scores(level)
    assert optimum.prices is not None, "a skeleton buyer pays the best single price"
    made = constructions(level, optimum.prices)
    rounding = lemma_share("rounding", made.rounded_revenue, optimum.lower)
    if optimum.is_exact:
        yield replace(rounding, whole=optimum)
    else:
        yield replace(rounding, ratio="rounded revenue / best known revenue")
    yield lemma_share("approximate-revenue", made.halved_score, made.rounded_revenue)

    of_fragments = [
        lemma_share(
            "fragment-share",
            score,
            narrowed(best, optimiser, {"segment-optima": best.upper}, score),
        )
        for outlook, best in fragment_optima(level)
        for score in [scores[outlook.fragment.fragment]]
    ]
    yield min(of_fragments, key=_least_first)
    yield lemma_share("overpricing", solved.revenue, sum(scores.values(), Fraction(0)))
    yield lemma_share("skeleton-share", solved.revenue, optimum, skeleton_divisor(level))


def _least_first(share: LemmaShare) -> tuple[bool, Fraction]:
    return share.standing == "nothing-to-earn", share.achieved or Fraction(0)
