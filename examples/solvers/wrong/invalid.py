"""invalid: it takes the network for a tree, so each cycle leaves it one price short."""

import json
import sys
from fractions import Fraction

given = json.load(sys.stdin)
vertices = {vertex for edge in given["edges"] for vertex in edge}
poorest = min((Fraction(buyer["budget"]) for buyer in given["buyers"]), default=0)
print(json.dumps({"prices": [str(poorest / len(vertices))] * (len(vertices) - 1)}))
