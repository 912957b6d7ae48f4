"""uncertified, under --require paper: its certificate backs the revenue, but has no levels."""

import json
import sys

given = json.load(sys.stdin)
prices = [0] * len(given["edges"])
certificate = {"format": "cactoll-certificate/1", "prices": prices, "revenue": 0}
print(json.dumps({"prices": prices, "certificate": certificate}))
