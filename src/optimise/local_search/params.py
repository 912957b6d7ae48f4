"""The tuning values of the local search."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class LocalSearchParams:
    """The defaults are for a cactus, where `benchmarks.best` shows their effect.

    Work is in seconds, as `Budget` counts it. A pair of numbers is a range. The formulas that count
    work are calibration, not tuning, and stand beside the code that they measure.
    """

    workers: int = 2
    """Searches side by side, unless there are more jobs. Not the cores, so that results repeat."""
    small_work: tuple[float, float] = 0.05, 1 / 300
    large_work: tuple[float, float, float] = 2.0, 1 / 38, 0.45
    most_work: float = 90.0
    """Without a time limit a worker does the least of a + b·size, a + b·size^c and this. The size
    is the edges times the square root of the demand steps."""

    ascent_share: float = 0.35
    """Of the budget. Annealing gets the rest."""
    ascent_steps: tuple[int, int] = 300, 2000
    """An ascent takes ten steps for each edge, within this range."""
    step_size: float = 0.1
    """The share by which a price moves in one of the first steps."""
    first_smoothings: tuple[float, ...] = (0.1,)
    last_smoothing: float = 1e-4
    """The share of her budget over which a buyer fades out. Fresh starts take the first in turn."""
    fresh_rounds: int = 8
    edges_per_round: int = 25
    fresh_share: float = 1.0
    """Rounds of fresh starts are limited in number, by the edges, and to a share of the ascents."""
    low_quantile: float = 0.05
    """Half the fresh starts are at a price that all but this share of the money can pay."""
    start_noise: tuple[float, float] = 0.02, 0.7
    """The log-normal spread of a fresh start's prices: in the first two rounds, and later."""
    patience: int = 0
    least_gain: float = 1e-4
    """Restarts from the best prices end after so many rounds in a row that gain less than this."""
    restart_cap: tuple[float, float] = 0.35, 0.95
    """A restart lowers all prices to one of these quantiles: an unused edge has no gradient."""
    restart_smoothing: tuple[float, float] = 0.02, 0.2
    path_smoothing: tuple[float, float] = 2.0, 6.0
    """That of the choice among paths, as a multiple of the smoothing. Fresh starts: the least."""
    fixed_cost_path_smoothing: tuple[float, float] = 0.03, 0.12
    """With fixed costs, the same as a share of the budget. More spreads buyers over paths that they
    would never take, and ascents on `netpricing` then end at half the revenue."""

    region_edges: int = 100
    """How many edges are annealed at once, while the others keep their prices."""
    whole_edges: int = 600
    """Up to this size a network is sometimes annealed in one piece."""
    temperature: tuple[float, float] = 0.1, 0.3
    last_temperature: float = 0.02
    """The loss that a step readily takes, as a share of what a typical demand step can pay."""
    sweeps: tuple[int, int] = 100, 1500
    """Steps for each edge in one cooling. A region takes the fewest."""
    region_work: float = 0.25
    cooling_stages: int = 6
    search_depth: float = 5.0
    """Most line searches end where revenue has fallen by this much, in the temperature's unit."""
    wide_budgets: float = 1e4
    """Where budgets differ by this factor, more coolings start from the lowest prices."""

    generation_interval: int = 8
    """An ascent generates paths once in so many steps."""
    pool_paths: int = 2000
    paths_per_pair: tuple[int, int] = 3, 6
    """The pool holds `pool_paths`, and so many more for each pair: in ascents, and in annealing."""
    walk_between_checks: float = 3.0
    """The work of a walk under the pool, as a multiple of that of generating paths."""
    probes: int = 2
    probe_discount: float = 0.3
    """Each cooling first generates the paths under so many random discounts of about this share."""

    def default_work(self, size: float) -> float:
        (a, b), (c, d, power) = self.small_work, self.large_work
        return min(a + b * size, c + d * float(size**power), self.most_work)


CACTUS = LocalSearchParams()
GENERAL = LocalSearchParams(
    small_work=(0.1, 1 / 30),
    large_work=(3.0, 1 / 77, 0.7),
    ascent_share=0.8,
    ascent_steps=(300, 600),
    first_smoothings=(0.3, 0.1, 0.5),
    edges_per_round=10,
    fresh_share=0.35,
    patience=5,
)
"""With a choice of paths, ascents end at very different heights, so there are more and shorter
ones. `benchmarks.networks` shows the effect."""
FIXED_COSTS = replace(
    GENERAL,
    large_work=(3.8, 1 / 77, 0.7),
    fresh_rounds=4,
    patience=2,
    least_gain=3e-3,
    region_edges=200,
    sweeps=(100, 200),
    probes=8,
    probe_discount=0.7,
)
"""On `netpricing` ascents stop some 5% short. Annealing in one piece with many paths does more."""
