"""The paper's algorithm behind the protocol, with a certificate for the lemma checkers.

cactoll grade -- python certified.py
"""

import json
import sys
import tempfile
from pathlib import Path

import cactoll

question = json.load(sys.stdin)
with tempfile.TemporaryDirectory() as folder:
    path = Path(folder, "document.json")
    path.write_text(json.dumps(question))
    result = cactoll.solve(cactoll.read_instance(path), method="paper", k=question.get("k"))
    cactoll.write_certificate(result.certificate, path)
    certificate = json.loads(path.read_bytes())
answer = {"prices": certificate["prices"], "revenue": certificate["revenue"]}
print(json.dumps(answer | {"certificate": certificate}))
