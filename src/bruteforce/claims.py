"""What an engine says while it works. Its caller verifies all that can be verified."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from ..model.instance import Prices
from .market import Market


@dataclass(frozen=True)
class Found:
    """These prices meet the conditions."""

    prices: Prices


@dataclass(frozen=True)
class Bounded:
    """No prices earn more than this."""

    revenue: Fraction


@dataclass(frozen=True)
class Finished:
    """The optimum is this, or None if no prices meet the conditions."""

    revenue: Fraction | None


@dataclass(frozen=True)
class Failed:
    """The engine cannot go on."""

    reason: str


@dataclass(frozen=True)
class OutOfTime:
    """The engine stopped by itself, just before the deadline."""


Ending: TypeAlias = Finished | Failed | OutOfTime
Claim: TypeAlias = Found | Bounded | Ending
Report: TypeAlias = Callable[[Found | Bounded], None]
Search: TypeAlias = Callable[[Market, Prices | None, Report, float], Ending]
"""An engine. It is given the best prices known, if any, and the `time.monotonic()` at which it will
be killed. It need not watch the clock."""
