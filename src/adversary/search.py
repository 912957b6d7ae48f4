"""`cactoll.worst_case`."""

import math
import time
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from random import Random

from ..analysis.lemmas import RATIOS
from ..api.optimum import bound_by_search, checked_bound
from ..grading.running.trial import Solver
from ..model.certificate import Certificate
from ..model.errors import InputError, LimitError, quote
from ..model.instance import Instance, Prices
from ..model.numbers import parse_time_limit
from ..model.progress import Progress, silent
from ..model.provenance import Provenance
from ..optimise.lagrangian import pair_bound
from ..optimise.router import Router
from ..reference.skeleton_subproblem import Search
from .annealing import AdversaryParams, anneal
from .designs import Design
from .objectives import (
    Measurement,
    Objective,
    share_of_a_lemma,
    share_of_a_solver,
    share_of_the_paper,
)

MOST_EDGES = MOST_ROWS = 1_000
PROOF_EFFORT = 0.05
"""The counted work for one optimum, in about seconds. A harder instance is passed over."""


@dataclass(frozen=True)
class WorstCase:
    """The hardest instance that a search met."""

    instance: Instance = field(repr=False)
    certificate: Certificate = field(repr=False)
    """Optimal prices, with a proof that `check` accepts."""
    share: Fraction | None
    """None if there is a `failure`."""
    failure: str | None = None
    """The verdict on a solver that gave no valid answer here. The search ends at the first."""
    evaluations: int = 0
    """How many instances were tried. Asking for so many, with the same seed, repeats the search."""
    interrupted: bool = False

    @property
    def optimum(self) -> Fraction:
        return self.certificate.revenue


def worst_case(
    solver: Solver | None = None,
    *,
    edges: int = 8,
    buyers: int | None = None,
    time_limit: float | None = 60,
    evaluations: int | None = None,
    seed: int = 0,
    search: Search = "certified",
    k: int | None = None,
    lemma: str | None = None,
    progress: Progress = silent,
) -> WorstCase:
    """Search for the cactus on which a solver earns the least share of the optimum.

    Only instances whose optimum is proved are compared. Ctrl-C ends the search early.

    Args:
        solver: A function or a command, as for `grade`. By default, the paper's method.
        edges: The number of edges.
        buyers: The most buyer rows. By default, half as many again as the edges.
        time_limit: Seconds, or None if `evaluations` is given.
        evaluations: The most instances to try.
        seed: Steers the search.
        search: As for `solve`, for the paper's method.
        k: As for `solve`, for the paper's method.
        lemma: Minimise this lemma's share in the paper's method, as `explain` gives it.
        progress: Called with the least share so far and the share of the work that is done.

    Raises:
        InputError: For bad arguments, or a command that cannot be started.
        LimitError: If a limit was reached before any share was measured.
    """
    _require_count("edges", edges, MOST_EDGES)
    rows = min(edges + edges // 2, MOST_ROWS) if buyers is None else buyers
    _require_count("buyers", rows, MOST_ROWS)
    if evaluations is not None:
        _require_count("evaluations", evaluations, 10**9)
    if not isinstance(seed, int):
        raise InputError(f"seed: expected a whole number, found {quote(seed)}")
    seconds = parse_time_limit(time_limit)
    if seconds == math.inf and evaluations is None:
        raise InputError("the search needs an end: give a time limit or a number of evaluations")

    record = _WorstSoFar(_objective(solver, search, k, lemma), seconds, evaluations, progress)
    interrupted = False
    try:
        with suppress(LimitError):
            anneal(record.measure, edges, rows, Random(seed), AdversaryParams())
    except KeyboardInterrupt:
        if record.worst is None:
            raise
        interrupted = True
    if record.worst is None:
        raise LimitError("the search met its limit before it had measured a share. Allow it more.")
    made = Provenance.of(
        "worst-case",
        seed,
        edges=edges,
        buyers=rows,
        evaluations=record.evaluations,
        k=k,
        lemma=lemma,
        search=None if solver else search,
    )
    proof = _published(record.worst, made)
    return replace(
        record.worst, certificate=proof, evaluations=record.evaluations, interrupted=interrupted
    )


def _require_count(name: str, value: object, most: int) -> None:
    if not (isinstance(value, int) and 1 <= value <= most):
        raise InputError(
            f"{name}: expected a whole number from 1 to {most:,}, found {quote(value)}"
        )


def _objective(
    solver: Solver | None, search: Search, k: int | None, lemma: str | None
) -> Objective:
    if solver is not None:
        if (search, k, lemma) != ("certified", None, None):
            raise InputError("search, k and lemma apply to the paper's method, not to a solver")
        return share_of_a_solver(solver)
    if lemma is None:
        return share_of_the_paper(search, k)
    if lemma not in RATIOS:
        raise InputError(f"no lemma {quote(lemma)}. Choose from {', '.join(RATIOS)}.")
    return share_of_a_lemma(lemma, search, k)


class _WorstSoFar:
    """Measures designs, keeps the worst, and raises `LimitError` when the search must end."""

    def __init__(
        self, objective: Objective, seconds: float, most: int | None, progress: Progress
    ) -> None:
        self.worst: WorstCase | None = None
        self.evaluations = 0
        self._objective, self._progress = objective, progress
        self._seconds, self._most, self._start = seconds, most or math.inf, time.monotonic()

    def measure(self, design: Design) -> Measurement:
        spent = time.monotonic() - self._start
        if spent >= self._seconds or self.evaluations >= self._most:
            raise LimitError
        stage = f"least share {float(self.worst.share or 0):.3f}" if self.worst else "searching"
        self._progress(stage, max(spent / self._seconds, self.evaluations / self._most))
        instance, hidden = design.realised()
        if (proof := _optimum(instance, hidden)) is None:
            self.evaluations += 1
            return Measurement(None)
        measured = self._objective(instance, proof, min(self._seconds - spent, 10**9))
        self.evaluations += 1
        found = WorstCase(instance, proof, measured.share, measured.failure)
        if _rank(found) < (_rank(self.worst) if self.worst else (math.inf, 0)):
            self.worst = found
        if measured.failure or measured.share == 0:
            raise LimitError  # Nothing is worse.
        return measured


def _rank(case: WorstCase) -> tuple[Fraction | float, int]:
    """A failure is worse than any share. Of equal shares, the one with fewer rows is kept."""
    share = -1 if case.failure else math.inf if case.share is None else case.share
    return share, len(case.instance.buyers)


def _optimum(instance: Instance, hidden: Prices) -> Certificate | None:
    """Optimal prices with their proof. The hidden ones often meet the pair bound."""
    bound, proof = pair_bound(instance)
    if Router(instance).revenue(hidden) == bound:
        return Certificate(hidden, bound, upper_bound=bound, bound_proof=proof)
    found = bound_by_search(instance, hidden, effort=PROOF_EFFORT)
    return found if found and found.revenue == found.upper_bound else None


def _published(case: WorstCase, provenance: Provenance) -> Certificate:
    """The proof, tied to its instance and accepted by the checkers."""
    instance = case.instance
    proof = replace(
        case.certificate,
        edges=tuple((instance.names[u], instance.names[v]) for u, v in instance.edges),
        instance=instance.fingerprint,
        provenance=provenance,
    )
    if checked_bound(instance, proof) != Router(instance).revenue(proof.prices):
        raise AssertionError("the checkers reject the proof of the optimum")
    return proof
