"""Writes a whole Kattis problem package, which DOMjudge reads too.

    python make_package.py tolls --seed 2718 --format 2025-09 --scoring

The judging machines need `cactoll` on their PATH. Keep the seed secret: it gives the answers away.
"""

import argparse
import json
import uuid
from pathlib import Path

from cactoll.grading import load_suite, write_test_data

HERE = Path(__file__).parent
SOLVERS = HERE.parent / "solvers"


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode())


def write_yaml(path, **values):
    write(path, "".join(f"{key}: {json.dumps(value)}\n" for key, value in values.items()))


def describe_legacy(folder, identity, scoring):
    kinds = {"type": "scoring", "validation": "custom score", "validator_flags": "--score"}
    write_yaml(
        folder / "problem.yaml", **identity, **kinds if scoring else {"validation": "custom"}
    )
    if scoring:
        graders = {"": "ignore_sample", "sample": "avg", "secret": "avg accept_if_any_accepted"}
        for group, flags in graders.items():
            path = folder / "data" / group / "testdata.yaml"
            write_yaml(path, on_reject="continue", grader_flags=flags, range="0 1")
    return folder / "problem_statement", folder / "output_validators/cactoll"


def describe_2025_09(folder, identity, scoring):
    kind = "scoring" if scoring else "pass-fail"
    write_yaml(folder / "problem.yaml", problem_format_version="2025-09", **identity, type=kind)
    if scoring:  # Samples get no score.
        flags = ["--score-multiplier"]
        write_yaml(folder / "data/secret/test_group.yaml", output_validator_args=flags)
    return folder / "statement", folder / "output_validator"


def main():
    formats = {"legacy": describe_legacy, "2025-09": describe_2025_09}
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path, help="a new one, named in a to z and 0 to 9")
    parser.add_argument("--seed", type=int, required=True, help="draws the secret cases")
    parser.add_argument("--format", choices=formats, default="legacy")
    parser.add_argument("--family", action="append", default=[], help="as in `cactoll grade`")
    parser.add_argument("--scoring", action="store_true", help="by the share of the optimum")
    parser.add_argument("--require", choices=["paper"], help="as in `cactoll grade`")
    options = parser.parse_args()
    folder, certified = options.folder, bool(options.require)
    if folder.exists():
        parser.error(f"{folder} exists already")

    secret = load_suite("quick", seed=options.seed, families=options.family)
    write_test_data(secret, folder / "data/secret", certified=certified)
    sample = load_suite("quick", families=["detours"])[:1]
    write_test_data(sample, folder / "data/sample", certified=certified)

    identity = {"name": "Tolls on a Cactus", "uuid": str(uuid.uuid4())}
    statement, validator = formats[options.format](folder, identity, options.scoring)
    demand = "Also print the \\texttt{certificate} of Turko and Byrka's algorithm.\n" * certified
    write(statement / "problem.en.tex", (HERE / "problem.en.tex").read_text() + demand)
    flags = " --require paper" * certified
    # There is nothing to build, but problemtools overlooks a `run` that has no `build` beside it.
    for name, script in (("build", "exit 0"), ("run", f'exec cactoll validate "$@"{flags}')):
        write(validator / name, f"#!/bin/sh\n{script}\n")
        (validator / name).chmod(0o755)
    for source, place in (
        (HERE / "validate_input.py", "input_validators"),
        (SOLVERS / ("certified.py" if certified else "single_price.py"), "submissions/accepted"),
        (SOLVERS / "wrong/wrong_claim.py", "submissions/wrong_answer"),
    ):
        # Without this first line, the legacy format may take a program for Python 2.
        write(folder / place / source.name, "#!/usr/bin/env python3\n" + source.read_text())


if __name__ == "__main__":
    main()
