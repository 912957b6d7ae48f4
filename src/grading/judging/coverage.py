"""Whether a program's runs exercise every step that the reference's do on the same cases.

A certificate may be true only because a lemma has nothing to speak of. With a huge k, say, every
fragment is an edge or two after one split, and the four options never run.
"""

from collections.abc import Iterable, Sequence

from ...checkers.registry import CHECKERS
from ...checkers.run import run_checks
from ...checkers.subjects import SUBJECTS
from ...model.verdict import Check
from ...reference.algorithm import solve_by_paper
from ..suite.cases import Case
from .outcome import CaseResult, Unexercised


def unexercised(cases: Sequence[Case], results: Iterable[CaseResult]) -> tuple[Unexercised, ...]:
    """The reference runs only for as long as some subject is open, and on the last cases first."""
    every = {(lemma, name) for name, (lemmas, _) in SUBJECTS.items() for lemma in lemmas.split()}
    unmet = every - _met(check for result in results for check in result.lemmas)
    due: set[tuple[str, str]] = set()
    for case in reversed(cases):
        if unmet <= due:
            break
        due |= _met(run_checks(case.instance, solve_by_paper(case.instance, k=case.k)).checks)
    lemmas: dict[tuple[str, str], list[str]] = {}
    for checker in CHECKERS:
        for subject in SUBJECTS:
            if (checker.name, subject) in unmet & due:
                lemmas.setdefault((checker.step, subject), []).append(checker.name)
    return tuple(Unexercised(step, tuple(names), on) for (step, on), names in lemmas.items())


def _met(checks: Iterable[Check]) -> set[tuple[str, str]]:
    return {(check.name, subject) for check in checks for subject in check.subjects}
