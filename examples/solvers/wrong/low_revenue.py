"""low-revenue: it serves the richest buyer alone, and so prices the crowds out."""

import json
import sys
from fractions import Fraction

given = json.load(sys.stdin)
richest = max(given["buyers"], key=lambda buyer: Fraction(buyer["budget"]), default=None)
prices = [
    richest["budget"] if richest and richest["source"] in edge else 0 for edge in given["edges"]
]
print(json.dumps({"prices": prices}))
