"""Grades a solver on a suite."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import (
    FIRST_COMPLETED,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
    wait,
)
from contextlib import ExitStack
from dataclasses import replace
from functools import partial

from ..model.errors import InputError, quote
from ..model.numbers import Number
from ..model.progress import Progress, silent
from .choices import DEFAULT_MEMORY_MIB, DEFAULT_OUTPUT_MIB, DEFAULT_SECONDS, SUITE_VERSION
from .judging.coverage import unexercised
from .judging.fidelity import Requirement, parse_k, require_possible
from .judging.judge import parse_ratio
from .judging.outcome import (
    CaseResult,
    Counterexample,
    FamilyScore,
    GradeReport,
    failures,
    mean_share,
)
from .running import shrink as shrinking
from .running.limits import RunLimits
from .running.trial import Solver, Trial, as_solver
from .suite.cases import Case
from .suite.loading import case_name, load_suite, members
from .tasks.loading import load_task
from .tasks.task import TaskCase

_AT_ONCE = 64
"""The most cases that an executor is handed ahead of their results, if they cannot be cancelled."""


def grade(
    solver: Solver,
    suite: str | Iterable[Case] = "quick",
    *,
    min_ratio: Number | None = None,
    require: Requirement = None,
    task: str | Iterable[str] | None = None,
    k: int | None = None,
    seed: int | None = None,
    families: Iterable[str] = (),
    suite_version: int = SUITE_VERSION,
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

    `task` asks the questions of one step instead, of several, or of "all". A function then takes
    and returns the protocol's documents. `k` fixes the paper's k. See docs/reference/tasks.md.

    Cases run on `executor`, which is left open, or else in `jobs` threads. This is no sandbox.
    Raises `InputError` if the program cannot be started. See docs/reference/grading.md.
    """
    limits = RunLimits(
        _positive(time_limit, "time_limit"),
        _positive(memory_limit, "memory_limit"),
        _positive(output_limit, "output_limit"),
    )
    if not isinstance(jobs, int) or jobs < 1:
        raise InputError(f"jobs: {quote(jobs)} is not a positive whole number")
    trial = Trial(as_solver(solver), parse_ratio(min_ratio), limits, require=require)
    cases = cases_of(suite, task, k, seed, families, suite_version, progress)
    for case in cases:
        if isinstance(case, TaskCase) and (require or min_ratio is not None):
            raise InputError(
                "an answer to a task is right or wrong: leave out require and min_ratio"
            )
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
    is_fresh = isinstance(suite, str) and task is None and seed is not None
    scores = _scores(results, load_suite(str(suite)) if is_fresh else cases)
    idle = (
        unexercised(cases, results) if require and not counterexample and _is_whole(cases) else ()
    )
    return GradeReport(tuple(results), tuple(scores), counterexample, idle, suite_version)


def _is_whole(cases: Sequence[Case]) -> bool:
    """Only the newest suites have cases so large that an honest run exercises every step."""
    return {case.name for case in cases} >= {case_name(*member) for member in members("quick")}


def _positive(limit: float, name: str) -> float:
    if not isinstance(limit, int | float) or not 0 < limit <= math.inf:
        raise InputError(f"{name}: {quote(limit)} is not a positive number")
    return limit


def cases_of(
    suite: str | Iterable[Case],
    task: str | Iterable[str] | None,
    k: int | None,
    seed: int | None,
    families: Iterable[str],
    version: int,
    progress: Progress,
) -> Sequence[Case]:
    """The cases that these options of `grade` name."""
    if isinstance(suite, str):
        if task is not None:
            return load_task(task, suite, seed=seed, families=families, k=k, progress=progress)
        suite = load_suite(suite, seed=seed, families=families, version=version, progress=progress)
    elif seed is not None or families or task is not None:
        raise InputError(
            "a task, a seed and families apply to a named suite, not to your own cases"
        )
    cases = list(suite) if isinstance(suite, Iterable) else []
    if not cases or not all(isinstance(case, Case) for case in cases):
        raise InputError('suite: expected "quick", "full" or at least one Case')
    if parse_k(k) is None:
        return cases
    return [case if isinstance(case, TaskCase) else replace(case, k=k) for case in cases]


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
    # Dask lets a running future be cancelled, and logs an error when it ends. So any executor but
    # the standard ones is handed few cases at a time instead, and those are left to end.
    can_cancel = isinstance(executor, ThreadPoolExecutor | ProcessPoolExecutor)
    futures: list[Future[CaseResult]] = []
    pending: set[Future[CaseResult]] = set()
    try:
        while pending or len(futures) < len(cases):
            # The first case goes alone, to find a program that cannot be started.
            room = len(cases) if can_cancel else _AT_ONCE - len(pending) if futures else 1
            for case in cases[len(futures) : len(futures) + room]:
                # The case is bound here because Dask would take a dataclass argument apart.
                futures.append(executor.submit(partial(trial, case)))
                pending.add(futures[-1])
            done, pending = wait(pending, return_when=FIRST_COMPLETED)
            for future in done:
                future.result()
            tell((len(futures) - len(pending)) / len(cases))
        return [future.result() for future in futures]
    finally:
        for future in futures if can_cancel else ():
            future.cancel()


def _first_failure(cases: Sequence[Case], results: Sequence[CaseResult]) -> Counterexample | None:
    """For a task, the smallest of the questions that fail as the first one does."""
    if not (failed := failures(results)):
        return None
    first = failed[0]
    alike = [
        Counterexample(case, result)
        for case, result in zip(cases, results, strict=True)
        if (result.task, result.verdict, result.lemma) == (first.task, first.verdict, first.lemma)
    ]
    return min(alike, key=lambda found: len(found.case.instance.edges)) if first.task else alike[0]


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
