"""Tables of buyers and of prices: two vertices and their amounts in each row."""

from collections.abc import Callable, Iterator, Mapping

from ...model.builder import plural
from ...model.errors import InputError
from ...model.instance import Instance, Prices
from ...model.prices import as_prices, prices_by_ends
from ..names import FileBuilder, by_spelling, inert
from ..options import Reading
from .amounts import is_number, plain_numbers
from .columns import BUYERS, PRICES, Shape, find_header, layout_with_amounts
from .grid import Grid, Row, is_labelled_matrix, without_numbering
from .headers import amount_columns
from .records import data_rows


def add_buyers(builder: FileBuilder, grid: Grid, reading: Reading) -> None:
    def is_vertex(name: str) -> bool:
        return builder.find(name) is not None

    if is_labelled_matrix(grid) and all(map(is_vertex, grid.rows[0].cells[1:])):
        raise InputError(f"{grid.name}: this looks like a matrix. Give it with --budgets.")
    for place, cells in _records(grid, BUYERS, reading.columns, is_vertex, reading):
        source, target, budget, count = [*cells, "1"][:4]
        builder.add_buyer(source, target, budget, count, place)


def table_prices(grid: Grid, instance: Instance, reading: Reading) -> Prices:
    """From rows of two vertices and a price, or from one column in the order of the edges."""
    rows = grid.rows
    if (
        grid.separator == ","
        and len(rows[0].cells) == 1
        and amount_columns(rows[0].cells, "price")
        and all(len(row.cells) <= 2 for row in rows)
    ):
        # One column needs no separator, so its decimal commas are saved without quotation marks.
        rows = [Row(number, [",".join(cells)]) for number, cells in rows]
        grid = Grid(grid.name, rows, ";")
    if all(len(row.cells) == 1 for row in rows):
        rows = rows[1:] if amount_columns(rows[0].cells, "price") else rows
        if not rows or is_number(rows[0].cells[0]):
            plain = plain_numbers(grid, ((row, row.cells[0]) for row in rows), reading)
            return as_prices(instance, [plain(row.cells[0]) or "0" for row in rows], grid.name)
    names = names_in_output(instance)
    # A choice of u and v is for the table of edges, unless this one needs it too.
    chosen = {role: name for role, name in reading.columns.items() if role not in PRICES.ends}
    if find_header(rows, PRICES, chosen) is None:
        chosen = dict(reading.columns)
    records = (
        (names.get(u, u), names.get(v, v), price, place)
        for place, (u, v, price) in _records(grid, PRICES, chosen, names.__contains__, reading)
    )
    return prices_by_ends(instance, instance.names, records, grid.name)


def names_in_output(instance: Instance) -> dict[str, str]:
    """Each vertex's name, under the spellings that a file of prices may have for it."""
    return by_spelling(instance.names) | {inert(name): name for name in instance.names}


def _records(
    grid: Grid,
    shape: Shape,
    chosen: Mapping[str, str],
    is_vertex: Callable[[str], bool],
    reading: Reading,
) -> Iterator[tuple[str, list[str]]]:
    """Each row's place, and its cells in the order of the shape's roles. A dash is a zero."""
    grid = without_numbering(grid, reading)
    layout = layout_with_amounts(grid, shape, chosen, is_vertex)
    rows = data_rows(grid, layout, shape, is_vertex, reading)
    first, second, *amounts = (layout.columns[r] for r in shape.roles if r in layout.columns)
    plain = plain_numbers(grid, ((row, row.at(c)) for row in rows for c in amounts), reading)
    if blank := [row for row in rows if not row.at(amounts[-1])]:
        reading.notices.append(
            f"{grid.place(blank[0])}: read an empty count as 1, in {plural(len(blank), 'row')}"
        )
    dashed = False
    for row in rows:
        cells, place = row.cells, grid.place(row)
        numbers = [plain(row.at(column)) if row.at(column) else "1" for column in amounts]
        if "" in numbers and not dashed:
            reading.notices.append(f"{place}: read a dash as 0, here and wherever else")
            dashed = True
        yield place, [cells[first], cells[second], *(number or "0" for number in numbers)]
