"""`cactoll solve` beside the mixed-integer model in SCIP, with the same time limit for each.

python -m benchmarks.scip [NAME ...] [--time-limit S]

The names are real networks, by default all, or instances of netpricing such as d30-01. Either side
stops early once it has the optimum. `solve` uses two threads, and SCIP one.
"""

import argparse
from fractions import Fraction

import cactoll

from .comparison import compile_kernels
from .harness import DATA, measure, print_header, print_row, real_instance
from .mip import solve_mip

NETWORKS = (
    *("ap68_2007", "bart_2016_10", "bart_2023_05"),
    *("washington_2012", "london_2017", "sioux_falls_4_tolls", "sioux_falls_8_tolls"),
)


def named(name: str) -> cactoll.Instance | None:
    path = next(DATA.glob(f"*/{name}.json"), None)
    return cactoll.read_instance(path) if path else real_instance(name)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=NETWORKS)
    parser.add_argument("--time-limit", type=float, default=20)
    options = parser.parse_args()
    compile_kernels()
    print_header("Network", "solve", "gap", "s", "SCIP", "gap", "s", "solve / SCIP")
    for name in options.names:
        if instance := named(name):
            run = measure(cactoll.solve, instance, time_limit=options.time_limit)
            ours, scip = run.value, solve_mip(instance, options.time_limit)
            earned = scip.revenue or Fraction(0)
            print_row(
                (
                    name,
                    *(
                        f"{float(ours.revenue):,.2f}",
                        f"{float(ours.gap):.1%}",
                        f"{run.seconds:.1f}",
                    ),
                    f"{float(earned):,.2f}" if earned else scip.failure or "nothing",
                    f"{float(max(1 - earned / scip.bound, 0)):.1%}"
                    if earned and scip.bound
                    else "",
                    f"{scip.seconds:.1f}",
                    f"{float(ours.revenue / earned):.3f}" if earned else "",
                )
            )


if __name__ == "__main__":
    main()
