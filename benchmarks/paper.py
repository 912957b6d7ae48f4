"""The paper's method beside one flat price: CPU seconds, memory, and share of the optimum."""

import argparse
from statistics import mean, median

import cactoll
from benchmarks.harness import (
    measure,
    measure_alone,
    print_header,
    print_row,
    print_target,
    real_instance,
)
from cactoll.generators.cacti import random_instance
from cactoll.generators.choices import BUDGET_MODELS, FAMILIES


def revenue(instance: cactoll.Instance, method: str) -> float:
    return float(cactoll.solve(instance, method=method).revenue)


def real() -> None:
    print_header("Network", "paper, s", "uniform, s", "paper, revenue", "uniform, revenue")
    seconds = []
    for name in ("bart_2016_10", "bart_2023_05", "ap68_2007"):
        if instance := real_instance(name):
            runs = [measure_alone(revenue, instance, method) for method in ("paper", "uniform")]
            print_row(
                [name, *(f"{r.cpu_seconds:.1f}" for r in runs), *(f"{r.value:,.0f}" for r in runs)]
            )
            seconds.append(runs[0].cpu_seconds)
    if seconds:
        print_target("BART in about 15 s", f"{max(seconds):.1f} s", max(seconds) <= 15)


def scale() -> None:
    print_header(
        "Family",
        "Budgets",
        "1,000 edges, s",
        "10,000 edges, s",
        "Growth",
        "MB",
        "uniform at 10,000, s",
    )
    seconds, growth, memory = [], [], []
    for family in FAMILIES:
        for model in ("uniform", "distance"):
            sizes = [random_instance(m, 5 * m, family, model).instance for m in (1_000, 10_000)]
            small, large = (measure_alone(revenue, instance, "paper") for instance in sizes)
            flat = measure_alone(revenue, sizes[1], "uniform")
            seconds.append(small.cpu_seconds)
            growth.append(large.cpu_seconds / small.cpu_seconds)
            memory.append(large.megabytes)
            figures = (small.cpu_seconds, large.cpu_seconds, growth[-1])
            cells = [*(f"{x:.1f}" for x in figures), f"{memory[-1]:.0f}", f"{flat.cpu_seconds:.1f}"]
            print_row([family, model, *cells])
    print_target("1,000 edges in about 60 s", f"{max(seconds):.1f} s", max(seconds) <= 60)
    print_target(
        "ten times the input in 20 times the time", f"{max(growth):.1f}", max(growth) <= 20
    )
    print_target("under 2 GB", f"{max(memory):.0f} MB", max(memory) < 2000)


def exhaustive() -> None:
    print_header("Budgets", "exhaustive, median s", "exhaustive, worst s", "certified, worst s")
    worst = 0.0
    for model in BUDGET_MODELS:
        drawn = [
            random_instance(6, 10, f, model, seed).instance for f in FAMILIES for seed in range(6)
        ]
        full, bounded = (
            [measure(cactoll.solve, x, method="paper", search=search).cpu_seconds for x in drawn]
            for search in ("exhaustive", "certified")
        )
        print_row([model, *(f"{s:.2f}" for s in (median(full), max(full), max(bounded)))])
        worst = max(worst, *full)
    print_target("exhaustive in about 5 s on 6 edges", f"worst {worst:.1f} s", worst <= 5)


def quality() -> None:
    print_header("Budgets", "paper, mean", "paper, worst", "uniform, mean", "uniform, worst")
    means = []
    for model in BUDGET_MODELS:
        shares: dict[str, list[float]] = {"paper": [], "uniform": []}
        for family in FAMILIES:
            for edges in range(5, 11):
                instance = random_instance(edges, 12, family, model, seed=edges).instance
                optimum = cactoll.exact(instance)
                assert optimum.status == "optimal"
                for method, found in shares.items():
                    found.append(revenue(instance, method) / optimum.revenue)
        print_row([model, *(f"{f(found):.1%}" for found in shares.values() for f in (mean, min))])
        means.append(mean(shares["paper"]))
    print_target("a mean of 55% of the optimum", f"{mean(means):.1%}", mean(means) >= 0.55)


SECTIONS = {section.__name__: section for section in (real, scale, exhaustive, quality)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=SECTIONS, action="append")
    for name in parser.parse_args().only or SECTIONS:
        SECTIONS[name]()
