"""The method `best`: near-optimal exact prices, and a proved bound on what is left."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

from ..bounds import pair_bound, tight_bound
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
from .effort import Effort
from .grid import best_on_grid
from .idle import price_idle_edges
from .market import Market, has_demand
from .rounding import exact_prices
from .search import Search, default_seconds

_T = TypeVar("_T")

GUARANTEE = 2052
"""The theorem allows a factor of this many for each level, and there is at least one level."""
TINY_EDGES, TINY_ROWS = 8, 12
TINY_SECONDS = 30.0
"""A safeguard on the exact optimisers, far above what a tiny instance needs."""


@dataclass(frozen=True)
class Found:
    """`prices` earn exactly `revenue`; by `bound_proof`, no prices earn over `upper_bound`."""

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

    With `step` they are multiples of it, and the promise is only the best single multiple. Without
    `time_limit` the work is counted, so equal arguments give equal results. With it the search goes
    on for that many seconds, unless it reaches the optimum and knows it. Ctrl-C ends it early, with
    a notice. See docs/pricing.md.
    """
    run = _Run(instance, seed, time_limit, step, progress)
    # The work is on other threads, so Ctrl-C never breaks into it: it is asked to finish.
    with ThreadPoolExecutor(2) as pool:
        try:
            if len(instance.edges) <= TINY_EDGES and len(instance.buyers) <= TINY_ROWS:
                run.solve_exactly(pool)
            run.search(pool)
            run.start_bound(pool, run.deadline)
            if run.bounding and run.revenue < run.bound:
                run.wait_for(run.bounding, "bounding")
        except KeyboardInterrupt:
            run.interrupted = True
        finally:
            run.stop.set()
    if run.bounding and run.revenue < run.bound:
        run.bound, run.proof = run.bounding.result()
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
        self.start = time.monotonic()
        self.instance, self.seed, self.step, self.progress = instance, seed, step, progress
        self.routes = Routes(block_tree(instance))
        self.prices = best_single_price(self.routes, step=step)
        self.revenue = self.routes.revenue(self.prices)
        self.bound, self.proof = pair_bound(instance)
        self.bounding: Future[tuple[Fraction, BoundProof]] | None = None
        # Making the result exact takes about half as long as all the above.
        reserve = (time.monotonic() - self.start) / 2
        self.time_limit = time_limit
        self.deadline = None if time_limit is None else self.start + time_limit - reserve
        self.expected_seconds = time_limit or 2.0
        self.stop = threading.Event()
        self.interrupted = False
        self.solved = not has_demand(self.routes, step)
        """Whether the prices are known to be optimal."""
        self.notices: list[str] = []

    @property
    def seconds_left(self) -> float:
        return math.inf if self.deadline is None else max(0, self.deadline - time.monotonic())

    @property
    def is_open(self) -> bool:
        """Whether better prices may exist, and there is time to look for them."""
        return not self.solved and self.revenue < self.bound and self.seconds_left > 0

    def offer(self, prices: Prices) -> None:
        if (revenue := self.routes.revenue(prices)) > self.revenue:
            self.prices, self.revenue = prices, revenue

    def wait_for(self, job: Future[_T], stage: str) -> _T:
        while True:
            elapsed = time.monotonic() - self.start
            self.progress(stage, min(elapsed / self.expected_seconds, 0.99))
            if not self.seconds_left:
                self.stop.set()
            if wait([job], 0.05).done:
                return job.result()

    def start_bound(self, pool: Executor, deadline: float | None) -> None:
        """Tighten the bound beside the other work. Only a timed search reads it before the end."""
        if not self.bounding and self.revenue < self.bound and self.seconds_left:
            self.bounding = pool.submit(
                tight_bound, self.instance, prices=self.prices, deadline=deadline, stop=self.stop
            )

    def solve_exactly(self, pool: Executor) -> None:
        if not self.is_open:
            return
        self.start_bound(pool, None)
        seconds = min(TINY_SECONDS, self.seconds_left)
        if self.step:
            self.wait_for(pool.submit(self._solve_on_grid, seconds), "solving")
            return
        try:
            optimum = optimise(Problem(self.instance), time_limit=seconds)
        except Interrupted as interruption:
            self.offer(interruption.best.prices or self.prices)
            raise
        self.offer(optimum.prices or self.prices)
        self.solved = optimum.status == "optimal"

    def _solve_on_grid(self, seconds: float) -> None:
        market = Market.of(self.routes, self.step)
        prices, optimal = best_on_grid(market, seconds)
        self.offer(exact_prices(self.routes, market, prices))
        self.solved = optimal and market.unit == self.step

    def search(self, pool: Executor) -> None:
        if not self.is_open:
            return
        market = Market.of(self.routes, self.step)
        search = Search(market, self.prices, self.bound, self.seed)
        timed = self.deadline is not None
        effort = Effort(self.seconds_left if timed else default_seconds(market), self.stop, timed)
        self.expected_seconds = self.time_limit or 2 + 1.5 * effort.seconds

        def improve(stage: Callable[[Effort], None]) -> None:
            before = search.prices
            stage(effort)
            if search.prices is not before:
                self.offer(exact_prices(self.routes, market, search.prices))

        def share_bound(bounding: Future[tuple[Fraction, BoundProof]]) -> None:
            search.bound = bounding.result()[0]

        self.wait_for(pool.submit(improve, search.climb), "climbing")
        self.start_bound(pool, self.deadline)
        if self.bounding and timed:
            self.bounding.add_done_callback(share_bound)
        if self.is_open:
            self.wait_for(pool.submit(improve, search.anneal), "annealing")

    def secure_guarantee(self) -> None:
        """Run the paper's method, as the bound does not show that these prices keep its promise."""
        unproved = f"the prices earn under 1/{GUARANTEE} of the upper bound"
        if self.step:
            self.notices.append(f"{unproved}, and the theorem promises nothing with a step")
            return

        def watch(stage: str, done: float) -> None:
            if self.interrupted or not self.seconds_left:
                raise LimitError
            self.progress(stage, done)

        try:
            self.offer(solve_by_paper(self.instance, seed=self.seed, progress=watch).prices)
        except (KeyboardInterrupt, LimitError) as ending:
            self.interrupted |= isinstance(ending, KeyboardInterrupt)
            self.notices.append(f"{unproved}, and the paper's method had no time to finish")

    def result(self) -> Found:
        prices = price_idle_edges(self.routes, self.prices)
        revenue = self.revenue if prices == self.prices else self.routes.revenue(prices)
        notices = list(self.notices)
        if self.interrupted:
            notices.append("interrupted: these are the best prices found so far")
        elif revenue < self.bound and self.solved:
            among = "the multiples of the step" if self.step else "all prices"
            notices.append(
                f"these prices were found optimal among {among}, "
                "though the upper bound is too weak to prove it"
            )
        elif revenue < self.bound and self.time_limit is not None:
            notices.append(
                f"stopped at the time limit of {self.time_limit:g} s with the best prices found"
            )
        return Found(prices, revenue, self.bound, self.proof, tuple(notices))
