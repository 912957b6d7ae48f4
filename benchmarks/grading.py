"""What `cactoll grade` adds to a program's own time on the quick suite, and how long tasks take."""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.harness import measure, print_header, print_row
from cactoll.documents.instance import instance_document
from cactoll.grading import load_suite

EXAMPLES = Path(__file__).parents[1] / "examples" / "solvers"


def time_grading(program: list[str], seed: int | None, *more: str) -> tuple[float, float]:
    """The seconds of the whole command, and those of the program's runs within it."""
    options = [*more] if seed is None else [*more, "--seed", str(seed)]
    command = [sys.executable, "-m", "cactoll", "grade", "--json", *options, "--", *program]
    run = measure(subprocess.run, command, capture_output=True, check=True)
    return run.seconds, sum(case["seconds"] for case in json.loads(run.value.stdout)["cases"])


def run_alone(program: list[str], inputs: list[bytes]) -> None:
    for given in inputs:
        subprocess.run(program, input=given, capture_output=True, check=True)


def programs(folder: str) -> dict[str, list[str]]:
    found = {"single_price.py": [sys.executable, str(EXAMPLES / "single_price.py")]}
    if compiler := shutil.which("cc"):
        binary = str(Path(folder, "single_price"))
        subprocess.run([compiler, "-O2", "-o", binary, EXAMPLES / "single_price.c"], check=True)
        found["single_price.c"] = [binary]
    return found | {"certified.py": [sys.executable, str(EXAMPLES / "certified.py")]}


def main() -> None:
    print_header(
        "program",
        "cases",
        "run alone (s)",
        "its runs when graded (s)",
        "whole command (s)",
        "added (s)",
    )
    with tempfile.TemporaryDirectory() as folder:
        for name, program in programs(folder).items():
            for seed in (None,) if name == "certified.py" else (None, 1):
                cases = load_suite("quick", seed=seed)
                inputs = [json.dumps(instance_document(case.instance)).encode() for case in cases]
                alone = measure(run_alone, program, inputs).seconds
                graded, within = time_grading(program, seed)
                kind = "shipped" if seed is None else "fresh"
                print_row(
                    [name, kind, *(f"{s:.2f}" for s in (alone, within, graded, graded - within))]
                )
    print_header("program", "cases", "its runs (s)", "whole command (s)")
    graded, within = time_grading([sys.executable, str(EXAMPLES / "steps.py")], 1, "--task=all")
    print_row(["steps.py", "all tasks, fresh", f"{within:.2f}", f"{graded:.2f}"])


if __name__ == "__main__":
    main()
