"""What the grader answers."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from ...model.instance import Prices
from ...model.verdict import Check
from ..choices import SUITE_VERSION
from ..suite.cases import Case

Verdict: TypeAlias = Literal[
    "accepted",
    "low-revenue",
    "uncertified",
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
    """Which of "limits", "ties", "claim" and "ratio" needed the floating-point tolerance."""
    skipped: tuple[str, ...] = ()
    """The checks that could not be decided on the certificate."""
    seconds: float = field(default=0.0, compare=False)
    """The solver's own wall-clock time."""
    certified: bool = False
    """Whether its certificate is a whole run of the paper's method, in which every lemma holds."""
    lemmas: tuple[Check, ...] = field(default=(), compare=False, repr=False)
    """The verdict on each of the paper's lemmas, if the certificate speaks of them."""
    better_prices: Prices | None = field(default=None, compare=False, repr=False)
    """For `low-revenue`: the best prices that the judge knows."""
    task: str | None = None
    """The task that was asked, or None for a whole instance."""
    answer: object = field(default=None, compare=False, repr=False)
    """For a task that failed: the JSON that was answered, if it was JSON."""

    @property
    def ok(self) -> bool:
        return self.verdict == "accepted"


def failures(results: Iterable[CaseResult]) -> list[CaseResult]:
    """Those that failed: a refuted claim first, a run that is merely not whole last."""
    rank = {"wrong-claim": -1, "uncertified": 1}
    return sorted((r for r in results if not r.ok), key=lambda result: rank.get(result.verdict, 0))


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
class StepScore:
    """How far the certificates back one step of the paper's algorithm. Numbers count cases."""

    step: str
    held: int
    """Those on which all its lemmas held."""
    lemmas: Mapping[str, int]
    """Those on which each held."""
    refuted: Mapping[str, int]
    """Those on which each was false. On the rest it was absent or undecided."""
    exercised: Mapping[str, int] = field(default_factory=dict)
    """Those on which each held, and had something to speak of."""


@dataclass(frozen=True)
class TaskScore:
    """How many of one task's questions were answered rightly."""

    task: str
    cases: int
    accepted: int

    @property
    def score(self) -> float:
        return self.accepted / self.cases


@dataclass(frozen=True)
class Unexercised:
    """Lemmas that met a subject in the reference's runs, and in none of the program's."""

    step: str
    lemmas: tuple[str, ...]
    subject: str

    @property
    def message(self) -> str:
        return (
            f"the step {self.step} was never exercised on {self.subject}, as it is by the "
            f"reference: {', '.join(self.lemmas)}"
        )


@dataclass(frozen=True)
class GradeReport:
    """Every verdict on one solver."""

    cases: tuple[CaseResult, ...]
    families: tuple[FamilyScore, ...]
    counterexample: Counterexample | None = None
    unexercised: tuple[Unexercised, ...] = ()
    """Looked for where the paper is required on a whole suite, and every case is accepted."""
    suite_version: int = SUITE_VERSION

    @property
    def ok(self) -> bool:
        """Every case was accepted, and no required step went without exercise."""
        return all(case.ok for case in self.cases) and not self.unexercised

    @property
    def tasks(self) -> tuple[TaskScore, ...]:
        """The score of each task that was asked."""
        asked = Counter(case.task for case in self.cases if case.task)
        accepted = Counter(case.task for case in self.cases if case.ok)
        return tuple(TaskScore(task, cases, accepted[task]) for task, cases in asked.items())

    @property
    def score(self) -> float:
        """The mean share of the optimum: revenue, not fidelity. No ratio counts as 0.

        For tasks it is the share of the questions that were answered rightly.
        """
        return mean_share([case.ratio for case in self.cases])

    @property
    def certified(self) -> int:
        """How many cases were certified."""
        return sum(case.certified for case in self.cases)

    @property
    def steps(self) -> tuple[StepScore, ...]:
        """Each step with its lemmas, in the paper's order. Empty if no certificate has any."""
        names: dict[str, dict[str, None]] = {}
        for case in self.cases:
            for check in case.lemmas:
                names.setdefault(check.step, {})[check.name] = None
        found = [{check.name: check.status for check in case.lemmas} for case in self.cases]
        met = Counter(c.name for case in self.cases for c in case.lemmas if c.exercised)
        return tuple(
            StepScore(
                step,
                sum(all(each.get(name) == "passed" for name in lemmas) for each in found),
                {name: sum(each.get(name) == "passed" for each in found) for name in lemmas},
                {name: sum(each.get(name) == "failed" for each in found) for name in lemmas},
                {name: met[name] for name in lemmas},
            )
            for step, lemmas in names.items()
        )


def mean_share(ratios: list[Fraction | None]) -> float:
    return sum(float(ratio or 0) for ratio in ratios) / len(ratios)
