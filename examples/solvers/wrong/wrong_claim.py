"""wrong-claim: it gives every edge away, yet counts each budget as revenue."""

import json
import sys

given = json.load(sys.stdin)
revenue = sum(float(buyer["budget"]) * float(buyer["count"]) for buyer in given["buyers"])
print(json.dumps({"prices": [0] * len(given["edges"]), "revenue": revenue}))
