"""How long after its time limit, or after Ctrl-C, the command returns.

Run as `python -m benchmarks.time_limit [SHAPE ...]`. The time to start and to read the instance,
measured as that of `cactoll convert`, is taken off.
"""

import argparse
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path

from .harness import print_header, print_row
from .regression import cactoll, warm_up

SHAPES = "mixed", "one-fixed-cost", "path", "ring", "grid", "roads"
RUNS = {
    "best": ("solve",),
    "uniform": ("solve", "--method", "uniform"),
    "paper": ("solve", "--method", "paper"),
    "exact": ("exact",),
    "ctrl-c": ("solve",),
    "cold": ("solve",),
}


def write_instance(shape: str, edges: int, path: Path) -> None:
    family = "mixed" if shape == "one-fixed-cost" else shape
    options = "--family", family, "--edges", edges, "--budget-model", "distance"
    cactoll(Path(sys.executable), "generate", *options, "-o", path)
    if shape != family:
        document = json.loads(path.read_text())
        u, v = document["edges"][0]
        document["edges"][0] = {"u": u, "v": v, "fixed_cost": 1}
        path.write_text(json.dumps(document))


def overrun(run: str, path: Path, limit: float, reading: float) -> str:
    """The seconds late, and the revenue or else the exit status."""
    command = [sys.executable, "-m", "cactoll", *RUNS[run], str(path), "--json"]
    command += [] if run == "ctrl-c" else ["--time-limit", str(limit)]
    cache = {"NUMBA_CACHE_DIR": str(path.with_suffix(".numba"))} if run == "cold" else {}
    start = time.perf_counter()
    with subprocess.Popen(
        command, env=os.environ | cache, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as process:
        if run == "ctrl-c":
            time.sleep(reading + limit)
            process.send_signal(signal.SIGINT)
        output, _ = process.communicate()
    late = time.perf_counter() - start - reading - limit
    if run == "cold":
        time.sleep(8)  # The compiler may still be at work, and would slow the next run.
    revenue = f"{float(Fraction(json.loads(output)['revenue'])):,.0f}" if output else None
    return f"{late:+.1f} s, {revenue or f'status {process.returncode}'}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shapes", nargs="*", metavar="SHAPE", help=f"of {', '.join(SHAPES)}")
    parser.add_argument("--runs", nargs="+", choices=RUNS, default=list(RUNS))
    parser.add_argument("--edges", type=int, default=10_000)
    parser.add_argument("--limit", type=float, default=3)
    options, python = parser.parse_args(), Path(sys.executable)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        warm_up(python, folder := Path(scratch))
        print_header(f"{options.edges:,} edges, {options.limit:g} s", *options.runs)
        for shape in options.shapes or SHAPES:
            write_instance(shape, options.edges, path := folder / f"{shape}.json")
            start = time.perf_counter()
            cactoll(python, "convert", path, "-o", folder / "copy.json")
            reading = time.perf_counter() - start
            print_row([shape, *(overrun(r, path, options.limit, reading) for r in options.runs)])


if __name__ == "__main__":
    main()
