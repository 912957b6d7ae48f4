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
    real_instance,
)
from cactoll.generators.cacti import random_instance

SIZES = (
    *((shape, 1_000, 5_000, "paper") for shape in ("mixed", "chain", "ring", "path")),
    ("ring", 5_000, 5_000, "paper"),
    ("path", 5_000, 5_000, "paper"),
    ("mixed", 10_000, 50_000, "paper"),
    ("mixed", 100_000, 300_000, "uniform"),
)


def cases(size: int) -> Iterator[tuple[str, cactoll.Instance, str]]:
    for name in ("bart_2016_10", "bart_2023_05", "ap68_2007"):
        if instance := real_instance(name):
            yield name, instance, "paper"
            yield name, instance, "best"
    for shape, edges, rows, method in SIZES:
        if edges <= size:
            yield shape, random_instance(edges, rows, shape, "distance").instance, method


def steadily(function: Callable[..., T], *arguments: object, **options: object) -> Measured[T]:
    """A run under a second is at the mercy of one pause, so it is the fastest of five."""
    runs = [measure(function, *arguments, **options)]
    if runs[0].seconds < 1:
        runs += (measure(function, *arguments, **options) for _ in range(4))
    return min(runs, key=lambda run: run.seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--edges", type=int, default=5_000, help="the largest random network, up to 100000"
    )
    size = parser.parse_args().edges

    # Imports are paid for here, so that neither side is charged for them.
    small = random_instance(8, 8).instance
    cactoll.check(small, certificate=cactoll.solve(small, method="paper").certificate)

    columns = "network", "edges", "rows", "method", "solve (s)", "check (s)", "check / solve"
    print_header(*columns, "passed", "skipped", "failed")
    for name, instance, method in cases(size):
        solving = steadily(cactoll.solve, instance, method=method)
        checking = steadily(cactoll.check, instance, certificate=solving.value.certificate)
        statuses = Counter(check.status for check in checking.value.checks)
        sizes = f"{len(instance.edges):,}", f"{len(instance.buyers):,}"
        figures = solving.seconds, checking.seconds, checking.seconds / solving.seconds
        counts = (statuses[status] for status in ("passed", "skipped", "failed"))
        print_row([name, *sizes, method, *(f"{figure:.2f}" for figure in figures), *counts])


if __name__ == "__main__":
    main()
