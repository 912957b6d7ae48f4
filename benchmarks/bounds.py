"""How tight the upper bound is, and what it costs to find and to check.

Run as `python -m benchmarks.bounds [TABLE ...]`. The tables `large` and `optimum` take minutes, and
run only when named.
"""

import argparse
import statistics
from collections.abc import Iterable
from fractions import Fraction

import cactoll
from cactoll.bruteforce.optimise import optimise
from cactoll.checkers.bounds.upper_bound import bound_violations
from cactoll.generators.choices import FAMILIES, NETWORK_FAMILIES
from cactoll.model.instance import Instance
from cactoll.model.problem import Problem
from cactoll.optimise.budget import Budget
from cactoll.optimise.lagrangian import pair_bound, tight_bound

from .harness import measure, measure_alone, print_header, print_row, real_instance

REAL = "bart_2016_10", "bart_2023_05", "ap68_2007", "washington_2012", "london_2017"


def prove_and_check(
    instance: Instance, seconds: float | None = None
) -> tuple[Fraction, int, float, float]:
    """The checked bound, its number of constraints, and the CPU seconds to find and to check it."""
    found = measure(tight_bound, instance, budget=Budget.of(seconds))
    bound, proof = found.value
    checked = measure(lambda: list(bound_violations(instance, proof, bound)))
    if checked.value:
        raise SystemExit(f"the checker refuted the bound: {checked.value[0]['message']}")
    return bound, len(proof.relations), found.cpu_seconds, checked.cpu_seconds


def against_the_pair_bound(
    instances: Iterable[tuple[str, Instance | None]], seconds: float | None
) -> None:
    print_header(
        "Instance", "Pair bound", "Bound", "Lower by", "Constraints", "Find (s)", "Check (s)", "MB"
    )
    for name, instance in instances:
        if instance is None:
            continue
        baseline, _ = pair_bound(instance)
        run = measure_alone(prove_and_check, instance, seconds)
        bound, relations, finding, checking = run.value
        amounts = (f"{float(amount):,.9g}" for amount in (baseline, bound))
        lower = f"{float(1 - bound / baseline):.1%}"
        costs = f"{finding:.1f}", f"{checking:.1f}", f"{run.megabytes:.0f}"
        print_row([name, *amounts, lower, f"{relations:,}", *costs])


def generated(family: str, model: str, edges: int, rows: int) -> tuple[str, Instance]:
    name = f"{family}, {model}, {edges:,} edges, {rows:,} rows"
    return name, cactoll.generate(edges, rows, family=family, budget_model=model)


def against_the_optimum(seeds: int) -> None:
    print_header(
        "Budgets, on 12 edges and 20 rows",
        "Instances solved",
        "Pair bound over the optimum, mean",
        "Bound over the optimum, mean",
        "Worst",
    )
    for model in "uniform", "distance", "wide":
        plain, tight = [], []
        for family in FAMILIES | NETWORK_FAMILIES:
            for seed in range(seeds):
                instance = cactoll.generate(12, 20, family=family, budget_model=model, seed=seed)
                best = optimise(Problem(instance), "z3" if model == "wide" else "ortools", 10)
                if best.status == "optimal":
                    plain.append(float(pair_bound(instance)[0] / best.revenue - 1))
                    tight.append(float(prove_and_check(instance)[0] / best.revenue - 1))
        excesses = statistics.mean(plain), statistics.mean(tight), max(tight)
        solved = f"{len(tight)} of {seeds * len(FAMILIES | NETWORK_FAMILIES)}"
        print_row([model, solved, *(f"{excess:.1%}" for excess in excesses)])


GENERATED = {
    "random": [
        ("path", "wide", 500, 1_500),
        ("path", "uniform", 2_000, 10_000),
        ("ring", "uniform", 2_000, 10_000),
        ("mixed", "uniform", 2_000, 10_000),
        ("grid", "distance", 60, 200),
        ("roads", "distance", 60, 200),
    ],
    "large": [
        ("mixed", "uniform", 100_000, 300_000),
        ("grid", "uniform", 3_000, 100_000),
        ("roads", "distance", 3_000, 100_000),
    ],
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", help="real, random, large, optimum, or a real network")
    parser.add_argument("--time-limit", type=float, help="seconds for each bound")
    options = parser.parse_args()
    for table in options.tables or ("real", "random"):
        if table == "optimum":
            against_the_optimum(seeds=2)
        elif table in GENERATED:
            instances = (generated(*recipe) for recipe in GENERATED[table])
            against_the_pair_bound(instances, options.time_limit)
        else:
            names = REAL if table == "real" else (table,)
            against_the_pair_bound(((n, real_instance(n)) for n in names), options.time_limit)


if __name__ == "__main__":
    main()
