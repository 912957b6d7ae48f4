"""Budgets or counts by origin and destination, whether a matrix or a list gives them."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TypeAlias

from ...model.errors import InputError, quote
from ...model.numbers import format_number, parse_amount
from ..naming.lookup import Lookup
from ..options import Reading
from ..tables.columns import FARES, TRAVELLERS
from ..tables.grid import CellGrid
from ..tables.lists import read_records
from .list_or_matrix import choices_for

Pair: TypeAlias = tuple[str, str]
Cells: TypeAlias = dict[Pair, Fraction]

SCHEMAS = {"budgets": FARES, "counts": TRAVELLERS}


@dataclass(frozen=True)
class PairTable:
    """The filled cells by origin and destination. A label that means a vertex is its name."""

    name: str
    cells: Cells = field(default_factory=dict)
    row_places: dict[str, str] = field(default_factory=dict)
    """Of a matrix, by origin."""
    pair_places: dict[Pair, str] = field(default_factory=dict)
    """Of a list."""
    name_places: dict[str, str] = field(default_factory=dict)
    """Of a matrix, where each label first stands."""

    def unknown_names(self, lookup: Lookup) -> dict[str, str]:
        """The labels that no vertex goes by, and where each first stands."""
        used = {*self.row_places, *(label for pair in self.cells for label in pair)}
        if not (unknown := {label for label in used if not lookup.knows(label)}):
            return {}
        places = dict(self.name_places)
        for pair in self.cells:
            for label in filter(unknown.__contains__, pair):
                places.setdefault(label, self.place(pair))
        places |= {label: place for label, place in self.row_places.items() if label not in places}
        return {label: place for label, place in places.items() if label in unknown}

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


def read_list(grid: CellGrid, kind: str, lookup: Lookup, reading: Reading) -> PairTable:
    table, role = PairTable(grid.name), SCHEMAS[kind].amounts[0]
    schema = SCHEMAS[kind]
    if reading.columns.get("count") != "" and any(len(row.filled) > 2 for row in grid.rows):
        schema = replace(schema, needed=1)  # Another column may hold the counts, under a new name.
    chosen = choices_for(grid, schema, lookup, reading)
    lookup, records = read_records(grid, schema, chosen, lookup, reading, allow_unknown=True)
    for place, (source, target), cells in records:
        pair = lookup.name_if_known(source, place), lookup.name_if_known(target, place)
        amount = parse_amount(cells.get(role, 1), f"{place}, {role}")
        table.pair_places.setdefault(pair, place)
        table.add(pair, amount, kind, place)
    return table
