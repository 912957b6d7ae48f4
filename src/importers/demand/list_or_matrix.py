"""Telling a list of origin, destination and amount from a matrix."""

from collections.abc import Mapping
from itertools import dropwhile

from ..missing import MISSING_MARKS
from ..naming.lookup import Lookup
from ..options import Reading
from ..tables.amounts import is_dash, is_number
from ..tables.columns import TableSchema, end_candidates, find_header
from ..tables.grid import HEADER_DEPTH, CellGrid, Row


def is_list(grid: CellGrid, schema: TableSchema, lookup: Lookup, reading: Reading) -> bool:
    """`--columns` settles it. Otherwise a header does, or else the rows."""
    rows, chosen = grid.rows[:HEADER_DEPTH], reading.columns
    if chosen.get(schema.amounts[0]) or _has_chosen_ends(grid, schema, lookup, chosen):
        return True
    if (index := find_header(rows, schema, choices_for(grid, schema, lookup, reading))) is not None:
        return _heads_a_list(rows, index, schema, lookup)
    # Where no name is known, the shape still tells, and the error can then list them all.
    rows = list(dropwhile(lambda row: not any(map(lookup.knows, row.cells)), rows)) or rows
    return all(_is_pair(row, lookup) for row in rows[:2]) or _has_two_names_a_row(rows, lookup)


def choices_for(
    grid: CellGrid, schema: TableSchema, lookup: Lookup, reading: Reading
) -> Mapping[str, str]:
    """`--columns` holds for all files, so its ends may be meant for the other of two tables."""
    chosen = reading.columns
    others = {role: column for role, column in chosen.items() if role not in schema.ends}
    if chosen.get(schema.amounts[0]) or _has_chosen_ends(grid, schema, lookup, chosen):
        return chosen
    return others if find_header(grid.rows, schema, others) is not None else chosen


def _heads_a_list(rows: list[Row], index: int, schema: TableSchema, lookup: Lookup) -> bool:
    """A matrix may have a list's words as its title or in its corner."""
    header, below = rows[index], rows[index + 1 :]
    sources, targets = end_candidates(header, schema, {})
    for source, target in zip(sources, targets, strict=False):
        if _hold_vertices(below, source, target, lookup, numbers=False):
            return True
    labels = [row for row in below[:1] if sources and not row.at(sources[0])]
    return (
        not _named(header, lookup)
        and all(len(_named(row, lookup)) < 3 for row in rows)
        and all(len(_named(row, lookup)) < 2 for row in labels)
    )


def _has_chosen_ends(
    grid: CellGrid, schema: TableSchema, lookup: Lookup, chosen: Mapping[str, str]
) -> bool:
    """Whether the columns that the user gave for the ends hold vertices in this table."""
    if not any(end in chosen for end in schema.ends):
        return False
    rows = grid.rows[:HEADER_DEPTH]
    for row in rows:
        sources, targets = end_candidates(row, schema, chosen)
        if sources and targets:
            ends = sources[0], targets[0]
            # Where vertices are numbers, so may a matrix's cells be. Its corner is none, though.
            top = next((row for row in rows if any(lookup.knows(row.at(c)) for c in ends)), row)
            has_corner = not lookup.knows(top.at(min(ends))) and all(
                map(lookup.knows, top.cells[min(ends) + 1 : min(ends) + 4])
            )
            return not has_corner and _hold_vertices(rows, *ends, lookup, numbers=True)
    return False


def _hold_vertices(rows: list[Row], first: int, second: int, lookup: Lookup, numbers: bool) -> bool:
    """Whether most rows with a vertex in one of these columns have one in the other too."""
    found = [
        sum(lookup.knows(c) and (numbers or not is_number(c)) for c in (r.at(first), r.at(second)))
        for r in rows
    ]
    return found.count(2) > found.count(1)


def _named(row: Row, lookup: Lookup) -> set[str]:
    """The vertices in a row, but for those that could be amounts."""
    return {lookup.find(c) or c for c in row.cells if lookup.knows(c) and not is_number(c)}


def _is_amount(cell: str) -> bool:
    """Whether it is a number, or a mark for none."""
    return is_number(cell) or is_dash(cell) or cell in MISSING_MARKS


def _is_pair(row: Row, lookup: Lookup) -> bool:
    """Whether it is two vertices, which may be numbers, and then an amount."""
    *ends, last = row.cells
    return (
        _is_amount(last)
        and sum(map(lookup.knows, ends)) >= 2
        and (len(row.cells) == 3 or len(_named(row, lookup)) == 2)
    )


def _has_two_names_a_row(rows: list[Row], lookup: Lookup) -> bool:
    """Whether most rows have two names, known or not, and the first is no matrix's labels."""

    def has_two(row: Row) -> bool:
        names = [cell for cell in row.filled if not _is_amount(cell)]
        amounts = len(row.filled) - len(names)
        return len(names) > 1 and (amounts < 2 or len(_named(row, lookup)) > 1)

    def start(row: Row) -> int:
        return row.cells.index(row.filled[0])

    top = rows[0]
    is_pair_without_amount = len(top.filled) == 2 and start(top) == min(map(start, rows))
    return (any(map(_is_amount, top.filled)) or is_pair_without_amount) and (
        2 * sum(map(has_two, rows)) > len(rows)
    )
