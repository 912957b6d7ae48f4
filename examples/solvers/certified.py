"""The paper's algorithm behind the protocol, with a certificate for the lemma checkers.

cactoll grade -- python certified.py
"""

import json
import tempfile
from pathlib import Path

import cactoll

result = cactoll.solve(cactoll.read_instance("-"), method="paper")
with tempfile.TemporaryDirectory() as folder:
    path = Path(folder, "certificate.json")
    cactoll.write_certificate(result.certificate, path)
    certificate = json.loads(path.read_bytes())
answer = {"prices": certificate["prices"], "revenue": certificate["revenue"]}
print(json.dumps(answer | {"certificate": certificate}))
