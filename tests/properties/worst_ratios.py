"""Steer Hypothesis towards each lemma's worst share, and print the table for the notes' index.

Run as `python -m tests.properties.worst_ratios [EXAMPLES]`.
"""

import sys

from hypothesis import HealthCheck, given, seed, settings, target

from tests.properties.runs import runs, small_runs
from tests.properties.shares import LEMMAS

EXAMPLES = 500


def worst_share(lemma, examples=EXAMPLES):
    """The least share seen. One under the proved share fails, with a shrunk example."""
    seen = []

    @seed(0)
    @settings(
        max_examples=examples,
        deadline=None,
        database=None,
        suppress_health_check=[HealthCheck.too_slow],
    )
    @given(small_runs() if lemma.small else runs())
    def search(run):
        if (share := lemma.worst_share(run)) is not None:
            assert share >= lemma.proved
            seen.append(share)
            target(-float(share))

    search()
    return min(seen)


def main(examples=EXAMPLES):
    print("| Note | Ratio | Proved | Worst seen |\n|---|---|---|---|")
    for name, lemma in LEMMAS.items():
        worst = float(worst_share(lemma, int(examples)))
        print(f"| [{name}]({name}.md) | {lemma.ratio} | {lemma.proved} | {worst:.3f} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
