"""The tuning values of the Lagrangian bound. Any values give a valid bound."""

from dataclasses import dataclass


@dataclass(frozen=True)
class LagrangianParams:
    """`benchmarks.bounds` shows their effect. Work is in seconds, as `Budget` counts it.

    A *stake* estimates the revenue that depends on a length. *Progress* runs from 0, at the first
    temperature, to 1, at the last. The formulas in `work.py` are calibration, not tuning.
    """

    work: tuple[float, float] = 0.15, 20.0
    """The range of the work without a time limit."""
    pairs_per_second: tuple[int, float, int] = 300, 1.8, 6_000
    """Work grows at the first rate up to a plateau, and at the second once that gives more."""
    graded_plateau: float = 4.0
    generation_pairs_per_second: tuple[int, float, int] = 60, 3.0, 340
    """The same with graded breakpoints, and with constraint generation."""
    most_growth: int = 64
    speed: float = 0.8
    """Under a time limit, a second run does up to so many times the work of the first, and plans
    for this much work in each second left."""
    least_gain_per_entry: float = 1e-9
    """A proof of a million entries must lower the bound by 0.1% to be worth its size."""
    most_entries: int = 1_500_000
    """Constraints times breakpoints, which bounds the proof's size and the memory."""

    breakpoints: tuple[int, int] = 8, 28
    """The fewest, and so many that further work is better spent on more constraints."""
    graded_ratio: int = 16
    outlier_ratio: int = 4
    """Breakpoints are graded if high budgets are this many times the middling ones, and end short
    of the top 2% of the revenue if the highest budget is that many times the rest."""
    least_covered: float = 0.15
    """Constraints on less of the pair bound than this seldom repay their work."""
    extra_splits: int = 2
    """The main splits alone leave much slack. There may be this many times their number in all."""
    inherited_stake: float = 0.55
    """The share of a length's stake that each of its parts takes on."""
    least_stake: float = 0.02
    """Every length counts for at least this share of the mean stake."""

    first_temperature: float = 0.14
    halvings: float = 7.5
    """How often the temperature halves on the way to the last."""
    damping: float = 0.4
    momentum: tuple[float, float] = 0.93, 0.98
    """A long run has the time to settle from the higher one."""
    iterations: tuple[int, int] = 70, 500
    """A grid must afford the first number, and one more for each breakpoint. Then the most."""
    averaging: float = 0.15
    """The weight of the latest iteration in the marginals."""
    coarsest: int = 14
    """A grid with twice so many breakpoints starts from the multipliers on one half as fine."""
    levels: tuple[tuple[float, float], ...] = (0.15, 0.8), (0.3, 0.9), (1.0, 1.0)
    """From coarse grids to fine: each one's share of the work that is left, and of the progress."""
    reheating: float = 0.3
    """The progress that is given back on moving to a finer grid."""

    generation_share: float = 0.7
    """Of the work, where some block is neither an edge nor a cycle."""
    generation_breakpoints: int = 12
    reserved_breakpoints: int = 19
    """Generation stops adding constraints where `most_entries` would allow fewer than this."""
    rounds: tuple[int, int] = 12, 30
    """So many rounds are planned at the full size, and so many are allowed."""
    round_iterations: int = 30
    round_progress: tuple[float, float] = 0.35, 0.45
    settled: float = 0.01
    """Generation ends when no more than this share of the constraints are new."""
    slack_spread: float = 10.0
    """A constraint is dropped if its multipliers vary by less than this times its temperature."""
    triangle_share: float = 0.07
    """Of the new constraints, for triangle inequalities. The others are for separators."""
    generated_stake: float = 0.3
    """The stake of a new length, as a share of that of the distance whose constraint needs it."""
    separator_vertices: int = 10
    tested_percent: int = 10
    """Constraints are tested at the breakpoints where a distance has more than this marginal."""
    guessed_vertices: int = 400
    """Up to this size, a distance that is in no constraint is guessed from the others."""


PARAMS = LagrangianParams()
