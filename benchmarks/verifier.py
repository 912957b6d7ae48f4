"""The verifier in Lean beside `cactoll check`. Run `python -m benchmarks.verifier`."""

import argparse
import os
import platform
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import cactoll
from benchmarks.harness import DATA, Measured, measure_alone, print_header, print_row, real_instance

BUILT = Path(__file__).parents[1] / "verifier/.lake/build/bin/cactoll-verify"
NETWORKS = ("ap68_2007", "bart_2016_10", "bart_2023_05", "washington_2012", "london_2017")


def instances(names: list[str]) -> Iterator[tuple[str, cactoll.Instance]]:
    for name in names:
        if name == "netpricing":
            paths = sorted(DATA.glob("netpricing/*.json"))
            yield from ((path.stem, cactoll.read_instance(path)) for path in paths)
        elif instance := real_instance(name):
            yield name, instance


def save(names: list[str], folder: Path, time_limit: float | None) -> list[str]:
    """Each instance, and the default method's certificate unless one is there already."""
    saved = []
    for name, instance in instances(names):
        cactoll.write_instance(instance, folder / f"{name}.json")
        if not (path := folder / f"{name}.certificate.json").exists():
            result = cactoll.solve(instance, time_limit=time_limit)
            cactoll.write_certificate(result.certificate, path)
        saved.append(name)
    return saved


def fastest(*command: object) -> Measured[int]:
    """The fastest of three runs of a whole program, with its exit status."""
    runs = []
    for _ in range(3):
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        seconds, cpu_seconds = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
        megabytes = usage.ru_maxrss / (1e6 if platform.system() == "Darwin" else 1e3)
        runs.append(Measured(process.returncode, seconds, cpu_seconds, megabytes))
    return min(runs, key=lambda run: run.cpu_seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--real", nargs="+", choices=(*NETWORKS, "netpricing"), default=NETWORKS[1::3])
    add("--saved", type=Path, help="a folder in which certificates are kept, and used again")
    add("--time-limit", type=float, help="for finding each certificate")
    options = parser.parse_args()
    verifier = Path(os.environ.get("CACTOLL_VERIFIER", BUILT))
    if not verifier.exists():
        parser.error(f"there is no {verifier}. Run `make verifier`.")

    with TemporaryDirectory() as scratch:
        folder = options.saved or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        # A child's peak memory starts from its parent's, so the solving is done in another process.
        names = measure_alone(save, options.real, folder, options.time_limit).value
        columns = (
            "check (CPU s)",
            "MB",
            "cactoll-verify (CPU s)",
            "MB",
            "verify / check",
            "accepted",
        )
        print_header("network", "certificate MB", *columns)
        for name in names:
            instance, proof = folder / f"{name}.json", folder / f"{name}.certificate.json"
            python = fastest(
                sys.executable, "-m", "cactoll", "check", instance, "--certificate", proof
            )
            lean = fastest(verifier, instance, proof)
            figures = [f"{proof.stat().st_size / 1e6:.1f}"]
            for run in python, lean:
                figures += f"{run.cpu_seconds:.2f}", f"{run.megabytes:.0f}"
            ratio = f"{lean.cpu_seconds / python.cpu_seconds:.2f}"
            print_row([name, *figures, ratio, "yes" if python.value == lean.value == 0 else "NO"])


if __name__ == "__main__":
    main()
