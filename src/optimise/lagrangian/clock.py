"""The deadline and the request to stop."""

import math
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Clock:
    deadline: float
    """On `time.monotonic`, or infinite."""
    stop: threading.Event | None

    def left(self) -> float:
        if self.stop is not None and self.stop.is_set():
            return 0.0
        return self.deadline - time.monotonic()

    def interrupted(self) -> bool:
        return self.left() <= 0

    def part(self, share: float, reserve: float = 0.0) -> "Clock":
        """A clock for a share of the time that is left, after setting `reserve` seconds aside."""
        if math.isinf(self.deadline):
            return self
        return replace(self, deadline=time.monotonic() + share * (self.left() - reserve))

    def schedule(self, sweeps: int, first: float, last: float) -> Iterator[float]:
        """Progress from `first` to `last` in so many sweeps, or in fewer if time runs short."""
        allowed = self.left()
        for sweep in range(1, sweeps + 1):
            if (left := self.left()) <= 0:
                return
            hurry = 0.0 if math.isinf(allowed) else 1 - left / allowed
            yield first + (last - first) * max(sweep / sweeps, hurry)
