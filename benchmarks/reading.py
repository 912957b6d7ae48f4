"""Reading large files, beside the standard library's unchecked parsing of them."""

import argparse
import csv
import json
import tempfile
import zipfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from xml.parsers import expat

import openpyxl

import cactoll
from benchmarks.harness import DATA, measure, print_header, print_row
from cactoll.documents.instance import instance_document

SHEET = "xl/worksheets/sheet1.xml"


def save_table(path: Path, rows: list) -> None:
    with path.open("w", newline="") as stream:
        csv.writer(stream).writerows(rows)


def save_workbook(path: Path, rows: Iterable[bytes]) -> None:
    """An empty workbook with these <row> elements put in, which is far faster than openpyxl."""
    openpyxl.Workbook().save(path)
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    start = members.pop(SHEET).partition(b"<sheetData")[0]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
        with archive.open(SHEET, "w") as sheet:
            sheet.write(start + b"<sheetData>")
            sheet.writelines(rows)
            sheet.write(b"</sheetData></worksheet>")


def sheet_row(number: int, cells: list[str]) -> bytes:
    """Text is inline, as openpyxl writes it. That is slower to read than Excel's shared text."""
    xml = ""
    for column, cell in zip("ABCD", cells, strict=True):
        if number == 1 or column in "AB":
            xml += f'<c r="{column}{number}" t="inlineStr"><is><t>{cell}</t></is></c>'
        else:
            xml += f'<c r="{column}{number}" t="n"><v>{cell}</v></c>'
    return f'<row r="{number}">{xml}</row>'.encode()


def parse_only(*paths: Path) -> None:
    for path in paths:
        if path.suffix == ".xlsx":
            with zipfile.ZipFile(path) as archive, archive.open(SHEET) as sheet:
                expat.ParserCreate().ParseFile(sheet)
        elif path.suffix == ".zip":
            with zipfile.ZipFile(path) as archive:
                for name in archive.namelist():
                    list(csv.reader(archive.read(name).decode().splitlines()))
        else:
            with path.open(newline="") as stream:
                json.load(stream) if path.suffix == ".json" else list(csv.reader(stream))


def refused(*paths: Path) -> bool:
    with suppress(cactoll.InputError):
        return not cactoll.read_instance(*paths)
    return True


def print_reading(label: str, read, paths: list[Path], expected: object) -> None:
    ours, baseline = measure(read, *paths), measure(parse_only, *paths)
    assert ours.value == expected
    megabytes = sum(path.stat().st_size for path in paths) / 1e6
    figures = (megabytes, ours.cpu_seconds, baseline.cpu_seconds)
    print_row([label, *(f"{figure:.2f}" for figure in figures)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=100_000)
    parser.add_argument("--empty-cells", type=int, default=60_000_000)
    arguments = parser.parse_args()
    size, read = arguments.edges, cactoll.read_instance
    instance = cactoll.generate(size, 3 * size, budget_model="distance")
    document = instance_document(instance)
    small = cactoll.generate(size // 50, size // 10, budget_model="distance")
    certificate = cactoll.solve(small, method="paper").certificate

    with tempfile.TemporaryDirectory() as name:
        whole, edges, buyers, book, empty, proof = (
            Path(name, file) for file in ("i.json", "e.csv", "b.csv", "b.xlsx", "0.xlsx", "c.json")
        )
        cactoll.write_instance(instance, whole)
        cactoll.write_certificate(certificate, proof)
        save_table(edges, [("u", "v"), *document["edges"]])
        rows = [list(document["buyers"][0]), *(list(row.values()) for row in document["buyers"])]
        save_table(buyers, rows)
        save_workbook(book, (sheet_row(number, row) for number, row in enumerate(rows, 1)))
        blank = b"<row>" + b"<c/>" * 10_000 + b"</row>"
        save_workbook(empty, [blank] * (arguments.empty_cells // 10_000))
        del document, rows

        print(f"{size:,} edges and {3 * size:,} buyer rows")
        print_header("file", "MB", "read (CPU s)", "json, csv or expat alone (CPU s)")
        print_reading("instance as JSON", read, [whole], instance)
        print_reading("edges and buyers as CSV", read, [edges, buyers], instance)
        print_reading("the same, buyers as xlsx", read, [edges, book], instance)
        label = f"paper's certificate for {size // 50:,} edges"
        print_reading(label, cactoll.read_certificate, [proof], certificate)
        print_reading(f"refusing {arguments.empty_cells:,} empty cells", refused, [empty], True)
    if (feed := DATA / "gtfs" / "bart_2023.zip").is_file():
        print_reading("BART's feed", lambda path: len(read(path).edges), [feed], 51)


if __name__ == "__main__":
    main()
