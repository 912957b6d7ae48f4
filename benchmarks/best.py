"""The method `best` beside `uniform`, `paper` and a plain big-M model in SCIP.

Run as `python -m benchmarks.best [SECTION...]`. SCIP gets ten times the time that `best` took, up
to a cap. A row says so where the cap cut that short, and is then left out of the target on SCIP.
"""

import argparse
import statistics
from dataclasses import dataclass, replace
from fractions import Fraction

import cactoll
from cactoll.generators.cacti import random_instance
from cactoll.generators.choices import BUDGET_MODELS, FAMILIES
from cactoll.model.errors import LimitError
from cactoll.model.instance import Instance

from .big_m import BigM, solve_big_m
from .harness import measure, measure_alone, print_header, print_row, print_target, real_instance

BEST_KNOWN = {"bart_2016_10": "1448322.50", "bart_2023_05": "570889.82", "ap68_2007": "341268.45"}
BART_BOUND = 1_684_000
ABOUT = 1.2
"""A target of about so many seconds is met up to this factor."""
SMALL = (12, 20), (20, 30)
MEDIUM = (30, 60), (100, 300), (500, 1_500)
SCALE = ("path", "distance"), ("ring", "uniform"), ("mixed", "planted")
COLUMNS = "best", "Bound", "Seconds", "uniform", "paper", "SCIP"


@dataclass(frozen=True)
class Outcome:
    revenue: Fraction
    bound: Fraction
    seconds: float
    megabytes: float
    uniform: Fraction
    paper: Fraction | None
    scip: BigM | None
    scip_capped: bool

    def cells(self, whole: Fraction | None = None) -> list[str]:
        """The entries under `COLUMNS`: amounts, or else shares of `whole`."""

        def show(amount: Fraction) -> str:
            return f"{float(amount / whole):.2%}" if whole else f"{float(amount):,.2f}"

        scip = "not run"
        if self.scip:
            remark = " (solved)" if self.scip.finished else " (capped)" if self.scip_capped else ""
            scip = (show(self.scip.revenue) if self.scip.prices else "nothing") + remark
        paper = "no answer in time" if self.paper is None else show(self.paper)
        ours = [show(self.revenue), show(self.bound), f"{self.seconds:.1f}"]
        return [*ours, show(self.uniform), paper, scip]


def revenue_and_bound(instance: Instance) -> tuple[Fraction, Fraction]:
    result = cactoll.solve(instance)
    return result.revenue, result.upper_bound


def compare(instance: Instance, options: argparse.Namespace, alone: bool = True) -> Outcome:
    """All four methods. With `alone`, `best` has a process of its own, and pays for its imports."""
    run = (measure_alone if alone else measure)(revenue_and_bound, instance)
    uniform = cactoll.solve(instance, method="uniform").revenue
    try:
        paper = cactoll.solve(instance, method="paper", time_limit=options.paper_limit).revenue
    except LimitError:
        paper = None
    due = options.scip_factor * run.seconds
    limit = min(due, options.scip_cap)
    scip = solve_big_m(instance, limit) if limit else None
    return Outcome(*run.value, run.seconds, run.megabytes, uniform, paper, scip, limit < due)


def against_scip(outcomes: list[Outcome]) -> None:
    """Where SCIP has the optimum and merely fails to prove it, nothing can be ahead of it."""
    unsolved = [o for o in outcomes if o.scip and not o.scip.finished and not o.scip_capped]
    target = "ahead of SCIP on every instance that it does not solve"
    if not unsolved:
        print(f"- not measured: {target} (it solved them all, or had too little time)")
        return
    ahead = sum(o.revenue > o.scip.revenue for o in unsolved)
    optimal = sum(o.revenue == o.scip.revenue == o.bound for o in unsolved)
    counts = f"ahead on {ahead} of {len(unsolved)}, and both at the optimum on {optimal}"
    print_target(target, counts, ahead + optimal == len(unsolved))


def small(options: argparse.Namespace) -> None:
    """Where the optimiser runs out of time, its upper bound stands in, which can only cost us."""
    print_header("Budgets", "Optima known", "best", "Worst", "Seconds", "uniform", "paper", "SCIP")
    outcomes, shares = [], []
    for model in BUDGET_MODELS:
        rows, known = [], 0
        for number, family in enumerate(FAMILIES):
            for size in SMALL:
                instance = random_instance(*size, family, model, options.seed + number).instance
                outcome = compare(instance, options, alone=False)
                optimum, solved = outcome.bound, True
                if outcome.revenue < optimum:
                    exact = cactoll.exact(instance, time_limit=options.exact_limit)
                    optimum = max(min(optimum, exact.upper_bound), outcome.revenue)
                    solved = exact.status == "optimal"
                known += solved
                scip = outcome.scip.revenue if outcome.scip else 0
                earned = outcome.revenue, outcome.uniform, outcome.paper or 0, scip
                rows.append([float(revenue / optimum) for revenue in earned])
                outcomes.append(replace(outcome, bound=optimum))
        ours = [row[0] for row in rows]
        means = [f"{statistics.mean(column):.2%}" for column in zip(*rows, strict=True)]
        seconds = statistics.mean(outcome.seconds for outcome in outcomes[-len(rows) :])
        cells = means[0], f"{min(ours):.2%}", f"{seconds:.1f}", *means[1:]
        print_row([model, f"{known} of {len(rows)}", *cells])
        shares += ours
    print()
    mean, worst = statistics.mean(shares), min(shares)
    print_target("a mean of 99.5% of the optimum", f"{mean:.3%}", mean >= 0.995)
    print_target("none under 97% of the optimum", f"{worst:.3%}", worst >= 0.97)
    against_scip(outcomes)


def medium(options: argparse.Namespace) -> None:
    print_header("Instance", *COLUMNS)
    outcomes, models = [], ("uniform", "distance", "wide")
    for turn, (edges, rows) in enumerate(MEDIUM):
        for number, family in enumerate(FAMILIES):
            model = models[(turn + number) % len(models)]
            instance = random_instance(edges, rows, family, model, options.seed).instance
            outcomes.append(outcome := compare(instance, options, alone=False))
            name = f"{family}, {model}, {edges} edges, {rows:,} rows"
            print_row([name, *outcome.cells(outcome.revenue)])
    print()
    against_scip(outcomes)


def real(options: argparse.Namespace) -> None:
    instances = {name: found for name in BEST_KNOWN if (found := real_instance(name))}
    print("\nA budget here is the fare that was charged, not a measured willingness to pay.")
    print_header("Instance", *COLUMNS)
    outcomes = {}
    for name, instance in instances.items():
        outcomes[name] = compare(instance, options)
        print_row([name, *outcomes[name].cells()])
    print()
    for name, outcome in outcomes.items():
        known = Fraction(BEST_KNOWN[name])
        print_target(
            f"{float(known):,.2f} on {name} in about 10 s",
            f"{float(outcome.revenue):,.2f} in {outcome.seconds:.1f} s",
            outcome.revenue >= known and outcome.seconds <= 10 * ABOUT,
        )
    if bart := outcomes.get("bart_2016_10"):
        target = f"a bound under {BART_BOUND:,} on bart_2016_10"
        print_target(target, f"{float(bart.bound):,.2f}", bart.bound < BART_BOUND)
    against_scip(list(outcomes.values()))


def planted(options: argparse.Namespace) -> None:
    print_header("Planted, 2,000 edges, 10,000 rows", *COLUMNS)
    outcomes, worst = [], 1.0
    for family in FAMILIES:
        generated = random_instance(2_000, 10_000, family, "planted", options.seed)
        outcomes.append(outcome := compare(generated.instance, options))
        worst = min(worst, float(outcome.revenue / generated.optimum))
        print_row([family, *outcome.cells(generated.optimum)])
    print()
    slowest = max(outcome.seconds for outcome in outcomes)
    print_target("99% of a planted optimum", f"at least {worst:.2%}", worst >= 0.99)
    print_target("in about 20 s", f"at most {slowest:.1f} s", slowest <= 20 * ABOUT)
    against_scip(outcomes)


def scale(options: argparse.Namespace) -> None:
    """SCIP is left out: the big-M model has an entry for every edge of every route."""
    print_header("Shares of the bound, with 3 rows an edge", *COLUMNS[:-1], "MB")
    without_scip = argparse.Namespace(**vars(options) | {"scip_cap": 0})
    largest, growths = [], []
    for family, model in SCALE:
        if options.family not in (None, family):
            continue
        outcomes = []
        for edges in options.edges // 10, options.edges:
            instance = random_instance(edges, 3 * edges, family, model, options.seed).instance
            outcomes.append(outcome := compare(instance, without_scip))
            cells = *outcome.cells(outcome.bound)[:-1], f"{outcome.megabytes:,.0f}"
            print_row([f"{family}, {model}, {edges:,} edges", *cells])
        largest.append(outcomes[1])
        growths.append(outcomes[1].seconds / outcomes[0].seconds)
    print()
    seconds, megabytes = max(o.seconds for o in largest), max(o.megabytes for o in largest)
    print_target(
        "100,000 edges in about five minutes and 4 GB",
        f"{options.edges:,} edges in at most {seconds:.0f} s and {megabytes:,.0f} MB",
        options.edges >= 100_000 and seconds <= 300 * ABOUT and megabytes <= 4_000,
    )
    target = "ten times the input in at most fifteen times the time"
    print_target(target, f"at most {max(growths):.1f} times", max(growths) <= 15)


SECTIONS = {section.__name__: section for section in (small, medium, real, planted, scale)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("sections", nargs="*", metavar="SECTION", help=f"of {', '.join(SECTIONS)}; by default all")
    add("--seed", type=int, default=0, help="draws other instances")
    add("--scip-factor", type=float, default=10, help="SCIP's time, as a multiple of ours")
    add("--scip-cap", type=float, default=200, help="SCIP's most seconds; 0 leaves it out")
    add("--paper-limit", type=float, default=30, help="the most seconds for `paper`")
    add("--exact-limit", type=float, default=30, help="the most seconds for an optimum in small")
    add("--edges", type=int, default=100_000, help="the larger size in scale")
    add("--family", choices=[family for family, _ in SCALE], help="the one family for scale")
    options = parser.parse_args()
    if unknown := set(options.sections) - set(SECTIONS):
        parser.error(f"no section {min(unknown)}")
    # Compiles the kernel, if this is the first run since installing.
    first = measure(cactoll.solve, random_instance(16, 30).instance)
    print(f"A first call, on 16 edges, took {first.seconds:.1f} s.")
    for name in options.sections or SECTIONS:
        SECTIONS[name](options)


if __name__ == "__main__":
    main()
