"""Reading one origin and destination matrix."""

from collections.abc import Callable
from fractions import Fraction

from ...model.builder import plural
from ...model.errors import InputError, quote
from ...model.numbers import parse_amount
from ...model.tables.headers import names_an_amount
from ...model.tables.scales import stated_scale
from ..missing import MISSING_MARKS
from ..naming.lookup import Lookup
from ..options import Reading
from ..tables.amounts import is_number, plain_numbers
from ..tables.cells import Merged, Unusable, is_failed_formula
from ..tables.gaps import MERGED_COUNT
from ..tables.grid import CellGrid
from ..tables.scales import StatedScale, scale_to_apply
from .area import MatrixArea, find_area, is_total, several_matrices
from .pairs import Cells, PairTable

_DIAGONAL_MARKS = {"x", "×", "*", "na", "n/a", "nan"}


def read_matrix(grid: CellGrid, kind: str, lookup: Lookup, reading: Reading) -> PairTable:
    """Without its title, totals and remarks. An empty cell, a dash or an NA holds nothing."""
    knows, notices = lookup.knows, reading.notices
    area = find_area(grid, lookup, notices)
    rows = [r for r in area.rows if knows(r.at(area.side)) or any(map(_is_amount, r.cells))]
    labels = [*map(area.header.at, area.columns), *(row.at(area.side) for row in rows)]
    lookup = lookup.for_table(labels, grid.name, notices)
    for row, cell in [(area.header, area.header.at(c)) for c in area.columns] + [
        (row, row.at(area.side)) for row in rows
    ]:
        if isinstance(cell, Unusable):
            raise grid.refusal(row, cell)
    totals = {str(label): None for label in labels if is_total(label, knows)}
    columns = {
        column: lookup.name_if_known(label, grid.place(area.header))
        for column in area.columns
        if (label := area.header.at(column)) not in totals
    }
    plain = plain_numbers(grid, ((row, row.at(c)) for row in rows for c in area.columns), reading)
    rows = [row for row in rows if row.at(area.side) not in totals]
    amounts = ((row, row.at(column)) for row in rows for column in columns)
    scale = scale_to_apply(grid, amounts, _stated_scale(grid, area), "cell", notices)
    matrix, marked = PairTable(grid.name), []
    matrix.name_places.update(dict.fromkeys(columns.values(), grid.place(area.header)))
    sides: set[str] = set()
    for row in rows:
        place = grid.place(row)
        label = lookup.name_if_known(row.at(area.side), place)
        if row.at(area.side) in sides:
            raise several_matrices(place, f"a second row for {quote(label)}")
        sides.add(row.at(area.side))
        matrix.name_places.setdefault(label, place)
        matrix.row_places[label], tops = place, set[str]()
        for column, other in columns.items():
            pair, cell = (label, other), row.at(column)
            if isinstance(cell, Unusable):
                raise grid.refusal(row, cell)
            if not (text := cell and plain(cell)):
                continue
            if label == other and text.casefold() in _DIAGONAL_MARKS:
                continue
            if text in MISSING_MARKS:
                marked.append(f"{matrix.place(pair)}: read {quote(text)} as an empty cell")
                continue
            if area.header.at(column) in tops:
                raise several_matrices(place, f"a second column for {quote(other)}")
            tops.add(area.header.at(column))
            if kind == "counts" and isinstance(cell, Merged):
                raise InputError(f"{matrix.place(pair)}: {MERGED_COUNT}")
            amount = parse_amount(text, matrix.place(pair))
            matrix.add(pair, amount, kind, place)
    if marked:
        notices.append(f"{marked[0]}, and so {plural(len(marked), 'cell')} in all")
    for axis in (0, 1):
        totals |= dict.fromkeys(_remove_sums(matrix.cells, axis, knows))
    if totals:
        notices.append(f"{grid.name}: left out the totals {', '.join(map(quote, totals))}")
    if scale != 1:
        matrix.cells.update({pair: amount * scale for pair, amount in matrix.cells.items()})
    return matrix


def _is_amount(cell: str) -> bool:
    """Whether the cell is a number, or may have been meant as one."""
    return is_number(cell) or is_failed_formula(cell)


def _stated_scale(grid: CellGrid, area: MatrixArea) -> StatedScale | None:
    """A matrix holds one kind of amount, so a scale in its corner, title or notes is for that."""
    remarks = [(cell, grid.place(row)) for row in area.remarks for cell in row.filled]
    corner = area.header.at(area.side), grid.place(area.header)
    stated = stated_scale([corner, *remarks], names_an_amount)
    return StatedScale(*stated) if stated else None


def _remove_sums(cells: Cells, axis: int, knows: Callable[[str], bool]) -> list[str]:
    """Remove the last row or column that names no station, if it adds up the others.

    Each of the others may have been rounded to a whole number, within 1% overall.
    """
    labels = dict.fromkeys(pair[axis] for pair, amount in cells.items() if amount)
    excess = {pair[1 - axis]: Fraction(0) for pair in cells}
    # A label on both sides is a station, unless its own cell holds a grand total.
    unknown = [
        label
        for label in labels
        if not knows(label) and (not label or label not in excess or cells.get((label, label)))
    ]
    if not unknown or len(labels) < 3:
        return []
    last = unknown[-1]
    for pair, amount in cells.items():
        excess[pair[1 - axis]] += amount if pair[axis] == last else -amount
    own = [pair for pair in cells if pair[axis] == last]
    errors = [abs(error) for label, error in excess.items() if knows(label)]
    if not errors or 2 * max(errors) > len(labels):
        return []
    if 100 * sum(errors) > sum(cells[pair] for pair in own):
        return []
    for pair in own:
        del cells[pair]
    return [last]
