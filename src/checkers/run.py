"""Runs the checkers: first on their own bounds, then with whatever an optimiser adds."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal

from ..model.certificate import Certificate
from ..model.instance import Instance
from ..model.problem import Optimiser
from ..model.verdict import Check, CheckReport
from .common.claims import Claims
from .common.findings import AbsentError, Finding, Remark, Share, StoppedError, Undecided, Violation
from .common.optima import Best, Question
from .conclusion import concluded
from .registry import CHECKERS, Checker
from .subjects import subjects_met

# Sizes are edges times buyer rows. Past these, an exact optimiser has no real chance.
LARGEST_NEEDED = 5_000
"""For an optimum without which a claim stays undecided."""
LARGEST_WANTED = 300
"""For an optimum that only confirms a proof, or sharpens a ratio."""


def run_checks(
    instance: Instance, certificate: Certificate, optimiser: Optimiser | None = None
) -> CheckReport:
    """The verdict on every claim that `certificate` makes. It may be false in any way."""
    run = Claims(instance, certificate)
    return concluded(run, run_checkers(CHECKERS, run, optimiser))


def run_checkers(
    checkers: Sequence[Checker], run: Claims, optimiser: Optimiser | None = None
) -> CheckReport:
    """Run those of `checkers` that apply. A premise that is not among them is taken as true."""
    claimed = [checker for checker in checkers if checker.is_claimed(run)]
    blamed: dict[str, str] = {}
    trials: dict[str, list[_Trial]] = {}
    for checker in claimed:
        if cause := next((blamed[name] for name in checker.needs if name in blamed), None):
            blamed[checker.name] = cause
            trials[checker.name] = [_Trial(None, [Undecided(f"it rests on {cause}, which failed")])]
            continue
        premises = (trial for name in reversed(checker.needs) for trial in trials.get(name, ()))
        stopped = {trial.level: trial for trial in premises if trial.stopped}
        trials[checker.name] = list(_trials(checker, run, stopped))
        if any(trial.status == "failed" for trial in trials[checker.name]):
            blamed[checker.name] = checker.name
    every = [trial for of_one in trials.values() for trial in of_one]
    if optimiser:
        _consult(optimiser, [trial for trial in every if trial.status != "failed"])
    checks = tuple(_check(checker, run, trials[checker.name]) for checker in claimed)
    timed_out = any(best.out_of_time for trial in every for best in trial.needed())
    return CheckReport(checks, timed_out)


def _trials(
    checker: Checker, run: Claims, stopped: Mapping[int | None, "_Trial"]
) -> Iterator["_Trial"]:
    """Where a premise was stopped, on a level or on the whole run, its trial stands for ours."""
    if None in stopped:
        yield stopped[None]
    elif checker.test_level:
        for level in run.levels:
            if level.number in stopped:
                yield stopped[level.number]
            elif checker.applies(level):
                yield _Trial(level.number, checker.test_level(level))
    elif stopped:
        yield _Trial(None, next(iter(stopped.values())).findings, stopped=True)
    elif checker.test_run:
        yield _Trial(None, checker.test_run(run))


class _Trial:
    """One checker's findings on one level, or on the whole run, up to its first violation."""

    def __init__(
        self, level: int | None, found: Iterable[Finding | Question], stopped: bool = False
    ) -> None:
        self.level = level
        self.stopped = stopped
        self.rests_on_optimiser = False
        self.answers: list[tuple[Question | None, list[Finding]]] = []
        try:
            for item in found:
                answer = (item, _answer(item)) if isinstance(item, Question) else (None, [item])
                self.answers.append(answer)
                if any(isinstance(finding, Violation) for finding in answer[1]):
                    break
        except AbsentError as absent:
            self.answers.append((None, [Undecided(str(absent))]))
            self.stopped = isinstance(absent, StoppedError)

    def ask_again(self) -> None:
        was_open = self.status == "skipped"
        self.answers = [(q, _answer(q) if q else found) for q, found in self.answers]
        self.rests_on_optimiser = was_open and self.status == "passed"

    @property
    def findings(self) -> list[Finding]:
        return [finding for _, found in self.answers for finding in found]

    @property
    def status(self) -> Literal["passed", "failed", "skipped"]:
        kinds = {type(finding) for finding in self.findings}
        return "failed" if Violation in kinds else "skipped" if Undecided in kinds else "passed"

    def wanted(self) -> Iterator[Best]:
        return (best for question, _ in self.answers if question for best in question.optima)

    def needed(self) -> Iterator[Best]:
        for question, found in self.answers:
            if question and any(isinstance(f, Undecided) and f.needs_optimum for f in found):
                yield from question.optima


def _answer(question: Question) -> list[Finding]:
    found = []
    for finding in question.verdict():
        found.append(finding)
        if isinstance(finding, Violation):
            break
    return found


def _consult(optimiser: Optimiser, trials: list[_Trial]) -> None:
    """Ask for the optima that claims hang on, then for the others, the smallest first."""
    needed = {best for trial in trials for best in trial.needed()}
    optima = dict.fromkeys(best for trial in trials for best in trial.wanted())
    for best in sorted(optima, key=lambda best: (best not in needed, best.size)):
        if best.size > (LARGEST_NEEDED if best in needed else LARGEST_WANTED):
            best.give_up("it is too large for an exact optimiser")
        elif best.upper:
            best.ask(optimiser)
    for trial in trials:
        trial.ask_again()


def _check(checker: Checker, run: Claims, trials: list[_Trial]) -> Check:
    check = replace(_summary(checker.name, trials), step=checker.step)
    if check.status != "passed":
        return check
    if checker.test_run:
        return replace(check, subjects=("the run",))
    levels = [run.levels[number - 1] for number, _ in check.levels]
    return replace(check, subjects=subjects_met(check.name, levels))


def _summary(name: str, trials: list[_Trial]) -> Check:
    levels = tuple((trial.level, trial.status) for trial in trials if trial.level is not None)
    found = [
        ({} if trial.level is None else {"level": trial.level}, finding)
        for trial in trials
        for finding in trial.findings
    ]
    for where, finding in found:
        if isinstance(finding, Violation):
            return Check(name, "failed", {"message": "", **where, **finding.witness}, levels)
    for where, finding in found:
        if isinstance(finding, Undecided):
            return Check(name, "skipped", {"message": finding.reason, **where}, levels)
    ratios = (finding.ratio for _, finding in found if isinstance(finding, Share))
    remark = next((finding.text for _, finding in found if isinstance(finding, Remark)), None)
    passed = Check(name, "passed", None, levels, min(ratios, default=None), remark=remark)
    return replace(passed, basis="z3") if any(t.rests_on_optimiser for t in trials) else passed
