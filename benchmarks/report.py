"""What a report costs to write, beside evaluating the same prices.

python -m benchmarks.report [EDGES [ROWS]]
"""

import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import cactoll
from benchmarks.harness import measure, print_header, print_row, real_instance
from cactoll.generators.networks import family_instance
from cactoll.report.layout import lay_out


def main(edges: int = 3000, rows: int = 1000) -> None:
    instances = {"BART": real_instance("bart_2016_10"), "London": real_instance("london_2017")}
    for family in "mixed", "grid":
        made = family_instance(edges, rows, family, "distance").instance
        instances[family] = replace(made, coordinates=())
    columns = "evaluate s", "layout s", "page s", "page without a certificate s", "page MB"
    print_header("network", "edges", "buyer rows", *columns)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "report.html"
        for name, instance in instances.items():
            if instance is None:
                continue
            result = cactoll.solve(instance, method="uniform")
            runs = (
                measure(cactoll.evaluate, instance, prices=result.prices),
                measure(lay_out, instance),
                measure(cactoll.write_report, result, path),
                measure(cactoll.write_report, instance, path, prices=result.prices),
            )
            seconds = [f"{run.cpu_seconds:.2f}" for run in runs]
            size = f"{path.stat().st_size / 1e6:.1f}"
            print_row((name, len(instance.edges), len(instance.buyers), *seconds, size))
    print("\nSeconds are CPU time. Without a certificate, the report computes its own bound.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
