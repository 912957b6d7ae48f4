"""Grades a solver on a suite."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, as_completed
from contextlib import ExitStack
from dataclasses import replace
from functools import partial

from ..model.errors import InputError, quote
from ..model.numbers import Number
from ..model.progress import Progress, silent
from .choices import DEFAULT_MEMORY_MIB, DEFAULT_OUTPUT_MIB, DEFAULT_SECONDS
from .judging.fidelity import Requirement, require_possible
from .judging.judge import parse_ratio
from .judging.outcome import CaseResult, Counterexample, FamilyScore, GradeReport, mean_share
from .running import shrink as shrinking
from .running.limits import Limits
from .running.trial import Solver, Trial, as_solver
from .suite.cases import Case
from .suite.loading import load_suite


def grade(
    solver: Solver,
    suite: str | Iterable[Case] = "quick",
    *,
    min_ratio: Number | None = None,
    require: Requirement = None,
    seed: int | None = None,
    families: Iterable[str] = (),
    time_limit: float = DEFAULT_SECONDS,
    memory_limit: float = DEFAULT_MEMORY_MIB,
    output_limit: float = DEFAULT_OUTPUT_MIB,
    jobs: int = 1,
    executor: Executor | None = None,
    shrink: bool = True,
    progress: Progress = silent,
) -> GradeReport:
    """Run `solver` on every case, judge its answers, and shrink its first failure.

    `solver` is the words of a command, or a function from an `Instance` to prices, a `Result` or
    a document of the protocol. `suite` is "quick", "full" or your own cases. For a named suite,
    `seed` draws fresh cases and `families` picks some. A case passes at `min_ratio` of the
    optimum, by default at the paper's guarantee. With `require="paper"` it also needs a whole
    certificate of the paper's method. Limits are for one run, in seconds and MiB. A function
    cannot be stopped: only the time limit applies to it, once it has returned.

    Cases run on `executor`, which is left open, or else in `jobs` threads. This is no sandbox.
    Raises `InputError` if the program cannot be started. See docs/reference/grading.md.
    """
    limits = Limits(
        _positive(time_limit, "time_limit"),
        _positive(memory_limit, "memory_limit"),
        _positive(output_limit, "output_limit"),
    )
    if not isinstance(jobs, int) or jobs < 1:
        raise InputError(f"jobs: {quote(jobs)} is not a positive whole number")
    trial = Trial(as_solver(solver), parse_ratio(min_ratio), limits, require=require)
    cases = _cases(suite, seed, families, progress)
    for case in cases:
        require_possible(require, case)

    with ExitStack() as cleanup:
        # Programs always start in a thread, where Ctrl-C cannot come between start and watch.
        if executor is None and (jobs > 1 or not callable(trial.solver)):
            executor = cleanup.enter_context(ThreadPoolExecutor(jobs))
        cleanup.callback(trial.stop.set)
        results = _run_all(trial, executor, cases, partial(progress, "grading"))
        counterexample = _first_failure(cases, results)
        if counterexample and shrink:
            hasty = replace(trial, patience=shrinking.PATIENCE)

            def run(case: Case) -> CaseResult:
                return _run_all(hasty, executor, [case], partial(progress, "shrinking"))[0]

            counterexample = shrinking.shrink(counterexample.case, counterexample.result, run)
    baseline_cases = load_suite(suite) if isinstance(suite, str) and seed is not None else cases
    return GradeReport(tuple(results), tuple(_scores(results, baseline_cases)), counterexample)


def _positive(limit: float, name: str) -> float:
    if not isinstance(limit, int | float) or not 0 < limit <= math.inf:
        raise InputError(f"{name}: {quote(limit)} is not a positive number")
    return limit


def _cases(
    suite: str | Iterable[Case], seed: int | None, families: Iterable[str], progress: Progress
) -> Sequence[Case]:
    if isinstance(suite, str):
        return load_suite(suite, seed=seed, families=families, progress=progress)
    if seed is not None or families:
        raise InputError("a seed and families apply to a named suite, not to cases that you give")
    cases = list(suite) if isinstance(suite, Iterable) else []
    if not cases or not all(isinstance(case, Case) for case in cases):
        raise InputError('suite: expected "quick", "full" or at least one Case')
    return cases


def _run_all(
    trial: Trial, executor: Executor | None, cases: Sequence[Case], tell: Callable[[float], None]
) -> list[CaseResult]:
    """The results in the order of `cases`. Without an executor they run in this thread."""
    if executor is None:
        results = []
        for case in cases:
            results.append(trial(case))
            tell(len(results) / len(cases))
        return results
    futures: list[Future[CaseResult]] = []
    try:
        # The case is bound here because Dask would take a dataclass argument apart.
        futures.extend(executor.submit(partial(trial, case)) for case in cases)
        for done, future in enumerate(as_completed(futures), 1):
            future.result()
            tell(done / len(cases))
        return [future.result() for future in futures]
    finally:
        for future in futures:
            future.cancel()


def _first_failure(cases: Sequence[Case], results: Sequence[CaseResult]) -> Counterexample | None:
    failures = (pair for pair in zip(cases, results, strict=True) if not pair[1].ok)
    return next((Counterexample(*pair) for pair in failures), None)


def _scores(results: Sequence[CaseResult], cases: Sequence[Case]) -> Iterator[FamilyScore]:
    for family in dict.fromkeys(result.family for result in results):
        mine = [result for result in results if result.family == family]
        yield FamilyScore(
            family,
            len(mine),
            sum(result.ok for result in mine),
            mean_share([result.ratio for result in mine]),
            baseline_shares([case for case in cases if case.family == family]),
        )


def baseline_shares(cases: Sequence[Case]) -> dict[str, float]:
    """Each of our methods' mean share of the optimum, over the cases that record it."""
    shares: dict[str, list[float]] = {}
    for case in cases:
        for method, revenue in case.baselines.items():
            shares.setdefault(method, []).append(
                float(revenue / case.optimum if case.optimum else 1)
            )
    return {method: sum(values) / len(values) for method, values in shares.items()}
