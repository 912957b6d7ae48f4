"""The method `best`: near-optimal exact prices, and a proved bound on what is left."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from fractions import Fraction

from ..bruteforce.optimise import Interrupted, optimise
from ..model.bound import BoundProof
from ..model.errors import LimitError
from ..model.instance import Instance, Prices
from ..model.problem import Problem
from ..model.progress import Progress, silent
from ..reference.algorithm import solve_by_paper
from ..reference.blocks import block_tree
from ..reference.distances import Routes
from ..reference.single_price import best_single_price
from .bounds import pair_bound, tight_bound
from .effort import Effort
from .grid import best_on_grid
from .idle import price_idle_edges
from .market import Market
from .rounding import exact_prices
from .search import Search, default_seconds

GUARANTEE = 2052
"""The theorem allows a factor of this many for each level, and there is at least one level."""
TINY_EDGES, TINY_ROWS = 8, 12
TINY_SECONDS = 30.0
"""A safeguard on the exact optimisers, far above what a tiny instance needs."""


@dataclass(frozen=True)
class Found:
    """`prices` earn exactly `revenue`, and `bound_proof` shows that none earn over `upper_bound`."""

    prices: Prices
    revenue: Fraction
    upper_bound: Fraction
    bound_proof: BoundProof
    notices: tuple[str, ...]


def best_prices(
    instance: Instance,
    *,
    seed: int = 0,
    time_limit: float | None = None,
    step: Fraction | None = None,
    progress: Progress = silent,
) -> Found:
    """Prices that earn at least the best single price and the theorem's share of the optimum.

    With `step` they are multiples of it, and earn at least the best single multiple. Without
    `time_limit` the work is counted, so equal arguments give equal results. With it the search goes
    on for that many seconds, unless it reaches the optimum and knows it. Ctrl-C ends it early, with
    a notice. See docs/pricing.md.
    """
    run = _Run(instance, seed, time_limit, step, progress)
    tiny = len(instance.edges) <= TINY_EDGES and len(instance.buyers) <= TINY_ROWS
    if tiny and run.open:
        run.solve_exactly()
    if run.revenue < run.bound:
        run.in_background(run.search_and_bound)
    if run.bound > GUARANTEE * run.revenue:
        run.secure_guarantee()
    return run.result()


class _Run:
    """The best exact prices and the best bound so far, and the stages that improve them."""

    def __init__(
        self,
        instance: Instance,
        seed: int,
        time_limit: float | None,
        step: Fraction | None,
        progress: Progress,
    ) -> None:
        start = time.monotonic()
        self.instance, self.seed, self.step, self.progress = instance, seed, step, progress
        self.time_limit = time_limit
        self.routes = Routes(block_tree(instance))
        self.prices = best_single_price(self.routes, step=step)
        self.revenue = self.routes.revenue(self.prices)
        self.bound, self.proof = pair_bound(instance)
        # Making the result exact takes about as long as all the above.
        self.deadline = start + (time_limit or math.inf) - (time.monotonic() - start)
        self.stop = threading.Event()
        self.interrupted = False
        self.solved = not any(
            meeting and b.source != b.target and b.count and b.budget and b.budget >= (step or 0)
            for b, meeting in zip(instance.buyers, self.routes.meetings, strict=True)
        )
        self.notices: list[str] = []
        self.search: Search | None = None

    @property
    def seconds_left(self) -> float:
        return max(0, self.deadline - time.monotonic())

    @property
    def open(self) -> bool:
        """Whether better prices may exist, and there is time to look for them."""
        optimal = self.solved or self.revenue == self.bound
        return not optimal and not self.interrupted and self.seconds_left > 0

    def offer(self, prices: Prices) -> None:
        if (revenue := self.routes.revenue(prices)) > self.revenue:
            self.prices, self.revenue = prices, revenue

    def solve_exactly(self) -> None:
        seconds = min(TINY_SECONDS, self.seconds_left)
        if self.step:
            self.in_background(lambda: self._solve_on_grid(seconds))
            return
        try:
            optimum = optimise(Problem(self.instance), time_limit=seconds)
        except Interrupted as interruption:
            optimum, self.interrupted = interruption.best, True
        if optimum.prices is not None:
            self.offer(optimum.prices)
        self.solved = optimum.status == "optimal"

    def _solve_on_grid(self, seconds: float) -> None:
        market = Market.of(self.routes, self.step)
        prices, optimal = best_on_grid(market, seconds)
        self.offer(exact_prices(self.routes, market, prices))
        self.solved = optimal and market.unit == self.step

    def search_and_bound(self) -> None:
        """Climb, then tighten the bound near those prices while the annealing goes on."""
        timed = self.time_limit is not None
        if self.open:
            market = Market.of(self.routes, self.step)
            goal = float(self.bound / market.worth)
            self.search = Search(market, market.in_units(self.prices), goal, self.seed)
            seconds = self.seconds_left if timed else default_seconds(market)
            effort = Effort(seconds, self.stop, timed)
            self.search.climb(effort.part(0.4 * seconds))
            self.offer(exact_prices(self.routes, market, self.search.prices))
        if self.revenue == self.bound or self.interrupted or not self.seconds_left:
            return
        with ThreadPoolExecutor(1) as pool:
            bounding = pool.submit(self._tighten, self.prices)
            if self.search:
                self.search.anneal(effort.part(seconds if timed else 0.6 * seconds))
                self.offer(exact_prices(self.routes, market, self.search.prices))
            bounding.result()

    def _tighten(self, prices: Prices) -> None:
        deadline = None if self.time_limit is None else self.deadline
        self.bound, self.proof = tight_bound(
            self.instance, prices=prices, deadline=deadline, stop=self.stop
        )
        if self.search and deadline:
            self.search.goal = float(self.bound / self.search.market.worth)

    def in_background(self, job: Callable[[], None]) -> None:
        """Run `job` on another thread, so that Ctrl-C asks it to finish and never breaks into it."""
        with ThreadPoolExecutor(1) as pool:
            future = pool.submit(job)
            try:
                while wait([future], 0.05).not_done:
                    self.progress("searching", self.search.done if self.search else 0)
            except KeyboardInterrupt:
                self.interrupted = True
            finally:
                if not future.done():
                    self.stop.set()
            future.result()

    def secure_guarantee(self) -> None:
        """Run the paper's method, as the bound does not show that these prices keep its promise."""
        unproved = f"the prices earn under 1/{GUARANTEE} of the upper bound"
        if self.step:
            self.notices.append(f"{unproved}. The theorem promises nothing on a grid.")
            return

        def watch(stage: str, done: float) -> None:
            if self.interrupted or not self.seconds_left:
                raise LimitError
            self.progress(stage, done)

        try:
            self.offer(solve_by_paper(self.instance, seed=self.seed, progress=watch).prices)
        except (KeyboardInterrupt, LimitError) as ending:
            self.interrupted |= isinstance(ending, KeyboardInterrupt)
            self.notices.append(f"{unproved}, and the paper's method had no time to make sure")

    def result(self) -> Found:
        prices = price_idle_edges(self.routes, self.prices)
        revenue = self.revenue if prices == self.prices else self.routes.revenue(prices)
        notices = list(self.notices)
        if self.interrupted:
            notices.append("interrupted: these are the best prices found so far")
        elif revenue < self.bound and self.solved:
            among = "the multiples of the step" if self.step else "all prices"
            notices.append(
                f"an exact optimiser found these prices optimal among {among}, "
                "which the upper bound is too weak to show"
            )
        elif revenue < self.bound and self.time_limit is not None:
            notices.append(
                f"stopped at the time limit of {self.time_limit:g} s with the best prices found"
            )
        return Found(prices, revenue, self.bound, self.proof, tuple(notices))
