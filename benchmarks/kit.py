"""How often the Hypothesis kit catches plausible bugs, and how far it shrinks their failures."""

import argparse

from benchmarks.harness import print_header, print_row
from tests.grading.bugs.catalogue import BUGS, HELD_OUT, hunt


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=30, help="for the share that is caught")
    parser.add_argument("--shrunk", type=int, default=1, help="failures to shrink, for each bug")
    parser.add_argument("--examples", type=int, default=25)
    parser.add_argument("--only", default="", help="a part of a step's or a mistake's name")
    options = parser.parse_args()
    for title, bugs in (("mistake", BUGS), ("held-out mistake", HELD_OUT)):
        print_header("step", title, "caught", "smallest known (edges, buyers)", "shrunk to")
        for bug in (bug for bug in bugs if options.only in f"{bug.step} {bug.mistake}"):
            seeds = range(options.seeds)
            caught = [n for n in seeds if hunt(bug, n, options.examples, shrink=False)]
            ends = [hunt(bug, n, options.examples, shrink=True) for n in caught[: options.shrunk]]
            sizes = " ".join(map(str, ends))
            print_row([*bug[:2], f"{len(caught)} of {len(seeds)}", bug[2:], sizes])


if __name__ == "__main__":
    main()
