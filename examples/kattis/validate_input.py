"""The package's input validator: it exits with 42 for one line in the form that suites have."""

import json
import re
import sys

DECIMAL = re.compile(r"(0|[1-9][0-9]*)(\.[0-9]*[1-9])?")

text = sys.stdin.buffer.read().decode("ascii")
given = json.loads(text)
assert text == json.dumps(given) + "\n"
assert list(given) == ["edges", "buyers"]
assert all(isinstance(u, str) and isinstance(v, str) and u != v for u, v in given["edges"])
assert len(set(map(frozenset, given["edges"]))) == len(given["edges"])
vertices = {vertex for edge in given["edges"] for vertex in edge}
for buyer in given["buyers"]:
    assert list(buyer) == ["source", "target", "budget", "count"]
    assert {buyer["source"], buyer["target"]} <= vertices
    assert DECIMAL.fullmatch(buyer["budget"])
    assert DECIMAL.fullmatch(buyer["count"])
sys.exit(42)
