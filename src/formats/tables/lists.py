"""Tables of buyers and of prices: two vertices and their amounts in each row."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from ...model.builder import plural
from ...model.errors import InputError
from ...model.instance import Instance, Prices
from ...model.prices import as_prices
from ..names import FileBuilder, by_spelling, inert
from ..options import Reading
from ..prices import PriceRow, matched_prices
from .amounts import is_number, plain_numbers
from .columns import PRICES, Shape, buyer_shape, find_header, layout_with_amounts
from .grid import Grid, Row, is_labelled_matrix, without_numbering
from .headers import amount_columns
from .records import data_rows


def add_buyers(builder: FileBuilder, grid: Grid, reading: Reading) -> None:
    def is_vertex(name: str) -> bool:
        return builder.find(name) is not None

    if is_labelled_matrix(grid) and all(map(is_vertex, grid.rows[0].cells[1:])):
        raise InputError(f"{grid.name}: this looks like a matrix. Give it with --budgets.")
    for place, cells in _records(grid, buyer_shape(reading), reading.columns, is_vertex, reading):
        budget, count = cells.get("budget", "unlimited"), cells.get("count", "1")
        builder.add_buyer(cells["source"], cells["target"], budget, count, place)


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
    shape = replace(PRICES, extras=("edge",)) if instance.has_parallel_edges else PRICES
    records = []
    for place, cells in _records(grid, shape, chosen, names.__contains__, reading):
        u, v = (names.get(cells[end], cells[end]) for end in shape.ends)
        records.append(PriceRow(u, v, cells["price"], place, cells.get("edge")))
    return matched_prices(instance, records, grid.name)


def names_in_output(instance: Instance) -> dict[str, str]:
    """Each vertex's name, under the spellings that a file of prices may have for it."""
    return by_spelling(instance.names) | {inert(name): name for name in instance.names}


def _records(
    grid: Grid,
    shape: Shape,
    chosen: Mapping[str, str],
    is_vertex: Callable[[str], bool],
    reading: Reading,
) -> Iterator[tuple[str, dict[str, str]]]:
    """Each row's place, and its cells by their role. A dash is a zero."""
    grid = without_numbering(grid, reading)
    layout = layout_with_amounts(grid, shape, chosen, is_vertex)
    rows = data_rows(grid, layout, shape, is_vertex, reading)
    amounts = {role: column for role, column in layout.columns.items() if role in shape.amounts}
    texts = {role: column for role, column in layout.columns.items() if role not in amounts}
    numbers = ((row, row.at(column)) for row in rows for column in amounts.values())
    plain = plain_numbers(grid, numbers, reading)
    if "count" in amounts and (blank := [row for row in rows if not row.at(amounts["count"])]):
        reading.notices.append(
            f"{grid.place(blank[0])}: read an empty count as 1, in {plural(len(blank), 'row')}"
        )
    dashed = False
    for row in rows:
        place = grid.place(row)
        cells = {role: row.at(column) for role, column in texts.items()}
        for role, column in amounts.items():
            number = plain(cell) if (cell := row.at(column)) else "1"
            if not number and not dashed:
                reading.notices.append(f"{place}: read a dash as 0, here and wherever else")
                dashed = True
            cells[role] = number or "0"
        yield place, cells
