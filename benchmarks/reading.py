"""Reading and writing large files, beside the standard library's unchecked parsing of them."""

import argparse
import csv
import json
import tempfile
from pathlib import Path

import cactoll
from benchmarks.harness import measure, print_header, print_row, print_target
from cactoll.formats.documents import instance_document


def save_table(path: Path, header: tuple[str, ...], rows: list) -> None:
    with path.open("w", newline="") as stream:
        csv.writer(stream).writerows([header, *rows])


def parse_only(*paths: Path) -> None:
    for path in paths:
        with path.open(newline="") as stream:
            json.load(stream) if path.suffix == ".json" else list(csv.reader(stream))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=100_000)
    size = parser.parse_args().edges
    instance = cactoll.generate(size, 3 * size, budget_model="distance")
    document = instance_document(instance)
    small = cactoll.generate(size // 50, size // 10, budget_model="distance")
    certificate = cactoll.solve(small, method="paper").certificate

    with tempfile.TemporaryDirectory() as name:
        whole, edges, buyers, proof = (
            Path(name, file) for file in ("i.json", "e.csv", "b.csv", "c.json")
        )
        cactoll.write_instance(instance, whole)
        cactoll.write_certificate(certificate, proof)
        save_table(edges, ("u", "v"), document["edges"])
        rows = [list(buyer.values()) for buyer in document["buyers"]]
        save_table(buyers, ("source", "target", "budget", "count"), rows)
        del document, rows

        print_header("file", "edges", "MB", "read (CPU s)", "json or csv alone (CPU s)")
        seconds = []
        for label, count, read, paths, expected in (
            ("instance as JSON", size, cactoll.read_instance, [whole], instance),
            ("instance as CSV", size, cactoll.read_instance, [edges, buyers], instance),
            ("paper's certificate", size // 50, cactoll.read_certificate, [proof], certificate),
        ):
            ours, baseline = measure(read, *paths), measure(parse_only, *paths)
            assert ours.value == expected
            megabytes = sum(path.stat().st_size for path in paths) / 1e6
            figures = (megabytes, ours.cpu_seconds, baseline.cpu_seconds)
            print_row([label, f"{count:,}", *(f"{figure:.2f}" for figure in figures)])
            seconds.append(ours.cpu_seconds)
    print()
    print_target(
        f"{size:,} edges and {3 * size:,} rows read in under 10 s",
        f"{max(seconds):.1f} s",
        max(seconds) < 10,
    )


if __name__ == "__main__":
    main()
