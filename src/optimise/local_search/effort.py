"""How much work a stage of the search may do."""

import threading
import time
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Effort:
    """An amount of work, in about the seconds that one core needs for it.

    Stages count their work by formula, so that results do not depend on the machine's load. Only a
    `timed` effort looks at the clock instead, starting when it is made.
    """

    seconds: float
    stop: threading.Event
    timed: bool = False
    _start: float = field(default_factory=time.monotonic)

    def spent(self, counted: float) -> float:
        """The share that is used up after `counted` seconds of work; all of it once stopped."""
        used = time.monotonic() - self._start if self.timed else counted
        return 1.0 if self.stop.is_set() or used >= self.seconds else used / self.seconds

    def part(self, seconds: float) -> "Effort":
        """An effort of the same kind that starts now, and ends no later than this one."""
        if self.timed:
            seconds = min(seconds, self.seconds - (time.monotonic() - self._start))
        return Effort(seconds, self.stop, self.timed)
