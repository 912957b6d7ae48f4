"""Proofs of optimality, beside the unproved answer of the OR-Tools engine.

python -m benchmarks.optimality [cacti] [networks] [real] [--seeds N] [--time-limit S]

Checking includes reading the saved certificate. A run that is stopped counts with its time.
"""

import argparse
import math
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import cactoll
from benchmarks.harness import measure, print_header, print_row, real_instance
from cactoll.generators.choices import BUDGET_MODELS, FAMILIES
from cactoll.model.numbers import format_number

COLUMNS = (
    *("proved", "median s", "nine in ten, s", "slowest s", "most leaves", "largest gap"),
    *("checking / proving, worst", "OR-Tools solved", "median s", "slowest s"),
)


@dataclass(frozen=True)
class Run:
    proved: cactoll.Result
    proving: float
    checking: float
    baseline: cactoll.Result
    solving: float


def checked(instance: cactoll.Instance, result: cactoll.Result) -> tuple[bool, float]:
    """Whether the saved certificate shows the prices optimal, and the seconds that it takes."""
    with tempfile.TemporaryDirectory() as folder:
        cactoll.write_certificate(result.certificate, path := Path(folder) / "proof.json")
        check = measure(lambda: cactoll.check(instance, certificate=cactoll.read_certificate(path)))
    assert check.value.ok
    assert check.value.complete
    return check.value.optimal, check.seconds


def run(instance: cactoll.Instance, limit: float, baseline_limit: float) -> Run:
    proof = measure(cactoll.exact, instance, certificate=True, time_limit=limit)
    optimal, checking = checked(instance, proof.value)
    baseline = measure(cactoll.exact, instance, engine="ortools", time_limit=baseline_limit)
    assert optimal == (proof.value.status == "optimal")
    assert baseline.value.revenue <= proof.value.upper_bound
    return Run(proof.value, proof.seconds, checking, baseline.value, baseline.seconds)


def print_runs(title: str, runs: list[Run]) -> None:
    ours, theirs = sorted(run.proving for run in runs), [run.solving for run in runs]
    ninth = ours[math.ceil(0.9 * len(ours)) - 1]
    print_row(
        (
            title,
            f"{sum(run.proved.status == 'optimal' for run in runs)}/{len(runs)}",
            *(f"{seconds:.2f}" for seconds in (median(ours), ninth, ours[-1])),
            f"{max(len(run.proved.certificate.case_proof.leaves) for run in runs):,}",
            f"{float(max(run.proved.gap for run in runs)):.1%}",
            f"{max(run.checking / run.proving for run in runs):.2f}",
            f"{sum(run.baseline.status == 'optimal' for run in runs)}/{len(runs)}",
            *(f"{seconds:.2f}" for seconds in (median(theirs), max(theirs))),
        )
    )


def family_runs(
    family: str, edges: int, rows: int, seeds: int, limit: float, baseline_limit: float
) -> list[Run]:
    instances = (
        cactoll.generate(edges, rows, family=family, budget_model=model, seed=seed)
        for model in BUDGET_MODELS
        for seed in range(seeds)
    )
    return [run(instance, limit, baseline_limit) for instance in instances]


def cacti(options: argparse.Namespace) -> None:
    print_header("20 edges, 30 rows", *COLUMNS)
    everything = []
    for family in FAMILIES:
        runs = family_runs(
            family, 20, 30, options.seeds, options.time_limit or 60, options.baseline
        )
        print_runs(family, runs)
        everything += runs
    print_runs("all", everything)


def networks(options: argparse.Namespace) -> None:
    print_header("Edges, rows", *COLUMNS)
    for family, edges, rows in (("roads", 20, 30), ("grid", 12, 18), ("grid", 20, 30)):
        runs = family_runs(family, edges, rows, 1, options.time_limit or 5, options.baseline)
        print_runs(f"{family}, {edges}, {rows}", runs)


def real(options: argparse.Namespace) -> None:
    print_header("Plain `solve`", "revenue", "checked as optimal", "s", "checking s", "OR-Tools s")
    valley = cactoll.read_instance(Path(__file__).parents[1] / "examples" / "valley.json")
    for name, instance in (("valley", valley), ("ap68_2007", real_instance("ap68_2007"))):
        if instance is not None:
            solved = measure(cactoll.solve, instance)
            optimal, checking = checked(instance, solved.value)
            baseline = measure(
                cactoll.exact, instance, engine="ortools", time_limit=options.baseline
            )
            times = (f"{seconds:.2f}" for seconds in (solved.seconds, checking, baseline.seconds))
            print_row((name, format_number(solved.value.revenue), optimal, *times))


def main() -> None:
    tables = {"cacti": cacti, "networks": networks, "real": real}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", help=f"of {', '.join(tables)}; by default all")
    parser.add_argument("--seeds", type=int, default=2, help="cacti of each kind")
    parser.add_argument("--time-limit", type=float, help="to prove: 60 s, or 5 s for networks")
    parser.add_argument("--baseline", type=float, default=5, help="seconds for OR-Tools")
    options = parser.parse_args()
    if unknown := set(options.tables) - tables.keys():
        parser.error(f"no table {min(unknown)}")
    run(cactoll.generate(4, 6), 60, 60)  # Loading the code is not timed.
    for name in options.tables or tables:
        tables[name](options)


if __name__ == "__main__":
    main()
