"""`cactoll solve` in this tree beside an earlier release, on the real networks and `netpricing`.

Run as `python -m benchmarks.regression RELEASE [NAME ...]`, where RELEASE is a checkout in which
`make setup` has been run. Without a time limit, revenue and gap repeat exactly.
"""

import argparse
import json
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import asdict, dataclass
from fnmatch import fnmatch
from fractions import Fraction
from pathlib import Path

from .harness import DATA, print_header, print_row

REAL = "bart_2016_10", "bart_2023_05", "ap68_2007", "washington_2012", "london_2017"
REVENUE_TOLERANCE, GAP_TOLERANCE, TIME_TOLERANCE = 0.001, 0.002, 0.1


@dataclass(frozen=True)
class Run:
    revenue: float
    gap: float
    seconds: float
    cpu_seconds: float


def cactoll(python: Path, *arguments: object) -> str:
    command = [str(python), "-m", "cactoll", *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def solve(python: Path, files: list[Path], certificate: Path) -> Run:
    start, before = time.perf_counter(), resource.getrusage(resource.RUSAGE_CHILDREN)
    result = json.loads(cactoll(python, "solve", *files, "--json", "--certificate", certificate))
    seconds, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    revenue, bound = Fraction(result["revenue"]), Fraction(result["upper_bound"])
    cpu_seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return Run(float(revenue), float(1 - revenue / bound), seconds, cpu_seconds)


def warm_up(python: Path, folder: Path) -> None:
    """Fill Numba's cache, so that no row pays for the first compilation."""
    path = folder / "warm.json"
    for family in "mixed", "grid":
        cactoll(python, "generate", "--family", family, "--edges", 32, "--buyers", 200, "-o", path)
        cactoll(python, "solve", path)


def instances(patterns: list[str]) -> dict[str, list[Path]]:
    files = {name: [DATA / name / "edges.csv", DATA / name / "buyers.csv"] for name in REAL}
    files |= {path.stem: [path] for path in sorted((DATA / "netpricing").glob("*.json"))}
    return {
        name: paths
        for name, paths in files.items()
        if paths[0].exists() and any(fnmatch(name, pattern) for pattern in patterns)
    }


def print_comparison(name: str, pairs: list[tuple[Run, Run]]) -> None:
    """One row, with the means over `pairs` of the release's run and ours."""
    revenue = statistics.mean(new.revenue / old.revenue - 1 for old, new in pairs)
    (old_gap, gap), (old_time, new_time), (old_cpu, cpu) = (
        [statistics.mean(getattr(run, field) for run in runs) for runs in zip(*pairs, strict=True)]
        for field in ("gap", "seconds", "cpu_seconds")
    )
    worse = {
        "revenue": revenue < -REVENUE_TOLERANCE,
        "gap": gap > old_gap + GAP_TOLERANCE,
        "time": new_time > old_time * (1 + TIME_TOLERANCE),
    }
    amount = f"{pairs[0][1].revenue:,.2f}" if len(pairs) == 1 else ""
    times = (f"{seconds:.1f}" for seconds in (old_time, new_time, old_cpu, cpu))
    verdict = ", ".join(what for what, is_worse in worse.items() if is_worse)
    print_row([name, amount, f"{revenue:+.3%}", f"{old_gap:.2%}", f"{gap:.2%}", *times, verdict])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("release", type=Path, help="a checkout with its own .venv")
    add("names", nargs="*", default=["*"], help="instances, or patterns such as '?30-01'")
    add("--certificates", type=Path, help="keep this tree's in that folder, as NAME.json")
    add("--figures", type=Path, help="a JSON file that keeps the release's runs for the next time")
    add("--no-warm-up", dest="warm", action="store_false", help="Numba's caches are full already")
    options = parser.parse_args()
    if not (chosen := instances(options.names)):
        parser.error("no such instance. Set CACTOLL_DATA to the folder that holds them.")
    ours, theirs = Path(sys.executable), options.release / ".venv" / "bin" / "python"
    if not theirs.exists():
        parser.error(f"{theirs} is missing. Run `make setup` in {options.release}.")
    figures = options.figures
    saved = json.loads(figures.read_text()) if figures and figures.exists() else {}

    with tempfile.TemporaryDirectory() as scratch:
        folder = options.certificates or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for python in (ours, theirs) if options.warm else ():
            warm_up(python, Path(scratch))
        columns = "Revenue", "Change", "Gap before", "Gap", "s before", "s", "CPU s before", "CPU s"
        print_header("Instance", *columns, "Worse in")
        netpricing = []
        for name, files in chosen.items():
            if name not in saved:
                saved[name] = asdict(solve(theirs, files, Path(scratch) / "release.json"))
                if figures:
                    figures.write_text(json.dumps(saved, indent=1))
            pair = Run(**saved[name]), solve(ours, files, folder / f"{name}.json")
            print_comparison(name, [pair])
            netpricing += [] if name in REAL else [pair]
        if netpricing:
            print_comparison(f"netpricing, mean of {len(netpricing)}", netpricing)


if __name__ == "__main__":
    main()
