"""The last steps of the proof: each level's share, the best of all levels, and the theorem."""

from fractions import Fraction

from ..model.instance import Prices
from .common.claims import Claims, LevelClaims
from .common.findings import Undecided, violation
from .common.optima import Findings, promise
from .off_skeleton.non_skeleton import coloured_prices, coloured_revenue, non_skeleton_ceiling
from .on_skeleton.strategies import skeleton_revenue


def check_skeleton_share(level: LevelClaims) -> Findings:
    """The skeleton prices, or failing those the final prices, earn at least SKOPT_j / 2048."""
    if level.claimed.skeleton_solution:
        yield promise("the skeleton revenue", skeleton_revenue(level), 2048, level.skeleton_optimum)
    else:
        yield promise("the revenue", level.run.revenue, 2048, level.skeleton_optimum)


def _ceiling(level: LevelClaims) -> Fraction:
    return min(level.optimum.upper, level.skeleton_optimum.upper + non_skeleton_ceiling(level))


def check_level_share(level: LevelClaims) -> Findings:
    """The better of a level's solutions, or else the final prices, earn at least OPT_j / 2052."""
    earned = [Fraction(0)]
    if not level.is_last:
        given = level.claimed.non_skeleton_solution
        earned.append(coloured_revenue(level) if given else level.run.revenue)
    if level.skeleton_buyers:
        earned.append(
            skeleton_revenue(level) if level.claimed.skeleton_solution else level.run.revenue
        )
    yield promise("the level's revenue", max(earned), 2052, level.optimum, lambda: _ceiling(level))


def check_best_level(level: LevelClaims) -> Findings:
    """The final prices earn at least what the level's better solution earns from all buyers.

    Better means for the level's own buyers. Of two equal solutions, either may be kept.
    """
    claimed, run = level.claimed, level.run
    solutions: list[tuple[Fraction, str, Prices]] = []
    if claimed.non_skeleton_solution:
        solutions.append((coloured_revenue(level), "non_skeleton_solution", coloured_prices(level)))
    elif not level.is_last:
        yield Undecided('the certificate gives no "non_skeleton_solution"')
    if claimed.skeleton_solution:
        solutions.append(
            (skeleton_revenue(level), "skeleton_solution", level.skeleton_solution.prices)
        )
    elif level.skeleton_buyers:
        yield Undecided('the certificate gives no "skeleton_solution"')
    if not solutions:
        return
    better = max(own for own, _, _ in solutions)
    earned, field = min(
        (run.market.revenue(prices), field) for own, field, prices in solutions if own == better
    )
    if earned > run.revenue:
        message = "a level's prices earn more than the final prices"
        yield violation(message, field=field, earned=earned, revenue=run.revenue)


def check_theorem(run: Claims) -> Findings:
    """With L levels, the revenue is at least OPT / (2052 L)."""

    def ceiling() -> Fraction:
        return sum(map(_ceiling, run.levels), Fraction(0))

    yield promise("the revenue", run.revenue, 2052 * len(run.levels), run.optimum, ceiling)
