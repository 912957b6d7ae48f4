"""crash: it divides by the number of buyers, and there may be none."""

import json
import sys

given = json.load(sys.stdin)
mean = sum(float(buyer["budget"]) for buyer in given["buyers"]) / len(given["buyers"])
print(json.dumps({"prices": [mean / len(given["edges"])] * len(given["edges"])}))
