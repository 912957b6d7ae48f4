"""The work budget that ends every stage: deterministic work, a time limit, and Ctrl-C.

Work is counted by formula, in about the seconds that one core needs, like the "deterministic time"
of MIP solvers. So without a time limit a result does not depend on the machine or its load.
"""

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field, replace
from typing import TypeVar

_T = TypeVar("_T")


OVERTIME = 0.7
"""For how many seconds after its budget a stage may go on making its result exact."""


class OutOfTime(Exception):
    """The budget expired in a step that has no partial result."""


@dataclass
class _Events:
    """What a budget shares with all that are derived from it."""

    stopped_at: float = math.inf
    interrupted: bool = False
    compiling_seconds: float = 0.0
    """The longest that any stage has waited for Numba."""


@dataclass(frozen=True)
class Budget:
    """What a stage may spend. `Budget()` ends only if it is stopped."""

    work: float = math.inf
    """Seconds of counted work. The stage counts its own, and asks `used` or `is_spent`."""
    start: float = 0.0
    deadline: float = math.inf
    """Both are readings of `clock`."""
    grace: float = 0.0
    """For how many seconds the budget outlasts `stop`."""
    clock: Callable[[], float] = time.monotonic
    events: _Events = field(default_factory=_Events)

    @staticmethod
    def of(time_limit: float | None, clock: Callable[[], float] = time.monotonic) -> "Budget":
        """So many seconds from now. None is no limit."""
        now, seconds = clock(), math.inf if time_limit is None else time_limit
        return Budget(start=now, deadline=now + seconds, clock=clock)

    @property
    def is_timed(self) -> bool:
        return self.deadline < math.inf

    @property
    def interrupted(self) -> bool:
        return self.events.interrupted

    @property
    def seconds_left(self) -> float:
        return max(0.0, min(self.deadline, self.events.stopped_at + self.grace) - self.clock())

    @property
    def expired(self) -> bool:
        """Whether the time limit or `stop` has ended it, whatever work is left."""
        return not self.seconds_left

    @property
    def size(self) -> float:
        """All its seconds, of work or else on the clock."""
        return min(self.work, self.deadline - self.start)

    def check(self) -> None:
        if self.expired:
            raise OutOfTime

    def used(self, work: float) -> float:
        """The share that is gone after so much work: that of the work or the time, if larger."""
        if work >= self.work or self.expired:
            return 1.0
        timed = (self.clock() - self.start) / (self.deadline - self.start)
        return min(1.0, max(work / self.work, timed))

    def is_spent(self, work: float) -> bool:
        return work >= self.work or self.expired

    def with_work(self, work: float) -> "Budget":
        """So much work from now on, with the same deadline."""
        return replace(self, work=work, start=self.clock())

    def part(self, seconds: float) -> "Budget":
        """So many seconds from now on: on the clock if there is a time limit, else of work."""
        if not self.is_timed:
            return self.with_work(seconds)
        now = self.clock()
        return replace(self, work=math.inf, start=now, deadline=min(self.deadline, now + seconds))

    def share(self, fraction: float, reserve: float = 0.0) -> "Budget":
        """A fraction of the time that is left after setting `reserve` seconds aside."""
        now = self.clock()
        deadline = now + fraction * (self.deadline - now - reserve)
        return replace(self, start=now, deadline=min(self.deadline, deadline))

    def extended(self, seconds: float) -> "Budget":
        """Ends so many seconds later, which is time to make use of what a stage has found."""
        return replace(self, deadline=self.deadline + seconds, grace=self.grace + seconds)

    @property
    def endless(self) -> "Budget":
        """For a step without which there is no result. Its wait for Numba is still noted."""
        return self.extended(math.inf)

    def stop(self) -> None:
        """End this budget and all that are related to it, on every thread."""
        self.events.stopped_at = min(self.events.stopped_at, self.clock())

    def interrupt(self) -> None:
        """Stop, as Ctrl-C does."""
        self.events.interrupted = True
        self.stop()

    def note_compiling(self, since: float) -> None:
        self.events.compiling_seconds = max(self.events.compiling_seconds, self.clock() - since)

    def run(self, job: Callable[[], _T], tick: Callable[[], None] = lambda: None) -> _T:
        """Do `job` on another thread, so that Ctrl-C interrupts the budget and not the job.

        Meanwhile this thread calls `tick` every so often. A second Ctrl-C is raised as usual.
        """
        with ThreadPoolExecutor(1) as pool:
            try:
                future = pool.submit(job)
                while True:
                    try:
                        tick()
                        if wait([future], 0.05).done:
                            break
                    except KeyboardInterrupt:
                        if self.interrupted:
                            raise
                        self.interrupt()
            except BaseException:
                self.interrupt()
                raise
        return future.result()
