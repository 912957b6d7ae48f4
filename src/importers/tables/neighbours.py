"""Lists that stand side by side in one sheet, with an empty column between them."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import groupby

from .columns import TableSchema, end_candidates, position
from .grid import HEADER_DEPTH, CellGrid, Row


def without_other_lists(
    grid: CellGrid, schema: TableSchema, chosen: Mapping[str, str], notices: list[str]
) -> CellGrid:
    """With only the list whose ends `--columns` gives by number. The columns keep their numbers."""
    given = {role: position(chosen.get(role, "")) for role in schema.roles + schema.extras}
    if any(given[end] is None for end in schema.ends):
        return grid
    filled = sorted({column for row in grid.rows for column, cell in enumerate(row.cells) if cell})
    runs = groupby(enumerate(filled), key=lambda each: each[1] - each[0])
    blocks = [[column for _, column in run] for _, run in runs]
    is_complete = all(column is not None for column in given.values())
    others = {
        column
        for block in blocks
        if set(block).isdisjoint(given.values()) and (is_complete or _is_list(grid, block, schema))
        for column in block
    }
    rows = [
        Row(number, ["" if column in others else cell for column, cell in enumerate(cells)])
        for number, cells in (grid.rows if others else ())
    ]
    if not (rows := [row for row in rows if any(row.cells)]):
        return grid
    listed = ", ".join(str(column + 1) for column in sorted(others)[:10])
    notices.append(f"{grid.name}: skipped what stands apart from the chosen columns, in {listed}")
    return replace(grid, rows=rows)


def _is_list(grid: CellGrid, block: list[int], schema: TableSchema) -> bool:
    """Whether these columns have their own header for two ends."""
    rows = (Row(row.number, list(map(row.at, block))) for row in grid.rows[:HEADER_DEPTH])
    return any(all(end_candidates(row, schema, {})) for row in rows)
