"""Fixture files and shorthands that all the tests share."""

import json
import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from cactoll.model.instance import Buyer, Instance

ROOT = Path(__file__).parent.parent
DATA = Path(os.environ.get("CACTOLL_DATA", ROOT.parent / "shared" / "data"))
CASES = sorted((ROOT / "tests" / "cases").glob("*.json"))
ROAD_CASES = sorted((ROOT / "tests" / "cases" / "roads").glob("*.json"))

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the real networks are not at hand")


def numbered(edges, buyers=()):
    """An instance whose labels are its vertex numbers. A buyer is (u, v, budget[, count])."""
    size = 1 + max(max(edge) for edge in edges)
    rows = tuple(Buyer(u, v, *map(Fraction, amounts)) for u, v, *amounts in buyers)
    return Instance(tuple(range(size)), tuple(map(tuple, edges)), rows)


def load_case(path):
    """The instance in one of `CASES` or `ROAD_CASES`, and its optimum."""
    case = json.loads(path.read_text())
    return Instance.of(case["edges"], case["buyers"]), Fraction(case["optimum"])


def load_erratum(name):
    return json.loads((ROOT / "tests" / "errata" / f"{name}.json").read_text())


def run_cactoll(*arguments, **options):
    """Run the real command in its own process."""
    command = [sys.executable, "-m", "cactoll", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)
