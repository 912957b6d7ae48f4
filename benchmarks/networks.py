"""The method `best` off a cactus. Run as `python -m benchmarks.networks [SECTION...]`."""

import argparse
import csv
import statistics
from fractions import Fraction

import cactoll
from cactoll.generators.networks import family_instance
from cactoll.generators.small import small_instance

from .comparison import COLUMNS, compare, run_sections
from .harness import DATA, measure, print_header, print_row, real_instance

PUBLISHED_DIGITS = 6


def metros(options: argparse.Namespace) -> None:
    print_header("Instance", *COLUMNS)
    for name in ("washington_2012", "london_2017"):
        if instance := real_instance(name):
            print_row([name, *compare(instance, options).cells()])


def netpricing(options: argparse.Namespace) -> None:
    """Shares of the published revenue. A record must beat it by more than its rounding."""
    folder = DATA / "netpricing"
    if not folder.is_dir():
        print("Skipped netpricing: set CACTOLL_DATA to a folder that holds it.")
        return
    print_header("Instance", "Published", "Revenue", "Record", *COLUMNS)
    shares = []
    for row in csv.DictReader((folder / "published.csv").read_text().splitlines()):
        name, published = row["instance"], Fraction(row["best_revenue"])
        if options.instances and name not in options.instances:
            continue
        with_scip = options.scip_on is None or name in options.scip_on
        instance = cactoll.read_instance(folder / f"{name}.json")
        outcome = compare(
            instance, options, alone=False, with_scip=with_scip, time_limit=options.time_limit
        )
        last_digit = Fraction(10) ** (len(str(int(published))) - PUBLISHED_DIGITS)
        is_open = row["proved_optimal"] == "no"
        record = "yes" if is_open and outcome.revenue > published + last_digit else ""
        amounts = f"{float(published):,g}{' (open)' * is_open}", f"{float(outcome.revenue):,.2f}"
        print_row([name, *amounts, record, *outcome.cells(published)])
        shares.append(float(outcome.revenue / published))
    print(f"\nMean {statistics.mean(shares):.3%}, worst {min(shares):.3%}.")


def small(options: argparse.Namespace) -> None:
    """Shares of the optimum, as `exact` finds it."""
    columns = "Proved optimal", "best", "Worst", "Slowest, s", "uniform", "exact, slowest s"
    print_header("10 edges, 10 rows", *columns)
    for fields in (False, True):
        seeds = range(options.seed, options.seed + 30)
        instances = [small_instance(10, 10, seed, fields=fields) for seed in seeds]
        ours = [compare(each, options, alone=False, with_scip=False) for each in instances]
        exact = [measure(cactoll.exact, each) for each in instances]
        pairs = [(o, e.value.revenue) for o, e in zip(ours, exact, strict=True) if e.value.revenue]
        shares = [float(o.revenue / optimum) for o, optimum in pairs]
        print_row(
            [
                "with terms" if fields else "plain",
                f"{sum(o.revenue == o.bound for o in ours)} of {len(ours)}",
                f"{statistics.mean(shares):.2%}",
                f"{min(shares):.2%}",
                f"{max(o.seconds for o in ours):.1f}",
                f"{statistics.mean(float(o.uniform / optimum) for o, optimum in pairs):.2%}",
                f"{max(e.seconds for e in exact):.1f}",
            ]
        )


def planted(options: argparse.Namespace) -> None:
    _planted(options, ("grid", 760, 6_000), ("roads", 760, 6_000))


def scale(options: argparse.Namespace) -> None:
    _planted(options, ("grid", 3_000, 100_000))


def _planted(options: argparse.Namespace, *kinds: tuple[str, int, int]) -> None:
    """Shares of the optimum."""
    print_header("Planted", *COLUMNS)
    for family, edges, rows in kinds:
        generated = family_instance(edges, rows, family, "planted", options.seed)
        cells = compare(generated.instance, options).cells(generated.optimum)
        print_row([f"{family}, {edges:,} edges, {rows:,} rows", *cells])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--time-limit", type=float, default=20, help="for each instance of netpricing")
    add("--instances", nargs="+", help="of netpricing; by default all")
    add("--scip-on", nargs="*", help="the instances of netpricing that SCIP gets; by default all")
    run_sections(parser, metros, netpricing, small, planted, scale)
