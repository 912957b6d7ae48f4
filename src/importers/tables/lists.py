"""Tables of buyers and of prices: two vertices and their amounts in each row."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from ...model.builder import plural
from ...model.errors import InputError
from ...model.instance import Instance, Prices
from ...model.numbers import parse_amount
from ...model.prices import as_prices
from ...model.tables.headers import amount_columns
from ...model.tables.scales import header_scale
from ..naming.builder import FileBuilder
from ..naming.lookup import Lookup
from ..naming.spelling import names_in_output
from ..options import Reading
from ..prices import PriceRow, matched_prices
from .amounts import is_number, plain_numbers
from .columns import (
    BUYERS,
    PRICES,
    ColumnLayout,
    TableSchema,
    buyer_schema,
    find_header,
    layout_with_amounts,
)
from .grid import CellGrid, Row, is_labelled_matrix
from .neighbours import without_other_lists
from .numbering import without_numbering
from .records import DataRows, data_rows
from .scales import StatedScale, scale_to_apply


class ListRow(NamedTuple):
    place: str
    ends: tuple[str, str]
    """As the table spells them."""
    cells: dict[str, object]
    """The others, by their role."""


def add_buyers(builder: FileBuilder, grid: CellGrid, reading: Reading) -> None:
    is_matrix = is_labelled_matrix(grid) and all(map(builder.lookup.knows, grid.rows[0].cells[1:]))
    if is_matrix and not any(end in reading.columns for end in BUYERS.ends):
        raise InputError(
            f"{grid.name}: this looks like a matrix. Give it with --budgets or --counts."
        )
    schema = buyer_schema(reading)
    lookup, records = read_records(grid, schema, reading.columns, builder.lookup, reading)
    for place, (first, second), cells in records:
        source, target = lookup.require(first, place), lookup.require(second, place)
        if builder.keeps(source, target, place):
            budget, count = cells.get("budget", "unlimited"), cells.get("count", "1")
            builder.add_buyer(source, target, budget, count, place)


def table_prices(grid: CellGrid, instance: Instance, reading: Reading) -> Prices:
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
        grid = CellGrid(grid.name, rows, ";")
    if all(len(row.cells) == 1 for row in rows):
        header = rows[0] if amount_columns(rows[0].cells, "price") else None
        rows = rows[bool(header) :]
        if not rows or is_number(rows[0].cells[0]):
            return _column_of_prices(grid, header, rows, instance, reading)
    # A choice of u and v is for the table of edges, unless this one needs it too.
    chosen = {role: name for role, name in reading.columns.items() if role not in PRICES.ends}
    if find_header(rows, PRICES, chosen) is None:
        chosen = dict(reading.columns)
    schema = replace(PRICES, extras=("edge",)) if instance.has_parallel_edges else PRICES
    lookup = Lookup(names_in_output(instance.names), instance.other_names, "the network")
    lookup, records = read_records(grid, schema, chosen, lookup, reading, allow_unknown=True)
    listed = []
    for place, ends, cells in records:
        u, v = (lookup.name_if_known(end, place) for end in ends)
        listed.append(PriceRow(u, v, cells["price"], place, cells.get("edge")))
    return matched_prices(instance, listed, grid.name)


def _column_of_prices(
    grid: CellGrid, header: Row | None, rows: list[Row], instance: Instance, reading: Reading
) -> Prices:
    stated, cells = None, [(row, row.cells[0]) for row in rows]
    if header and (factor := header_scale(header.cells[0], "price", grid.place(header))) != 1:
        stated = StatedScale(factor, header.cells[0], grid.place(header))
    scale = scale_to_apply(grid, cells, stated, "price", reading.notices)
    plain = plain_numbers(grid, cells, reading)
    prices = as_prices(instance, [plain(cell) or "0" for _, cell in cells], grid.name)
    return tuple(price * scale for price in prices)


def read_records(
    grid: CellGrid,
    schema: TableSchema,
    chosen: Mapping[str, str],
    lookup: Lookup,
    reading: Reading,
    allow_unknown: bool = False,
) -> tuple[Lookup, Iterator[ListRow]]:
    """The lookup for this table, and its rows."""
    grid = without_other_lists(without_numbering(grid, reading), schema, chosen, reading.notices)
    layout = layout_with_amounts(grid, schema, chosen, lookup.knows)
    data = data_rows(grid, layout, schema, lookup.knows, reading)
    ends = [layout.columns[end] for end in schema.ends]
    texts = {row.cells[column] for row in data.rows for column in ends}
    lookup = lookup.for_table(texts, grid.name, reading.notices)
    if not (allow_unknown or all(map(lookup.knows, texts))):
        lookup.require_known((row.cells[c], grid.place(row)) for row in data.rows for c in ends)
    return lookup, _records(grid, layout, schema, data, reading)


def _records(
    grid: CellGrid, layout: ColumnLayout, schema: TableSchema, data: DataRows, reading: Reading
) -> Iterator[ListRow]:
    """A dash is a zero."""
    rows, scales = data
    first, second = (layout.columns[end] for end in schema.ends)
    amounts = {role: column for role, column in layout.columns.items() if role in schema.amounts}
    extras = {role: column for role, column in layout.columns.items() if role in schema.extras}
    numbers = ((row, row.at(column)) for row in rows for column in amounts.values())
    plain = plain_numbers(grid, numbers, reading)
    if "count" in amounts and (blank := [row for row in rows if not row.at(amounts["count"])]):
        reading.notices.append(
            f"{grid.place(blank[0])}: read an empty count as 1, in {plural(len(blank), 'row')}"
        )
    dashed = False
    for row in rows:
        place = grid.place(row)
        cells: dict[str, object] = {role: row.at(c) for role, c in extras.items()} if extras else {}
        for role, column in amounts.items():
            number = plain(cell) if (cell := row.at(column)) else "1"
            if not number and not dashed:
                reading.notices.append(f"{place}: read a dash as 0, here and wherever else")
                dashed = True
            cells[role] = number or "0"
            if role in scales:
                cells[role] = parse_amount(cells[role], f"{place}, {role}") * scales[role]
        yield ListRow(place, (row.cells[first], row.cells[second]), cells)
