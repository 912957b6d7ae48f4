"""A whole run: its levels, the prices that won, and the chain from OPT down to the revenue."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from ..checkers.common.claims import Claims
from ..checkers.theorem import level_divisor, run_divisor
from ..model.certificate import LEVEL_LISTS, Certificate
from ..model.instance import Instance
from ..model.problem import Optimiser
from ..model.progress import Progress, silent
from ..model.verdict import CheckReport
from .figures import ChainStep, Explanation, LevelFigures, OptimumRange, Source, Subproblem
from .levels import lemma_share, level_figures
from .optima import added, narrowed


def obstacle(certificate: Certificate, checks: CheckReport) -> str | None:
    """Why `certificate` cannot be explained, as a clause, or None if it can."""
    if failed := [check.name for check in checks.checks if check.status == "failed"]:
        return f"it fails {', '.join(failed)}"
    if not certificate.levels:
        return "it has no levels, so it is no run of the paper's method"
    if lacking := [key for key in LEVEL_LISTS if key in checks.missing]:
        return f'the run stops before "{lacking[0]}"'
    return None


def explain_run(
    instance: Instance,
    certificate: Certificate,
    checks: CheckReport,
    optimiser: Optimiser,
    progress: Progress = silent,
) -> Explanation:
    """The figures of a run whose `checks` show no `obstacle`. The smaller optima come first."""
    run, levels = Claims(instance, certificate), list[LevelFigures]()
    for level in run.levels:
        progress(f"level {level.number} of {len(run.levels)}", len(levels) / (len(run.levels) + 1))
        levels.append(level_figures(level, optimiser))
    progress("the optimum", len(levels) / (len(levels) + 1))
    optimum = _optimum(run, levels, checks, optimiser)
    theorem = lemma_share("theorem", run.revenue, optimum, run_divisor(run) * len(levels))
    return Explanation(
        run.revenue,
        optimum,
        run.k,
        tuple(run.root_names),
        tuple(levels),
        _winner(run, levels),
        replace(theorem, promised=Fraction(0)) if checks.missing else theorem,
        _chain(run, optimum, levels),
        checks,
    )


def _optimum(
    run: Claims, levels: Sequence[LevelFigures], checks: CheckReport, optimiser: Optimiser
) -> OptimumRange:
    of_levels = added([level.optimum for level in levels])
    bounds: dict[Source, Fraction] = {
        "pair-bound": run.optimum.upper,
        of_levels.source: of_levels.upper,
    }
    is_proved = any((c.name, c.status) == ("upper-bound", "passed") for c in checks.checks)
    if is_proved and run.certificate.upper_bound is not None:
        bounds["certificate"] = run.certificate.upper_bound
    known = (level.optimum.prices for level in levels if level.optimum.prices)
    prices = max(known, key=run.market.revenue, default=run.certificate.prices)
    return narrowed(run.optimum, optimiser, bounds, run.market.revenue(prices), prices)


def _winner(run: Claims, levels: Sequence[LevelFigures]) -> tuple[int, Subproblem] | None:
    for level in levels:
        for name, subproblem in level.subproblems.items():
            if run.revenue and subproblem.prices == run.certificate.prices:
                return level.number, name
    return None


def _chain(
    run: Claims, optimum: OptimumRange, levels: Sequence[LevelFigures]
) -> tuple[ChainStep, ...]:
    """The theorem's proof with this run's numbers. It goes through the level with most to earn."""
    richest = max(levels, key=lambda level: level.optimum.upper)
    both = added([subproblem.optimum for subproblem in richest.subproblems.values()])
    total = added([level.optimum for level in levels])
    is_known = optimum.is_exact and total.is_exact and both.is_exact
    if not is_known or richest.winner is None:
        return ()
    if all(share.lemma != "level-share" for share in richest.shares):
        return ()  # The run lacks one of the level's solutions.
    j, winner, all_of_it = richest.number, richest.subproblems[richest.winner], Fraction(1)
    return (
        ChainStep("OPT", optimum.upper),
        ChainStep("the sum of OPT_j over the levels", total.upper, all_of_it),
        ChainStep(f"the largest of those, OPT_{j}", richest.optimum.upper, all_of_it / len(levels)),
        ChainStep(f"SKOPT_{j} + NSKOPT_{j}", both.upper, all_of_it),
        ChainStep(
            f"level {j}'s {richest.winner} prices, from its buyers",
            winner.revenue,
            all_of_it / level_divisor(run.levels[j - 1]),
        ),
        ChainStep("the same prices, from all buyers", winner.total_revenue, all_of_it),
        ChainStep("the revenue, from the best prices of any level", run.revenue, all_of_it),
    )
