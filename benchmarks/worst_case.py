"""How low `worst-case` drives the paper's method on eight edges, and how soon it reaches a fifth.

python -m benchmarks.worst_case [SEEDS [SECONDS]]
"""

import statistics
import sys
import time
from fractions import Fraction

import cactoll
from benchmarks.harness import print_header, print_row

GOAL = Fraction(1, 5)


def one_search(seed: int, seconds: float) -> tuple[float, int, float]:
    """The least share, the evaluations, and the CPU seconds until the share was under the goal."""
    start, reached = time.process_time(), [float("inf")]

    def watch(stage: str, done: float) -> None:
        spent = time.process_time() - start
        if stage.startswith("least share") and Fraction(stage.split()[-1]) < GOAL:
            reached.append(spent)
        if spent > seconds:
            raise KeyboardInterrupt

    found = cactoll.worst_case(edges=8, seed=seed, time_limit=100 * seconds, progress=watch)
    return float(found.share or 0), found.evaluations, min(reached)


def main(seeds: int = 5, seconds: int = 60) -> None:
    print_header("seed", "least share", "evaluations", "CPU s to a fifth")
    searches = []
    for seed in range(seeds):
        searches.append(one_search(seed, seconds))
        share, evaluations, soon = searches[-1]
        print_row((seed, f"{share:.3f}", f"{evaluations:,}", f"{soon:.1f}"))
    shares, _, times = zip(*searches, strict=True)
    print(
        f"\nIn {seconds} s of CPU time each: a median share of {statistics.median(shares):.3f}, "
        f"and {max(shares):.3f} at most. The slowest reached a fifth after {max(times):.1f} s."
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
