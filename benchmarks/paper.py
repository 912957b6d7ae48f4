"""The paper's method: CPU seconds, memory, levels, and share of the optimum.

Each table is one command, such as `python -m benchmarks.paper searches`.
"""

import argparse
from fractions import Fraction
from statistics import mean, median

import cactoll
from benchmarks.harness import measure, measure_alone, print_header, print_row, real_instance
from cactoll.generators.cacti import random_instance
from cactoll.generators.choices import BUDGET_MODELS, FAMILIES


def revenue(instance: cactoll.Instance, method: str) -> float:
    return float(cactoll.solve(instance, method=method).revenue)


def levels(instance: cactoll.Instance) -> list[str]:
    """The paper's method, and the argument that it gives on each level."""
    certificate = cactoll.solve(instance, method="paper").certificate
    assert certificate is not None
    solutions = (level.skeleton_solution for level in certificate.levels or ())
    return [solution.argument if solution else "none" for solution in solutions]


def crowded_ring(target: int) -> cactoll.Instance:
    """Eight edges, and 2,600 rows from vertex 0 to `target` that each add about 1 to the budgets.

    No prices earn 2, and the richest row puts every value of P just above a budget.
    """
    powers = [Fraction(2) ** i for i in range(-1299, 1301)]
    budgets = [*(Fraction(255, 256) * power for power in powers[:-1]), powers[-1]]
    rows = [(0, target, budget, 1 / power) for budget, power in zip(budgets, powers, strict=True)]
    return cactoll.Instance.of([(vertex, (vertex + 1) % 8) for vertex in range(8)], rows)


def real(options: argparse.Namespace) -> None:
    print_header("Network", "paper, s", "uniform, s", "paper, revenue", "uniform, revenue")
    for name in ("bart_2016_10", "bart_2023_05", "ap68_2007"):
        if instance := real_instance(name):
            runs = [measure_alone(revenue, instance, method) for method in ("paper", "uniform")]
            print_row(
                [name, *(f"{r.cpu_seconds:.1f}" for r in runs), *(f"{r.value:,.0f}" for r in runs)]
            )


def scale(options: argparse.Namespace) -> None:
    print_header("Family", "Budgets", "Edges", "Levels", "paper, s", "MB", "uniform, s")
    for family in FAMILIES:
        for model in options.budgets:
            for edges in options.edges:
                instance = random_instance(edges, 5 * edges, family, model).instance
                run, flat = measure_alone(levels, instance), measure(revenue, instance, "uniform")
                cells = f"{run.cpu_seconds:.1f}", f"{run.megabytes:.0f}", f"{flat.cpu_seconds:.1f}"
                print_row([family, model, f"{edges:,}", len(run.value), *cells])


def crowded(options: argparse.Namespace) -> None:
    print_header("Ring of 8 edges, 2,600 rows", "paper, s", "Argument", "uniform, s")
    for target in (1, 4):
        instance = crowded_ring(target)
        run, flat = measure(levels, instance), measure(revenue, instance, "uniform")
        (argument,) = set(run.value) - {"none"}
        pair = f"from 0 to {target}"
        print_row([pair, f"{run.cpu_seconds:.1f}", argument, f"{flat.cpu_seconds:.1f}"])


def searches(options: argparse.Namespace) -> None:
    print_header("Search", "Edges", "Budgets", "Median s", "Worst s")
    for search, edges in (("certified", 6), ("exhaustive", 6), ("full", 4)):
        for model in BUDGET_MODELS if search != "full" else ("uniform",):
            seconds = [
                measure(cactoll.solve, instance, method="paper", search=search).cpu_seconds
                for family in FAMILIES
                for seed in range(options.seeds)
                for instance in [random_instance(edges, 10, family, model, seed).instance]
            ]
            print_row([search, edges, model, f"{median(seconds):.2f}", f"{max(seconds):.2f}"])


def quality(options: argparse.Namespace) -> None:
    print_header("Budgets", "paper, mean", "paper, worst", "uniform, mean", "uniform, worst")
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


TABLES = {table.__name__: table for table in (real, scale, crowded, searches, quality)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=TABLES, nargs="?", help="by default all")
    parser.add_argument("--edges", type=int, nargs="+", default=[1_000], help="for scale")
    parser.add_argument(
        "--budgets", choices=BUDGET_MODELS, nargs="+", default=["uniform"], help="for scale"
    )
    parser.add_argument("--seeds", type=int, default=6, help="for searches: instances a family")
    arguments = parser.parse_args()
    for name in [arguments.table] if arguments.table else TABLES:
        TABLES[name](arguments)
