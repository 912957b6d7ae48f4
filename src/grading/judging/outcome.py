"""What the grader answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from ..suite.cases import Case

Verdict: TypeAlias = Literal[
    "accepted",
    "low-revenue",
    "wrong-claim",
    "invalid",
    "malformed",
    "crash",
    "timeout",
    "output-limit",
    "memory-limit",
    "judge-error",
]


class Rejection(Exception):
    """Ends the grading of one case before its revenue is looked at."""

    def __init__(self, verdict: Verdict, message: str, lemma: str | None = None) -> None:
        super().__init__(verdict, message, lemma)
        self.verdict, self.message, self.lemma = verdict, message, lemma


@dataclass(frozen=True)
class CaseResult:
    """The verdict on one case."""

    name: str
    family: str
    verdict: Verdict
    message: str = ""
    """Why it failed. It is one line, and safe to show on a terminal."""
    ratio: Fraction | None = None
    """The share of the optimum, if the answer was sound and the optimum is known."""
    lemma: str | None = None
    """The first check that refuted the certificate."""
    tolerance_used: tuple[str, ...] = ()
    """Which of "ties", "claim" and "ratio" needed the floating-point tolerance."""
    skipped: tuple[str, ...] = ()
    """The checks that could not be decided on the certificate."""
    seconds: float = field(default=0.0, compare=False)
    """The solver's own wall-clock time."""

    @property
    def ok(self) -> bool:
        return self.verdict == "accepted"


@dataclass(frozen=True)
class Counterexample:
    """The smallest case found on which the solver repeats its first failure."""

    case: Case
    result: CaseResult
    minimal: bool = False
    """Whether shrinking ran to its end, so that no single step makes the case any smaller."""


@dataclass(frozen=True)
class FamilyScore:
    """One row of the summary."""

    family: str
    cases: int
    accepted: int
    score: float
    baselines: Mapping[str, float]
    """The mean share of the optimum that each of our methods earns on the shipped cases."""


@dataclass(frozen=True)
class GradeReport:
    """Every verdict on one solver."""

    cases: tuple[CaseResult, ...]
    families: tuple[FamilyScore, ...]
    counterexample: Counterexample | None = None

    @property
    def ok(self) -> bool:
        """Every case was accepted."""
        return all(case.ok for case in self.cases)

    @property
    def score(self) -> float:
        """The mean share of the optimum. A case without a ratio counts as 0."""
        return mean_share([case.ratio for case in self.cases])


def mean_share(ratios: list[Fraction | None]) -> float:
    return sum(float(ratio or 0) for ratio in ratios) / len(ratios)
