"""Runs `cactoll-verify`."""

import json
import os
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

import cactoll
from tests.support import ROOT

PROJECT = ROOT / "verifier"
PROGRAM = Path(os.environ.get("CACTOLL_VERIFIER", PROJECT / ".lake/build/bin/cactoll-verify"))

needs_verifier = [
    pytest.mark.lean,
    pytest.mark.skipif(
        not PROGRAM.exists() and os.environ.get("CI") != "true",
        reason="the verifier is not built: run `make verifier`",
    ),
]


def run_verifier(*arguments):
    command = [PROGRAM, *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=600, check=False)


def verify_files(instance, certificate):
    """The program's JSON, with its exit `status`. If that is 2, the `reason` is its message."""
    run = run_verifier("--json", instance, certificate)
    if run.returncode == 2:
        assert not run.stdout
        return {"status": 2, "reason": run.stderr}
    assert not run.stderr
    answer = json.loads(run.stdout)
    assert run.returncode == (0 if answer["accepted"] else 1)
    return answer | {"status": run.returncode}


def verify(instance, certificate):
    with TemporaryDirectory() as folder:
        files = Path(folder, "instance.json"), Path(folder, "certificate.json")
        cactoll.write_instance(instance, files[0])
        cactoll.write_certificate(certificate, files[1])
        return verify_files(*files)
