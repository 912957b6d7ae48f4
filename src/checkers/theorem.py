"""The last steps of the proof: each level's share, the best of all levels, and the theorem."""

from collections.abc import Iterable
from fractions import Fraction
from functools import partial

from ..model.instance import Prices
from .common.claims import Claims, LevelClaims
from .common.findings import AbsentError, Undecided, violation
from .common.optima import Findings, promise
from .off_skeleton.non_skeleton import coloured_prices, coloured_revenue, non_skeleton_ceiling
from .on_skeleton.argument import BEST_DIVISOR, DIVISOR
from .on_skeleton.strategies import skeleton_revenue

_COLOURING = 4
"""The colouring earns NSKOPT_j divided by this, and the two subproblems' divisors add up."""


def skeleton_divisor(level: LevelClaims) -> int:
    """A best combination earns SKOPT_j / 258, and any other that is accepted SKOPT_j / 2048."""
    if solution := level.claimed.skeleton_solution:
        return BEST_DIVISOR if solution.argument == "exhaustive" else DIVISOR
    return DIVISOR if level.skeleton_buyers else BEST_DIVISOR


def level_divisor(level: LevelClaims) -> int:
    """262 or 2052."""
    return skeleton_divisor(level) + _COLOURING


def run_divisor(run: Claims) -> int:
    """The theorem's constant for this run: that of its weakest level."""
    return max(map(skeleton_divisor, run.levels), default=BEST_DIVISOR) + _COLOURING


def _absent(levels: Iterable[LevelClaims]) -> str | None:
    """A solution that the final prices stand in for. It stops the checker where they cannot."""
    found = None
    for level in levels:
        for key, is_due, solution in (
            ("skeleton_solution", level.skeleton_buyers, level.claimed.skeleton_solution),
            ("non_skeleton_solution", not level.is_last, level.claimed.non_skeleton_solution),
        ):
            if is_due and not solution:
                level.stand_in()
                found = key
    return found


def check_skeleton_share(level: LevelClaims) -> Findings:
    """The skeleton prices, or failing those the final prices, earn their share of SKOPT_j."""
    divisor, best = skeleton_divisor(level), level.skeleton_optimum
    if level.claimed.skeleton_solution:
        yield promise("the skeleton revenue", skeleton_revenue(level), divisor, best)
    else:
        yield promise("the revenue", level.stand_in(), divisor, best, absent="skeleton_solution")


def _ceiling(level: LevelClaims) -> Fraction:
    return min(level.optimum.upper, level.skeleton_optimum.upper + non_skeleton_ceiling(level))


def check_level_share(level: LevelClaims) -> Findings:
    """The better of a level's solutions, or else the final prices, earn their share of OPT_j."""
    absent = _absent([level])
    earned = level.run.revenue if absent else Fraction(0)
    if level.claimed.non_skeleton_solution:
        earned = max(earned, coloured_revenue(level))
    if level.claimed.skeleton_solution:
        earned = max(earned, skeleton_revenue(level))
    divisor, ceiling = level_divisor(level), partial(_ceiling, level)
    yield promise("the level's revenue", earned, divisor, level.optimum, ceiling, absent)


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
        if absent := _absent(run.levels):  # An unfinished run has not made its final choice.
            raise AbsentError(absent)
        message = "a level's prices earn more than the final prices"
        yield violation(message, field=field, earned=earned, revenue=run.revenue)


def check_theorem(run: Claims) -> Findings:
    """With L levels, the revenue is at least OPT / (2052 L), or OPT / (262 L)."""

    def ceiling() -> Fraction:
        return sum(map(_ceiling, run.levels), Fraction(0))

    divisor = run_divisor(run) * len(run.levels)
    yield promise("the revenue", run.revenue, divisor, run.optimum, ceiling, _absent(run.levels))
