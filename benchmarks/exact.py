"""The exact optimisers against their targets, and OR-Tools against the plain big-M model.

python -m benchmarks.exact [--seeds N] [--time-limit S]
"""

import argparse
from fractions import Fraction
from itertools import product
from statistics import median

import cactoll
from benchmarks.big_m import solve_big_m
from benchmarks.harness import measure, print_header, print_row, print_target, real_instance
from cactoll.generators.cacti import random_instance
from cactoll.generators.choices import BUDGET_MODELS, FAMILIES
from cactoll.model.numbers import format_number

AP68_OPTIMUM = Fraction("341268.45")


def instances(
    edges: int, buyers: int, family: str, model: str, seeds: int
) -> list[cactoll.Instance]:
    return [random_instance(edges, buyers, family, model, seed).instance for seed in range(seeds)]


def run_z3(seeds: int, limit: float) -> None:
    print_header("10 edges, 15 buyers", "Z3, median s", "slowest s", "solved")
    seconds, solved = [], []
    for family in FAMILIES:
        runs = [
            measure(cactoll.exact, instance, engine="z3", time_limit=limit)
            for model in BUDGET_MODELS
            for instance in instances(10, 15, family, model, seeds)
        ]
        times = [run.seconds for run in runs]
        done = [run.value.status == "optimal" for run in runs]
        print_row((family, f"{median(times):.2f}", f"{max(times):.2f}", f"{sum(done)}/{len(done)}"))
        seconds += times
        solved += done
    print()
    print_target(
        "Z3 solves 10 edges with 15 buyers in about 5 s",
        f"median {median(seconds):.2f} s, slowest {max(seconds):.2f} s",
        all(solved) and max(seconds) <= 5,
    )


def run_ortools(seeds: int, limit: float) -> None:
    """A run that is stopped counts as taking the limit, which flatters whoever is stopped."""
    print_header("20 edges, 30 buyers", "OR-Tools, median s", "solved", "big-M, median s", "solved")
    ours, theirs, optimal, beaten = [], [], 0, 0
    for family, model in product(FAMILIES, (m for m in BUDGET_MODELS if m != "wide")):
        solved = finished = 0
        for instance in instances(20, 30, family, model, seeds):
            run = measure(cactoll.exact, instance, time_limit=limit)
            baseline = solve_big_m(instance, limit)
            ours.append(run.seconds)
            theirs.append(baseline.seconds)
            solved += run.value.status == "optimal"
            finished += baseline.finished
            beaten += baseline.revenue > run.value.upper_bound
        optimal += solved
        own, other = f"{median(ours[-seeds:]):.2f}", f"{median(theirs[-seeds:]):.2f}"
        print_row((f"{family}, {model}", own, f"{solved}/{seeds}", other, f"{finished}/{seeds}"))
    print()
    print_target(
        "OR-Tools solves 20 edges with 30 buyers in about 10 s (median)",
        f"median {median(ours):.2f} s, slowest {max(ours):.2f} s, {optimal}/{len(ours)} solved",
        median(ours) <= 10 and 2 * optimal > len(ours),
    )
    by_median, in_all = median(theirs) / median(ours), sum(theirs) / sum(ours)
    print_target(
        "at least three times as fast as the plain big-M model (median)",
        f"{by_median:.1f} times; {in_all:.1f} times in total, each run stopped at {limit:g} s",
        by_median >= 3,
    )
    print_target("big-M never beats our upper bound", f"it did {beaten} times", not beaten)


def run_ap68(limit: float) -> None:
    if (instance := real_instance("ap68_2007")) is None:
        return
    run = measure(cactoll.exact, instance, time_limit=limit)
    print_target(
        "OR-Tools finds 341,268.45 on AP-68",
        f"{format_number(run.value.revenue)}, {run.value.status}, in {run.seconds:.2f} s",
        run.value.revenue == AP68_OPTIMUM and run.value.status == "optimal",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3, help="instances of each kind")
    parser.add_argument("--time-limit", type=float, default=30, help="seconds for each run")
    options = parser.parse_args()
    for engine in ("z3", "ortools"):  # As for the baseline, loading the solver is not timed.
        cactoll.exact([(0, 1)], [(0, 1, 1)], engine=engine)
    run_z3(options.seeds, options.time_limit)
    run_ortools(options.seeds, options.time_limit)
    run_ap68(options.time_limit)


if __name__ == "__main__":
    main()
