"""The baseline: the mixed-integer model of `cactoll exact`, in SCIP, left to itself.

Unlike `exact`, it starts from no prices, and Z3 never takes over from it.
"""

import resource
import time
from contextlib import closing
from dataclasses import dataclass
from fractions import Fraction

from cactoll.bruteforce.claims import Bounded, Ending, Failed, Finished, Found, Report
from cactoll.bruteforce.market import Market
from cactoll.bruteforce.ranges import Ranges
from cactoll.bruteforce.worker import claims_of, end_idle_workers
from cactoll.model.instance import Instance, Prices
from cactoll.model.problem import Problem

MOST_BYTES = 4 * 2**30


@dataclass(frozen=True)
class Baseline:
    revenue: Fraction | None
    """Exactly what its best prices earn, or None if it found none."""
    bound: Fraction | None
    """SCIP's upper bound, which rests on floating point, or None if it had none."""
    finished: bool
    seconds: float
    failure: str | None
    """Why it gave up early, such as a model too large to hold."""


def solve_mip(instance: Instance, time_limit: float) -> Baseline:
    """Build and solve the model in a process of its own, which is killed after `time_limit`."""
    problem, start = Problem(instance), time.monotonic()
    with closing(claims_of("benchmarks.mip", problem, None, start + time_limit)) as stream:
        claims = list(stream)
    seconds = time.monotonic() - start
    end_idle_workers()  # Its limit on memory is not for others.
    found = [claim.prices for claim in claims if isinstance(claim, Found)]
    bounds = [claim.revenue for claim in claims if isinstance(claim, Bounded | Finished)]
    return Baseline(
        max(map(Market(problem).revenue, found)) if found else None,
        min((bound for bound in bounds if bound is not None), default=None),
        any(isinstance(claim, Finished) for claim in claims),
        seconds,
        next((claim.reason for claim in claims if isinstance(claim, Failed)), None),
    )


def search(market: Market, start: Prices | None, report: Report, deadline: float) -> Ending:
    """The engine that the worker process runs."""
    from cactoll.bruteforce.ortools_engine import branch_and_bound

    resource.setrlimit(resource.RLIMIT_DATA, (MOST_BYTES, MOST_BYTES))
    return branch_and_bound(market, Ranges(market), report, deadline)
