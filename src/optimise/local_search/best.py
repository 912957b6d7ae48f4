"""The method `best`: near-optimal exact prices, and a proved bound on what is left."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

from ...model.bound import BoundProof
from ...model.cases import CaseProof
from ...model.errors import LimitError
from ...model.instance import Prices
from ...model.limits import Limits
from ...model.progress import Progress, silent
from ...reference.algorithm import solve_by_paper
from ..branch_and_bound import is_small, prove
from ..budget import Budget
from ..lagrangian import pair_bound, tight_bound
from ..router import Router
from .effort import Effort
from .idle import price_idle_edges
from .market import market_of
from .rounding import exact_prices
from .search import LANES, Search
from .uniform import single_price

_T = TypeVar("_T")

GUARANTEE = 2052
"""The theorem allows a factor of this many for each level, and there is at least one level."""
FIRST_PROOF, SECOND_PROOF = 3.0, 6.0
"""The seconds of counted work for proving a small instance, before the search and after it."""
SPLIT_EDGES, SPLIT_ROWS = 100, 400
"""Up to this size, what the search leaves of a time limit goes into splitting cases."""


@dataclass(frozen=True)
class Found:
    """`prices` earn exactly `revenue`; by `proof`, no prices earn over `upper_bound`."""

    prices: Prices
    revenue: Fraction
    upper_bound: Fraction
    proof: BoundProof | CaseProof
    notices: tuple[str, ...]
    interrupted: bool


def best_prices(
    router: Router,
    *,
    seed: int = 0,
    time_limit: float | None = None,
    step: Fraction | None = None,
    jobs: int = LANES,
    progress: Progress = silent,
) -> Found:
    """Prices that earn at least the best single price, and on a cactus the theorem's share.

    With `step` they are multiples of it, and the promise is only the best single multiple. Without
    `time_limit` the work is counted, so equal arguments give equal results. With it the search goes
    on for that many seconds, unless it reaches the optimum and knows it. Ctrl-C ends it early, with
    a notice. See docs/reference/optimiser.md.
    """
    run, instance = _Run(router, seed, time_limit, step, progress), router.instance
    # The work is on other threads, so Ctrl-C never breaks into it: it is asked to finish.
    with ThreadPoolExecutor(2) as pool:
        try:
            if small := is_small(instance):
                run.split(pool, FIRST_PROOF)
            run.search(pool, jobs)
            if small and time_limit is None:
                run.split(pool, SECOND_PROOF)
            run.start_bound(pool, run.deadline)
            if run.bounding and run.revenue < run.bound:
                run.wait_for(run.bounding, "bounding")
        except KeyboardInterrupt:
            run.interrupted = True
        finally:
            run.stop.set()
    if run.bounding and run.revenue < run.bound:
        run.tighten(*run.bounding.result())
    if router.cactus and instance.is_plain and run.bound > GUARANTEE * run.revenue:
        run.secure_guarantee()
    return run.result()


class _Run:
    """The best exact prices and the best bound so far, and the stages that improve them."""

    def __init__(
        self,
        router: Router,
        seed: int,
        time_limit: float | None,
        step: Fraction | None,
        progress: Progress,
    ) -> None:
        self.start = time.monotonic()
        self.instance, self.seed, self.step, self.progress = router.instance, seed, step, progress
        self.router, self.limits = router, Limits.of(router.instance, step)
        self.prices, _ = single_price(router, self.limits)
        self.revenue = self.router.revenue(self.prices)
        self.proof: BoundProof | CaseProof
        self.bound, self.proof = pair_bound(self.instance)
        self.bounding: Future[tuple[Fraction, BoundProof]] | None = None
        # Making the result exact takes about half as long as all the above.
        reserve = (time.monotonic() - self.start) / 2
        self.time_limit = time_limit
        self.deadline = None if time_limit is None else self.start + time_limit - reserve
        self.expected_seconds = time_limit or 2.0
        self.stop = threading.Event()
        self.interrupted = False
        self.solved = False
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
        if (revenue := self.router.revenue(prices)) > self.revenue:
            self.prices, self.revenue = prices, revenue

    def tighten(self, bound: Fraction, proof: BoundProof | CaseProof) -> None:
        if bound < self.bound:
            self.bound, self.proof = bound, proof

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

    def split(self, pool: Executor, seconds: float | None) -> None:
        """Split cases, which finds prices too, for so much work or else until the deadline."""

        def attempt(step: Fraction | None) -> None:
            budget = Budget(
                seconds or math.inf,
                deadline=self.deadline or math.inf,
                clock=lambda: math.inf if self.stop.is_set() else time.monotonic(),
            )
            proved = prove(
                self.instance,
                self.prices,
                step=step,
                budget=budget,
            )
            if proved and step == self.step:
                self.offer(proved.prices)
                self.solved = proved.optimal
            if proved and not step:  # The bound always covers all prices.
                self.tighten(proved.bound, proved.proof)

        if self.is_open:
            self.wait_for(pool.submit(attempt, self.step), "proving")
            if self.step and self.solved and self.revenue < self.bound:
                self.wait_for(pool.submit(attempt, None), "proving")

    def search(self, pool: Executor, jobs: int) -> None:
        if not self.is_open:
            return
        if (market := market_of(self.router, self.limits)) is None:
            self.solved = True
            return
        search = Search(market, self.prices, self.bound, self.seed, jobs)
        timed = self.deadline is not None
        effort = Effort(self.seconds_left if timed else market.default_seconds, self.stop, timed)
        self.expected_seconds = self.time_limit or 2 + 1.5 * effort.seconds

        def improve(stage: Callable[[Effort], None], effort: Effort) -> None:
            before = search.prices
            stage(effort)
            if search.prices is not before:
                self.offer(exact_prices(market, search.prices))

        def share_bound(bounding: Future[tuple[Fraction, BoundProof]]) -> None:
            search.bound = min(search.bound, bounding.result()[0])

        if market.is_rugged:  # Its bound takes longer than its search.
            self.start_bound(pool, self.deadline)
        self.wait_for(pool.submit(improve, search.climb, effort), "climbing")
        self.start_bound(pool, self.deadline)
        if self.bounding and timed:
            self.bounding.add_done_callback(share_bound)
        edges, rows = len(self.instance.edges), len(self.instance.buyers)
        if self.is_open and timed and edges <= SPLIT_EDGES and rows <= SPLIT_ROWS:
            brief = effort.part(max(effort.seconds / 4, market.default_seconds))
            self.wait_for(pool.submit(improve, search.anneal, brief), "annealing")
            self.split(pool, None)
        if self.is_open:
            self.wait_for(pool.submit(improve, search.anneal, effort), "annealing")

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
        prices = price_idle_edges(self.router, self.limits, self.prices)
        revenue = self.router.revenue(prices)
        notices = list(self.notices)
        if self.interrupted:
            notices.append("interrupted: these are the best prices found so far")
        elif revenue < self.bound and self.solved and self.step:
            notices.append("no multiples of the step earn more; the bound is on all prices")
        elif revenue < self.bound and self.time_limit is not None:
            notices.append(
                f"stopped at the time limit of {self.time_limit:g} s with the best prices found"
            )
        return Found(prices, revenue, self.bound, self.proof, tuple(notices), self.interrupted)
