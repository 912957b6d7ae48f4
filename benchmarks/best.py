"""The method `best` on cacti. Run as `python -m benchmarks.best [SECTION...]`."""

import argparse
import statistics

from cactoll.generators.choices import BUDGET_MODELS, FAMILIES
from cactoll.generators.networks import family_instance

from .comparison import COLUMNS, compare, run_sections
from .harness import print_header, print_row, real_instance

REAL = "bart_2016_10", "bart_2023_05", "ap68_2007"
SMALL = (12, 20), (20, 30)
MEDIUM = (30, 60), (100, 300), (500, 1_500)
SCALE = {"path": "distance", "ring": "uniform", "mixed": "planted"}


def real(options: argparse.Namespace) -> None:
    print_header("Instance", *COLUMNS)
    for name in options.real:
        if instance := real_instance(name):
            print_row([name, *compare(instance, options, time_limit=options.time_limit).cells()])


def small(options: argparse.Namespace) -> None:
    """Shares of the checked bound, which is the optimum wherever the gap is 0."""
    print_header("Budgets", "Proved optimal", "best", "Worst", "Seconds", "uniform", "paper")
    for model in BUDGET_MODELS:
        outcomes = [
            compare(generated.instance, options, alone=False, with_scip=False)
            for number, family in enumerate(FAMILIES)
            for generated in (
                family_instance(*s, family, model, options.seed + number) for s in SMALL
            )
        ]
        shares = [
            [float(r / o.bound) for r in (o.revenue, o.uniform, o.paper or 0)] for o in outcomes
        ]
        best, *others = (f"{statistics.mean(column):.2%}" for column in zip(*shares, strict=True))
        proved = f"{sum(o.revenue == o.bound for o in outcomes)} of {len(outcomes)}"
        seconds = f"{statistics.mean(o.seconds for o in outcomes):.1f}"
        print_row([model, proved, best, f"{min(shares)[0]:.2%}", seconds, *others])


def medium(options: argparse.Namespace) -> None:
    """Shares of what `best` earns."""
    print_header("Instance", *COLUMNS)
    models = "uniform", "distance", "wide"
    for turn, (edges, rows) in enumerate(MEDIUM):
        for number, family in enumerate(FAMILIES):
            if family in options.families:
                model = models[(turn + number) % len(models)]
                instance = family_instance(edges, rows, family, model, options.seed).instance
                outcome = compare(instance, options)
                name = f"{family}, {model}, {edges} edges, {rows:,} rows"
                print_row([name, *outcome.cells(outcome.revenue)])


def planted(options: argparse.Namespace) -> None:
    """Shares of the optimum."""
    print_header("Planted, 2,000 edges, 10,000 rows", *COLUMNS)
    for family in options.families:
        generated = family_instance(2_000, 10_000, family, "planted", options.seed)
        print_row([family, *compare(generated.instance, options).cells(generated.optimum)])


def scale(options: argparse.Namespace) -> None:
    """Shares of the bound."""
    print_header("With 3 rows an edge", *COLUMNS)
    for family in filter(SCALE.__contains__, options.families):
        for edges in options.edges:
            instance = family_instance(
                edges, 3 * edges, family, SCALE[family], options.seed
            ).instance
            outcome = compare(instance, options, with_scip=False)
            print_row(
                [f"{family}, {SCALE[family]}, {edges:,} edges", *outcome.cells(outcome.bound)]
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--edges", nargs="+", type=int, default=[10_000, 100_000], help="for scale")
    parser.add_argument("--real", nargs="+", choices=REAL, default=REAL, help="for real")
    parser.add_argument("--time-limit", type=float, help="for real")
    run_sections(parser, real, small, medium, planted, scale)
