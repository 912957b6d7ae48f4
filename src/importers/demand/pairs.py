"""Budgets or counts by origin and destination, whether a matrix or a list gives them."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import dropwhile
from typing import TypeAlias

from ...model.errors import InputError, quote
from ...model.numbers import format_number, parse_amount
from ..naming.lookup import Lookup
from ..options import Reading
from ..tables.amounts import is_number
from ..tables.columns import FARES, TRAVELLERS, Shape, find_header
from ..tables.grid import HEADER_DEPTH, Grid, Row
from ..tables.lists import read_records

Pair: TypeAlias = tuple[str, str]
Cells: TypeAlias = dict[Pair, Fraction]

SHAPES = {"budgets": FARES, "counts": TRAVELLERS}


@dataclass(frozen=True)
class PairTable:
    """The filled cells by origin and destination. A label that means a vertex is its name."""

    name: str
    cells: Cells = field(default_factory=dict)
    row_places: dict[str, str] = field(default_factory=dict)
    """Of a matrix, by origin."""
    pair_places: dict[Pair, str] = field(default_factory=dict)
    """Of a list."""

    def place(self, pair: Pair) -> str:
        return self.pair_places.get(pair) or f"{self.row_places[pair[0]]}, column {quote(pair[1])}"

    def add(self, pair: Pair, amount: Fraction, kind: str, place: str) -> None:
        """A pair may come again, for another hour or platform. Its counts are added up."""
        if pair not in self.cells:
            self.cells[pair] = amount
        elif kind == "counts":
            self.cells[pair] += amount
        elif self.cells[pair] != amount and pair[0] != pair[1]:
            raise InputError(
                f"{place}: {quote(pair[0])} to {quote(pair[1])} already has the budget "
                f"{format_number(self.cells[pair])}"
            )


def is_list(rows: list[Row], shape: Shape, lookup: Lookup, reading: Reading) -> bool:
    """Whether a table has a row for each pair. A matrix's title may look like such a header."""
    rows = rows[:HEADER_DEPTH]

    def stations(row: Row) -> set[str]:
        return {lookup.find(c) or c for c in row.cells if lookup.knows(c) and not is_number(c)}

    if (index := find_header(rows, shape, reading.columns)) is not None:
        is_chosen = any(role in reading.columns for role in shape.ends)
        return all(len(stations(row)) < 3 for row in rows) and (
            is_chosen or not stations(rows[index])
        )
    rows = list(dropwhile(lambda row: not any(map(lookup.knows, row.cells)), rows))
    return bool(rows) and all(
        is_number(row.cells[-1])
        and sum(map(lookup.knows, row.cells[:-1])) >= 2
        and (len(row.cells) == 3 or len(stations(row)) == 2)
        for row in rows[:2]
    )


def read_list(grid: Grid, kind: str, lookup: Lookup, reading: Reading) -> PairTable:
    table, role = PairTable(grid.name), SHAPES[kind].amounts[0]
    shape = SHAPES[kind]
    if reading.columns.get("count") != "" and any(len(row.filled) > 2 for row in grid.rows):
        shape = replace(shape, needed=1)  # Another column may hold the counts, under a new name.
    lookup, records = read_records(grid, shape, reading.columns, lookup, reading)
    for place, (source, target), cells in records:
        pair = lookup.name_or_stranger(source, place), lookup.name_or_stranger(target, place)
        amount = parse_amount(cells.get(role, 1), f"{place}, {role}")
        table.pair_places.setdefault(pair, place)
        table.add(pair, amount, kind, place)
    return table
