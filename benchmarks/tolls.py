"""A few tolls on a real road network: proofs and gaps for random choices of the tolled links.

python -m benchmarks.tolls [SiouxFalls] [Anaheim] [--choices N] [--tolls K ...] [--command C]

Tolls are scattered over the network, or clustered so that many paths take several. Every result
is checked from its saved certificate. The baseline is the pair bound, which needs no search.
"""

import argparse
import random
from collections.abc import Iterator
from itertools import islice, product
from statistics import median

import cactoll
from benchmarks.harness import DATA, measure, print_header, print_row
from benchmarks.optimality import checked

NETWORKS = ("SiouxFalls", "Anaheim")


def studies(name: str, count: int, clustered: bool) -> Iterator[cactoll.Instance]:
    """Choices that leave some pair with no toll-free path have no optimum, and are passed over."""
    files = [DATA / "tntp" / f"{name}_{kind}.tntp" for kind in ("net", "trips")]
    lines = (line.split() for line in files[0].read_text().splitlines())
    links = [(words[0], words[1]) for words in lines if words and words[0].isdigit()]
    rng = random.Random(count)
    while True:
        near, vertices = [] if clustered else links, {rng.choice(links)[0]}
        while len(near) < 2 * count:
            near = [link for link in links if vertices.intersection(link)]
            vertices.update(rng.choice(near))
        try:
            yield cactoll.read_instance(*files, tolls=rng.sample(near, count), value_of_time=1)
        except cactoll.InputError as error:
            if "no limit" not in str(error):
                raise


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", nargs="*", default=NETWORKS)
    parser.add_argument("--choices", type=int, default=10, help="for each line of the table")
    parser.add_argument("--tolls", type=int, nargs="+", default=[4, 8])
    parser.add_argument("--command", choices=["solve", "exact"], default="solve")
    parser.add_argument("--time-limit", type=float, help="20 s up to four tolls, or else 60 s")
    options = parser.parse_args()
    if not (DATA / "tntp").is_dir():
        parser.exit(0, "Skipped: set CACTOLL_DATA to a folder that holds tntp.\n")
    print_header(
        *("Network", "tolls", "proved", "median s", "slowest s", "largest gap", "most leaves"),
        *("slowest check, s", "pair bound's median gap"),
    )
    for name, count, clustered in product(options.networks, options.tolls, (False, True)):
        limit, runs = options.time_limit or (20 if count <= 4 else 60), []
        for instance in islice(studies(name, count, clustered), options.choices):
            run = measure(getattr(cactoll, options.command), instance, time_limit=limit)
            result, plain = run.value, cactoll.solve(instance, method="uniform").upper_bound
            proof = result.certificate.case_proof
            runs.append(
                (
                    *checked(instance, result),
                    *(run.seconds, result.gap, len(proof.leaves) if proof else 0),
                    1 - result.revenue / plain if plain else 0,
                )
            )
        optimal, checking, seconds, gaps, leaves, plain_gaps = zip(*runs, strict=True)
        print_row(
            (
                *(name, f"{count}, {'clustered' if clustered else 'scattered'}"),
                *(f"{sum(optimal)}/{len(runs)}", f"{median(seconds):.1f}", f"{max(seconds):.1f}"),
                *(f"{float(max(gaps)):.1%}", f"{max(leaves):,}", f"{max(checking):.1f}"),
                f"{float(median(plain_gaps)):.0%}",
            )
        )


if __name__ == "__main__":
    main()
