"""Checking against solving, on real and random networks. Run `python -m benchmarks.checking`."""

import argparse
from collections import Counter
from collections.abc import Callable, Iterator

import cactoll
from benchmarks.harness import (
    Measured,
    T,
    measure,
    print_header,
    print_row,
    print_target,
    real_instance,
)
from cactoll.generators.cacti import random_instance

SHAPES = ("mixed", "chain", "ring", "path")


def cases(shrink: int) -> Iterator[tuple[str, cactoll.Instance, str]]:
    for name in ("bart_2016_10", "bart_2023_05", "ap68_2007"):
        if instance := real_instance(name):
            yield name, instance, "paper"
            yield name, instance, "best"
    sizes = [
        *((shape, 1_000, 5_000, "paper") for shape in SHAPES),
        ("ring", 5_000, 5_000, "paper"),
        ("path", 5_000, 5_000, "paper"),
        ("mixed", 10_000, 50_000, "paper"),
        ("mixed", 100_000, 300_000, "uniform"),
    ]
    for shape, edges, rows, method in sizes:
        yield (
            shape,
            random_instance(edges // shrink, rows // shrink, shape, "distance").instance,
            method,
        )


def steadily(function: Callable[..., T], *arguments: object, **options: object) -> Measured[T]:
    """A run under a second is at the mercy of one pause, so it is the fastest of five."""
    runs = [measure(function, *arguments, **options)]
    if runs[0].seconds < 1:
        runs += (measure(function, *arguments, **options) for _ in range(4))
    return min(runs, key=lambda run: run.seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shrink", type=int, default=1, help="divide the random sizes by this")
    shrink = parser.parse_args().shrink

    # Imports are paid for here, so that neither side is charged for them.
    small = random_instance(8, 8).instance
    cactoll.check(small, certificate=cactoll.solve(small, method="paper").certificate)

    runs = list(cases(shrink))
    shares, tally = [], Counter[str]()
    columns = "network", "edges", "rows", "method", "solve (s)", "check (s)", "check / solve"
    print_header(*columns, "passed", "skipped", "failed")
    for name, instance, method in runs:
        solving = steadily(cactoll.solve, instance, method=method)
        checking = steadily(cactoll.check, instance, certificate=solving.value.certificate)
        statuses = Counter(check.status for check in checking.value.checks)
        tally += statuses
        shares.append((checking.seconds / solving.seconds, f"{name}, {method}"))
        sizes = f"{len(instance.edges):,}", f"{len(instance.buyers):,}"
        times = (f"{figure:.2f}" for figure in (solving.seconds, checking.seconds, shares[-1][0]))
        counts = (statuses[status] for status in ("passed", "skipped", "failed"))
        print_row([name, *sizes, method, *times, *counts])
    print()
    worst, where = max(shares)
    print_target(
        "checking takes no longer than solving",
        f"at worst {worst:.2f} times, on {where}",
        worst <= 1,
    )
    print_target("no check fails", f"{tally['failed']} failed", not tally["failed"])


if __name__ == "__main__":
    main()
