"""Tables of edges. Any two words make an edge, so here a header is hardest to tell from data."""

import re
from collections import Counter
from itertools import takewhile

from ...model.errors import InputError, quote
from ...model.tables.headers import term_of
from ..naming.builder import FileBuilder
from ..naming.spelling import unescape_name
from ..options import Reading
from .amounts import is_number
from .columns import EDGES, ColumnLayout, find_header, layout_by_position, layout_under, position
from .grid import CellGrid, Row, is_labelled_matrix, is_note
from .missing_marks import check_missing_marks
from .neighbours import without_other_lists
from .numbering import is_serial, without_numbering
from .records import data_rows, is_comment
from .terms import table_terms


def add_edges(builder: FileBuilder, grid: CellGrid, reading: Reading) -> None:
    is_chosen = any(end in reading.columns for end in EDGES.ends)
    if not is_chosen and (is_labelled_matrix(grid) or _is_adjacency_matrix(grid)):
        raise InputError(
            f"{grid.name}: this looks like a matrix, where a row for each edge is needed. "
            "If its rows are edges, give --columns u=1,v=2."
        )
    grid = without_numbering(grid, reading)
    grid = without_other_lists(grid, EDGES, reading.columns, reading.notices)
    layout = _layout(grid, reading)
    u, v = (layout.columns[role] for role in EDGES.ends)
    ends = Counter(
        name
        for row in grid.rows[layout.start :]
        if row.at(u) and row.at(v) and not (is_comment(row) or is_note(row))
        for name in (row.cells[u], row.cells[v])
    )
    data = data_rows(grid, layout, EDGES, ends.__contains__, reading)
    rows = data.rows
    ends = Counter(row.cells[column] for row in rows for column in (u, v))
    if not layout.header and not is_chosen:
        _check_spare_cells(grid, rows, max(layout.columns.values()) + 1)
    if reading.header is None and rows:
        reading.notices.extend(_header_notices(grid, layout, rows, ends))
    reading.notices.extend(_stray_row_notices(grid, rows, (u, v), ends))
    check_missing_marks(builder, grid, rows, (u, v))
    is_ours = layout.header is not None and {"u", "v", "price"}.issubset(layout.header.cells)
    name = {cell: unescape_name(str(cell)) if is_ours else str(cell) for cell in ends}
    for row, terms in zip(rows, table_terms(grid, layout, data, reading), strict=True):
        builder.add_edge(name[row.cells[u]], name[row.cells[v]], grid.place(row), terms)


def _layout(grid: CellGrid, reading: Reading) -> ColumnLayout:
    rows, chosen = grid.rows, reading.columns
    full = (
        index
        for index, row in enumerate(rows)
        if len(row.filled) > 1 and not (is_comment(row) or is_note(row))
    )
    first = next(full, None)
    index = None if reading.header is False else find_header(rows, EDGES, chosen)
    if index is not None:
        layout = layout_under(grid, index, EDGES, chosen)
        columns = [layout.columns[role] for role in EDGES.ends]
        names = {rows[index].at(column) for column in columns}
        others = (row for row in rows if row is not rows[index])
        is_an_edge = any(row.at(column) in names for row in others for column in columns)
        if first is None or index <= first or reading.header or not is_an_edge:
            return layout
    if first is None:
        raise InputError(
            f"{grid.place(rows[0])}: an edge needs two vertices, found {rows[0]}. "
            "Separate them by a comma, a semicolon, a tab or a space."
        )
    is_named = any(position(chosen[role]) is None for role in EDGES.ends if role in chosen)
    terms = {chosen.get(term, term).casefold() for term in EDGES.extras}
    words = (cell for cell in rows[first].filled if not is_number(cell))
    is_named |= any(word.casefold() in terms for word in words)
    is_named |= any(map(term_of, rows[first].filled[2:]))
    if reading.header or (reading.header is None and is_named):
        return layout_under(grid, first, EDGES, chosen)
    if reading.header is None and (_heads_numbers(rows[first:]) or _numbers_columns(rows[first:])):
        reading.notices.append(
            f"{grid.place(rows[first])}: read as a header, since it is unlike the rows below. "
            "If it is an edge, give --no-header."
        )
        return layout_under(grid, first, EDGES, chosen)
    return layout_by_position(grid, first, EDGES, chosen)


def _numbers_columns(rows: list[Row]) -> bool:
    """Whether the first row is what R, pandas or Excel call unnamed columns, and like no edge."""
    first, *rest = rows
    return bool(
        rest and re.fullmatch(r"(V|X|Var|Column ?)1,(?:\1)2|0,1", ",".join(first.cells))
    ) and not any(re.search(r"\d$", cell) for row in rest for cell in row.cells)


def _is_adjacency_matrix(grid: CellGrid) -> bool:
    """Whether the cells are a symmetric square of three rows or more, with a diagonal of zeros."""
    cells = [row.cells for row in grid.rows]
    return (
        len(cells) > 2
        and all(len(row) == len(cells) and not row[i].strip("0.e+") for i, row in enumerate(cells))
        and all(row[j] == cells[j][i] for i, row in enumerate(cells) for j in range(i))
    )


def _heads_numbers(rows: list[Row]) -> bool:
    """Whether the first row is words that never recur, with one above a column of numbers."""
    first, *rest = rows
    words = set(first.filled)
    if len(rest) < (2 if first.cells[0] else 1) or any(map(is_number, words)):
        return False
    return all(words.isdisjoint(row.cells) for row in rest) and any(
        all(is_number(row.at(column)) for row in rest) for column in range(len(first.cells))
    )


def _check_spare_cells(grid: CellGrid, rows: list[Row], used: int) -> None:
    """Without a header, further cells must be weights or attributes, and never more vertices."""
    widths = set()
    for row in rows:
        before_attributes = takewhile(lambda cell: not cell.startswith("{"), row.cells[used:])
        spare = list(filter(None, before_attributes))
        widths.add(len(spare))
        if len(widths) > 1 or not all(map(is_number, spare)):
            raise InputError(
                f"{grid.place(row)}: there is no header, and it is unclear which two cells of "
                f"{row} are the edge. Put names with spaces in quotation marks, "
                "or say which, as in --columns u=1,v=2."
            )


def _stray_row_notices(
    grid: CellGrid, rows: list[Row], columns: tuple[int, int], ends: Counter[str]
) -> list[str]:
    """A notice if row numbers or a last remark may have been read as vertices."""
    firsts, seconds = ([row.cells[column] for row in rows] for column in columns)
    if is_serial(firsts) and not any(map(is_number, seconds)):
        return [f"{grid.name}: read column {columns[0] + 1} as vertices, but it may be row numbers"]
    if len(rows) > 1 and ends[firsts[-1]] == ends[seconds[-1]] == 1:
        return [f"{grid.place(rows[-1])}: read {rows[-1]} as an edge, though it touches no other"]
    return []


def _header_notices(
    grid: CellGrid, layout: ColumnLayout, rows: list[Row], ends: Counter[str]
) -> list[str]:
    """A notice if the top row could be either a header or an edge."""
    top = layout.header or rows[0]
    names = [top.at(layout.columns[role]) for role in EDGES.ends]
    if layout.header:
        return [
            f"{grid.place(top)}: read as a header, though a vertex is called {quote(name)} too. "
            "If it is an edge, give --no-header."
            for name in names
            if name in ends
        ][:1]
    if names == [str(len(ends)), str(len(rows) - 1)] or (
        names == [str(len(ends) - 1), str(len(rows) - 1)] and ends[names[0]] == 1
    ):
        reason = "it could count the vertices and edges"
    elif len(rows) > 1 and all(ends[name] == 1 for name in names):
        reason = "it touches no other"
    else:
        return []
    return [
        f"{grid.place(top)}: read {top} as an edge, though {reason}. "
        "If it is a header, give --header."
    ]
