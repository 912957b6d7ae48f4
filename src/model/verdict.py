"""What the checkers answer."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal


@dataclass(frozen=True)
class Check:
    """The verdict on one claim, over all the levels that it speaks of."""

    name: str
    status: Literal["passed", "failed", "skipped"]
    witness: Mapping[str, object] | None = None
    """Plain JSON values. For a failure, a "message" and the edge, path or buyer with the numbers;
    for a skip, a "message" that gives the reason."""
    levels: tuple[tuple[int, Literal["passed", "failed", "skipped"]], ...] = ()
    """The status on each level that the claim applies to, counted from 1."""
    ratio: Fraction | None = None
    """For a lemma that promises a share: the smallest share that this run was shown to reach."""


@dataclass(frozen=True)
class CheckReport:
    """Every verdict on one certificate."""

    checks: tuple[Check, ...]
    timed_out: bool = False
    """Whether a check was skipped because an optimiser met the time limit."""

    @property
    def ok(self) -> bool:
        """No claim was refuted."""
        return all(check.status != "failed" for check in self.checks)

    @property
    def complete(self) -> bool:
        """Every claim was decided."""
        return all(check.status != "skipped" for check in self.checks)
