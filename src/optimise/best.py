"""The method `best`: primal heuristics, a Lagrangian bound and branch and bound, on one budget."""

import time
from collections.abc import Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import astuple, dataclass, replace
from fractions import Fraction

from ..model.bound import BoundProof
from ..model.cases import CaseProof
from ..model.instance import Prices
from ..model.limits import Limits
from ..model.progress import Progress
from ..reference.algorithm import solve_by_paper
from .branch_and_bound import has_few_tolls, is_small, prove
from .budget import OVERTIME, Budget, OutOfTime
from .idle import price_idle_edges
from .lagrangian import PairRevenues, lagrangian_bound
from .local_search.rounding import exact_prices
from .local_search.search import LocalSearch, model_of
from .router import Bills, Found, Router
from .uniform import single_price

GUARANTEE = 2052
"""The theorem allows a factor of this many for each level, and there is at least one level."""


@dataclass(frozen=True)
class BestParams:
    """How the stages share the budget. Work is in seconds, as `Budget` counts it."""

    branching_work: tuple[float, float] = 3.0, 6.0
    """For branch and bound on a small instance: before the local search, and after it."""
    few_tolls_work: tuple[float, float] = 2.0, 40.0
    """With a few tolls among free roads: for the local search, and then for branch and bound."""
    branching_size: tuple[int, int] = 100, 400
    """Up to so many edges and pairs, branch and bound gets most of a time limit."""
    search_share: float = 0.25
    """Of that time limit, for the local search that comes first."""
    ranges_share: float = 0.3
    """Of a time limit, for the shortest paths of the first bound. It can do without them."""
    finishing_evaluations: int = 6
    """The local search leaves time for so many, to make its prices exact."""


PARAMS = BestParams()


class Best:
    """Prices that earn at least the best single price, and on a cactus the theorem's share.

    An untimed budget gives repeatable results. A timed one is spent, unless the optimum is reached
    and known. See docs/reference/optimiser.md.
    """

    incumbent: Bills
    bound: Fraction
    proof: BoundProof | CaseProof

    def __init__(self, router: Router, limits: Limits, budget: Budget, seed: int) -> None:
        self.router, self.instance, self.limits, self.seed = router, router.instance, limits, seed
        self.budget, self.overtime = budget, budget.extended(OVERTIME)
        self.name, self.expected_seconds = "starting", budget.size if budget.is_timed else 2.0
        self.is_optimal = self.ran_out = False
        self.few_tolls = has_few_tolls(self.instance)
        self.bounding: Future[tuple[Fraction, BoundProof]] | None = None
        self.notices: list[str] = []

    def solve(self, start: Prices | None, jobs: int, progress: Progress) -> Found:
        """The prices never earn less than `start`."""
        began = time.monotonic()

        def tick() -> None:
            progress(self.name, min((time.monotonic() - began) / self.expected_seconds, 0.99))

        return self.budget.run(lambda: self._run(start, jobs), tick)

    def _run(self, start: Prices | None, jobs: int) -> Found:
        router, budget = self.router, self.budget
        uniform, _ = single_price(router, self.limits, budget)
        self.incumbent = router.bills(uniform if start is None else start, budget.endless)
        with suppress(OutOfTime):
            self._offer(router.bills(uniform, self.overtime))
        self.revenues = PairRevenues(router, budget.share(PARAMS.ranges_share))
        self.bound, self.proof = self.revenues.pair_bound, BoundProof()
        with ThreadPoolExecutor(1) as pool:
            try:
                small = self._is_open and is_small(self.instance)
                if small:
                    self._branch(budget.with_work(PARAMS.branching_work[0]))
                with suppress(OutOfTime):
                    if self._is_open:
                        self._search(pool, uniform, start, jobs)
                if small and not budget.is_timed:
                    work = PARAMS.few_tolls_work if self.few_tolls else PARAMS.branching_work
                    self._branch(budget.with_work(work[1]))
                self._start_bound(pool)
                # The prices are finished while the bound is still at work.
                self._price_idle_edges()
                if self.bounding and self.incumbent.revenue < self.bound:
                    self.name = "bounding"
                    self._tighten(*self.bounding.result())
                is_covered = router.cactus and self.instance.is_plain
                if is_covered and self.bound > GUARANTEE * self.incumbent.revenue:
                    self._secure_guarantee()
                self.ran_out |= budget.expired
            finally:
                budget.stop()
        return Found(self.incumbent, self.bound, self.proof, (*self.notices, *self._endings()))

    @property
    def _is_open(self) -> bool:
        """Whether better prices may exist, and there is time to look for them."""
        return not (self.is_optimal or self.budget.expired) and self.incumbent.revenue < self.bound

    def _offer(self, bills: Bills) -> None:
        if bills.revenue > self.incumbent.revenue:
            self.incumbent = bills

    def _tighten(self, bound: Fraction, proof: BoundProof | CaseProof) -> None:
        if bound < self.bound:
            self.bound, self.proof = bound, proof

    def _start_bound(self, pool: Executor) -> None:
        """It runs beside the other stages. Only a timed search reads it before the end."""
        revenue = self.incumbent.revenue
        is_needless = self.few_tolls and isinstance(self.proof, CaseProof)
        if revenue < self.bound and not (self.bounding or is_needless or self.budget.expired):
            self.bounding = pool.submit(lagrangian_bound, self.revenues, revenue, self.budget)

    def _branch(self, budget: Budget) -> None:
        """Branch and bound finds prices too. With a step, a second run bounds all real prices."""
        if not self._is_open:
            return
        self.name, step = "proving", self.limits.step
        if proved := prove(self.instance, self.incumbent.prices, step=step, budget=budget):
            self._offer(self.router.bills(proved.prices))
            self.is_optimal = proved.optimal
        if step and self.is_optimal and self.incumbent.revenue < self.bound:
            proved = prove(self.instance, self.incumbent.prices, budget=budget)
        if proved and not proved.proof.step:
            self._tighten(proved.bound, proved.proof)

    def _search(self, pool: Executor, uniform: Prices, start: Prices | None, jobs: int) -> None:
        router, timed = self.router, self.budget.is_timed
        rows, edges = len(self.instance.buyers), len(self.instance.edges)
        is_general = not router.cactus or router.has_fixed_costs
        origins = len({origin for origin, _ in router.demand.curves}) if is_general else 0
        searching = router.arcs.work(origins) + 1e-6 * rows
        finishing = PARAMS.finishing_evaluations * searching + 1e-5 * (rows + edges)
        budget = self.budget.share(1, reserve=finishing)
        try:
            budget.check()
            if (model := model_of(router, self.limits, self.overtime)) is None:
                self.is_optimal = True
                return
            whole, work = budget, model.default_work
            if self.few_tolls:
                work = min(work, PARAMS.few_tolls_work[0], PARAMS.search_share * budget.size)
                budget = budget.part(work)
            elif not timed:
                budget = budget.with_work(work)
            self.expected_seconds = self.budget.size if timed else 2 + 1.5 * budget.size
            search = LocalSearch(model, uniform, self.bound, self.seed, jobs)

            def improve(name: str, rounds: Iterator[None]) -> None:
                """Where finishing takes long, Ctrl-C could lose the ascents, so each is kept."""
                self.name, kept = name, search.prices
                with suppress(OutOfTime):
                    for _ in rounds:
                        if timed and self.bounding and self.bounding.done():
                            search.bound = min(search.bound, self.bounding.result()[0])
                        if name == "climbing" and searching > 0.1 and search.prices is not kept:
                            self._offer(exact_prices(model, kept := search.prices, self.overtime))
                if search.prices is not kept:
                    self._offer(exact_prices(model, search.prices, self.overtime))

            if is_general:  # Its bound takes the longer.
                self._start_bound(pool)
            improve("climbing", search.ascend(budget, start))
            self._start_bound(pool)
            most_edges, most_pairs = PARAMS.branching_size
            is_modest = edges <= most_edges and len(model.pairs) <= most_pairs
            if timed and self._is_open and (is_modest or self.few_tolls):
                brief = budget.part(max(PARAMS.search_share * budget.size, work))
                improve("annealing", search.anneal(brief))
                self._branch(budget := whole)
            if self._is_open:
                improve("annealing", search.anneal(budget))
        finally:
            self.ran_out = budget.expired

    def _price_idle_edges(self) -> None:
        if not self.overtime.expired or self.router.cactus:
            with suppress(OutOfTime):
                router, limits = self.router, self.limits
                self.incumbent = price_idle_edges(router, limits, self.incumbent, self.overtime)

    def _secure_guarantee(self) -> None:
        """Run the paper's method, as the bound does not show that these prices keep its promise."""
        unproved = f"the prices earn under 1/{GUARANTEE} of the upper bound"
        if self.limits.step:
            self.notices.append(f"{unproved}, and the theorem promises nothing with a step")
            return

        def watch(stage: str, done: float) -> None:
            self.name = stage
            self.budget.check()

        try:
            rows = replace(self.instance, buyers=tuple(sorted(self.instance.buyers, key=astuple)))
            prices = solve_by_paper(rows, seed=self.seed, progress=watch).prices
            self._offer(self.router.bills(prices))
            self._price_idle_edges()
        except OutOfTime:
            self.notices.append(f"{unproved}, and the paper's method had no time to finish")

    def _endings(self) -> Iterator[str]:
        """Why there is a gap, if the budget or the step is the reason."""
        budget, has_gap = self.budget, self.incumbent.revenue < self.bound
        if has_gap and self.is_optimal and self.limits.step:
            yield "no multiples of the step earn more; the bound is on all prices"
        elif has_gap and self.ran_out and not budget.interrupted:
            yield f"stopped at the time limit of {budget.size:g} s with the best prices found"
        compiling = budget.events.compiling_seconds
        if has_gap and compiling > budget.size / 10:
            yield (
                f"compiling with Numba took {min(compiling, budget.size):.1f} s of the time limit. "
                "That happens once after installing, so another run should leave a smaller gap."
            )
