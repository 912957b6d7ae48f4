"""An engine that misbehaves. The worker process runs it, and the instance says how."""

import ctypes
import os
import signal
from dataclasses import replace
from fractions import Fraction

from cactoll.bruteforce.claims import Bounded, Finished, Found
from cactoll.model.instance import Instance

FAULTS = (
    "hangs",
    "dies",
    "chatters, then raises",
    "claims too much",
    "calls worse prices optimal",
    "claims infeasibility",
    "gives a negative price",
    "gives too few prices",
    "gives a false bound",
)
FLAT, STREAMED, OPTIMUM, PAIR_BOUND = 225, 320, 325, 350


def instance_for(fault):
    """A path on which one price earns `FLAT` and the best prices `OPTIMUM`.

    The fault is told by the number of vertices without an edge.
    """
    instance = Instance.of([(0, 1), (1, 2)], [(0, 1, 150), (1, 2, 25, 2), (0, 2, 150)])
    return replace(instance, labels=tuple(range(3 + FAULTS.index(fault))))


def search(market, start, report, deadline):
    fault = FAULTS[len(market.problem.instance.labels) - 3]
    match fault:
        case "dies":
            os.kill(os.getpid(), signal.SIGKILL)
        case "chatters, then raises":
            os.write(1, b"chatter" * 100_000)
            os.write(2, b"chatter" * 100_000)
            raise RuntimeError("lost")
        case "claims too much":
            return Finished(Fraction(OPTIMUM - 1))
        case "calls worse prices optimal":
            report(Found((Fraction(1), Fraction(0))))
            return Finished(Fraction(2))
        case "claims infeasibility":
            return Finished(None)
        case "gives a negative price":
            report(Found((Fraction(151), Fraction(-1))))
        case "gives too few prices":
            report(Found((Fraction(150),)))
        case "gives a false bound":
            report(Bounded(Fraction(FLAT - 1)))
    report(Found((Fraction(130), Fraction(20))))
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    while True:
        ctypes.PyDLL(None).sleep(1000)  # PyDLL keeps the interpreter lock.
