"""The least share of each lemma that `worst-case` finds: the table in proofs_notes/README.md.

python -m benchmarks.worst_ratios [EVALUATIONS [LEMMA ...]]
"""

import sys

import cactoll
from benchmarks.harness import print_header, print_row
from cactoll.analysis.lemmas import RATIOS


def main(evaluations: str = "750", *lemmas: str) -> None:
    print_header("Lemma", "Ratio", "Worst seen")
    for lemma in lemmas or RATIOS:
        # The theorem's share is the plain objective, which is quicker and better steered.
        options = {} if lemma == "theorem" else {"lemma": lemma}
        found = cactoll.worst_case(evaluations=int(evaluations), time_limit=None, **options)
        print_row((lemma, RATIOS[lemma], found.failure or f"{float(found.share):.3f}"))


if __name__ == "__main__":
    main(*sys.argv[1:])
