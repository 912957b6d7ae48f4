"""malformed: it prints a Python dictionary, whose single quotes are not JSON."""

import json
import sys

print({"prices": [1] * len(json.load(sys.stdin)["edges"])})
