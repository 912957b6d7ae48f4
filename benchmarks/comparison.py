"""The method `best` on one instance, beside `uniform`, `paper` and our own model left to SCIP."""

import argparse
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

import cactoll

from .harness import measure, measure_alone
from .mip import Baseline, solve_mip

COLUMNS = "best", "Bound", "Seconds", "MB", "uniform", "paper", "SCIP"


@dataclass(frozen=True)
class Outcome:
    revenue: Fraction
    bound: Fraction
    seconds: float
    megabytes: float
    uniform: Fraction
    paper: Fraction | None
    scip: Baseline | None

    def cells(self, whole: Fraction | None = None) -> list[str]:
        """The entries under `COLUMNS`: amounts, or else shares of `whole`."""

        def show(amount: Fraction) -> str:
            return f"{float(amount / whole):.2%}" if whole else f"{float(amount):,.2f}"

        scip = "not run"
        if self.scip and self.scip.failure:
            scip = self.scip.failure
        elif self.scip:
            earned = "nothing" if self.scip.revenue is None else show(self.scip.revenue)
            scip = f"{earned}{', solved' * self.scip.finished} in {self.scip.seconds:.0f} s"
        ours = show(self.revenue), show(self.bound), f"{self.seconds:.1f}", f"{self.megabytes:,.0f}"
        return [*ours, show(self.uniform), "" if self.paper is None else show(self.paper), scip]


def compare(
    instance: cactoll.Instance,
    options: argparse.Namespace,
    *,
    alone: bool = True,
    with_scip: bool = True,
    time_limit: float | None = None,
) -> Outcome:
    """With `alone`, `best` has a process of its own, and pays for its imports."""
    run = (measure_alone if alone else measure)(cactoll.solve, instance, time_limit=time_limit)
    result = run.value
    if (
        options.check
        and not cactoll.check(instance, certificate=result.certificate, strict=True).ok
    ):
        raise SystemExit("A certificate did not pass.")
    uniform, paper = cactoll.solve(instance, method="uniform").revenue, None
    with suppress(cactoll.CactollError):  # It is outside the paper's model, or out of time.
        paper = cactoll.solve(instance, method="paper", time_limit=options.paper_limit).revenue
    limit = min(options.scip_factor * run.seconds, options.scip_cap) if with_scip else 0
    scip = solve_mip(instance, limit) if limit else None
    return Outcome(
        result.revenue, result.upper_bound, run.seconds, run.megabytes, uniform, paper, scip
    )


def compile_kernels() -> None:
    """So that no row pays for the first run since installing."""
    for family in ("mixed", "grid"):
        cactoll.solve(cactoll.generate(32, 40, family=family))


def run_sections(
    parser: argparse.ArgumentParser, *sections: Callable[[argparse.Namespace], None]
) -> None:
    """Add the options that `compare` reads, and run the sections that the command names."""
    named, add = {section.__name__: section for section in sections}, parser.add_argument
    add("sections", nargs="*", metavar="SECTION", help=f"of {', '.join(named)}; by default all")
    add("--seed", type=int, default=0, help="draws other instances")
    add("--scip-factor", type=float, default=10, help="SCIP's time, as a multiple of ours")
    add("--scip-cap", type=float, default=3600, help="SCIP's most seconds; 0 leaves it out")
    add("--paper-limit", type=float, default=5, help="the most seconds for `paper`")
    add("--no-check", dest="check", action="store_false", help="do not verify the certificates")
    options = parser.parse_args()
    if unknown := set(options.sections) - set(named):
        parser.error(f"no section {min(unknown)}")
    compile_kernels()
    for name in options.sections or named:
        named[name](options)
