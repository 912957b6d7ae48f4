"""What the checkers answer."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

STEPS = (
    "result",
    "fragments",
    "border",
    "buyers",
    "skeleton",
    "segments",
    "non_skeleton_solution",
    "skeleton_solution",
    "rounding",
    "theorem",
)
"""What any method claims, and then the paper's steps, named by the key that records each."""

# These only serve to prove `skeleton-share`, which is also checked directly.
_MEANS = ("rounding", "approximate-revenue", "search-argument")

VERIFIER = "verifier"
"""The check that `verified` adds. It fails only if Lean's verifier and our checkers disagree."""

Basis: TypeAlias = Literal["machine-checked", "python-checkers", "z3"]
"""What a verdict rests on, the strongest first: the verifier that is proved sound in Lean, our
checkers in Python, or an optimum for which Z3 gives no proof."""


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
    step: str = "result"
    """The one of `STEPS` that the claim is about."""
    subjects: tuple[str, ...] = ()
    """For a check that passed: what it had to speak of, such as "an outer extension"."""
    remark: str | None = None
    """For a claim that holds: which form of it, if it has several."""
    basis: Basis = "python-checkers"

    @property
    def exercised(self) -> bool:
        """It passed, and not merely for want of anything to speak of."""
        return bool(self.subjects)

    @property
    def backs_guarantee(self) -> bool:
        """The paper's guarantee is not certified unless this check passes."""
        return self.step != "result" and self.name not in _MEANS


@dataclass(frozen=True)
class CheckReport:
    """Every verdict on one certificate."""

    checks: tuple[Check, ...]
    timed_out: bool = False
    """Whether a check was skipped because an optimiser met the time limit."""
    missing: tuple[str, ...] = ()
    """The keys that a whole run of the paper's method has, and this certificate lacks."""
    conclusion: str = ""
    """What has been established, in words."""
    optimal: bool = False
    """Whether it is established that no allowed prices earn more."""
    strict: bool = False
    """Whether a skipped check counts against `ok`."""
    basis: Mapping[str, Basis] = field(default_factory=dict, hash=False)
    """For each thing that `conclusion` states: "revenue", "bound", "guarantee" or "refutation"."""

    @property
    def refuted(self) -> bool:
        """Some claim is false."""
        return any(check.status == "failed" for check in self.checks)

    @property
    def complete(self) -> bool:
        """Every claim was decided."""
        return all(check.status != "skipped" for check in self.checks)

    @property
    def ok(self) -> bool:
        """No claim was refuted and, if `strict`, none was skipped."""
        return not self.refuted and (self.complete or not self.strict)

    @property
    def certified(self) -> bool:
        """This is a whole run of the paper's method, shown step by step to earn its guarantee."""
        return self.uncertified is None

    @property
    def uncertified(self) -> str | None:
        """Why it is not `certified`, as a clause."""
        for check in self.checks:
            if check.status == "failed":
                return f"{check.name} failed"
        if self.missing:
            *others, last = (f'"{key}"' for key in self.missing)
            return f"it lacks {', '.join(others)} and {last}" if others else f"it lacks {last}"
        lemmas = [check for check in self.checks if check.backs_guarantee]
        for check in lemmas:
            if check.status == "skipped":
                return f"{check.name} is undecided"
        return None if lemmas else "no lemma was checked"
