"""How tight the upper bound is, and what it costs to find and to check.

Run as `python -m benchmarks.bounds`. With `--quick` it leaves out the largest instances.
"""

import argparse
import statistics
from collections.abc import Iterator
from fractions import Fraction

from cactoll.bounds import pair_bound, tight_bound
from cactoll.bruteforce.optimise import optimise
from cactoll.checkers.bounds.upper_bound import bound_violations
from cactoll.generators.cacti import random_instance
from cactoll.generators.choices import FAMILIES
from cactoll.model.instance import Instance
from cactoll.model.problem import Problem

from .harness import measure, measure_alone, print_header, print_row, print_target, real_instance

BART_TARGET = 1_684_000


def prove_and_check(instance: Instance) -> tuple[Fraction, int, float, float]:
    """The checked bound, its number of relations, and the CPU seconds to find and to check it."""
    found = measure(tight_bound, instance)
    bound, proof = found.value
    checked = measure(lambda: list(bound_violations(instance, proof, bound)))
    if checked.value:
        raise SystemExit(f"the checker refuted the bound: {checked.value[0]['message']}")
    return bound, len(proof.relations), found.cpu_seconds, checked.cpu_seconds


def instances(quick: bool) -> Iterator[tuple[str, Instance]]:
    for name in "bart_2016_10", "bart_2023_05", "ap68_2007":
        if instance := real_instance(name):
            yield name, instance
    for edges, rows in [(2_000, 10_000)] if quick else [(2_000, 10_000), (100_000, 300_000)]:
        for family in "path", "ring", "mixed":
            name = f"{family}, {edges:,} edges, {rows:,} rows"
            yield name, random_instance(edges, rows, family).instance


def against_the_pair_bound(quick: bool) -> None:
    print_header(
        "Instance", "Pair bound", "Bound", "Lower by", "Relations", "Find (s)", "Check (s)", "MB"
    )
    bounds, slowest_check = {}, 0.0
    for name, instance in instances(quick):
        baseline, _ = pair_bound(instance)
        run = measure_alone(prove_and_check, instance)
        bounds[name], relations, finding, checking = run.value
        slowest_check = max(slowest_check, checking / finding)
        amounts = (f"{float(amount):,.2f}" for amount in (baseline, bounds[name]))
        lower = f"{float(1 - bounds[name] / baseline):.1%}"
        costs = f"{finding:.1f}", f"{checking:.1f}", f"{run.megabytes:.0f}"
        print_row([name, *amounts, lower, f"{relations:,}", *costs])
    print()
    if bart := bounds.get("bart_2016_10"):
        target = f"a checked bound under {BART_TARGET:,} on bart_2016_10"
        print_target(target, f"{float(bart):,.2f}", bart < BART_TARGET)
    print_target(
        "checking a bound takes no longer than finding it",
        f"at most {slowest_check:.0%} of the time",
        slowest_check <= 1,
    )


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
        for family in FAMILIES:
            for seed in range(seeds):
                instance = random_instance(12, 20, family, model, seed).instance
                best = optimise(Problem(instance), "z3" if model == "wide" else "ortools", 60)
                if best.status == "optimal":
                    plain.append(float(pair_bound(instance)[0] / best.revenue - 1))
                    tight.append(float(prove_and_check(instance)[0] / best.revenue - 1))
        excesses = statistics.mean(plain), statistics.mean(tight), max(tight)
        solved = f"{len(tight)} of {seeds * len(FAMILIES)}"
        print_row([model, solved, *(f"{excess:.1%}" for excess in excesses)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true")
    quick = parser.parse_args().quick
    against_the_pair_bound(quick)
    against_the_optimum(seeds=1 if quick else 4)


if __name__ == "__main__":
    main()
