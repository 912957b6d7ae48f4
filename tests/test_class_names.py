"""A class's name says which class it is, except in the three packages that must share nothing."""

import ast
from collections import defaultdict
from pathlib import Path

import cactoll

INDEPENDENT = {"reference", "checkers", "bruteforce"}


def test_no_two_classes_share_a_name():
    source, files = Path(cactoll.__file__).parent, defaultdict(list)
    for path in source.rglob("*.py"):
        if (relative := path.relative_to(source)).parts[0] not in INDEPENDENT:
            for node in ast.walk(ast.parse(path.read_bytes())):
                if isinstance(node, ast.ClassDef):
                    files[node.name].append(str(relative))
    assert "Budget" in files
    assert {name: found for name, found in files.items() if len(found) > 1} == {}
