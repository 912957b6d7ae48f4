"""Telling a table's data from the titles, units, totals and notes around it."""

import re
from collections.abc import Callable, Iterator
from itertools import product, repeat
from typing import NamedTuple

from ...model.builder import plural
from ...model.errors import InputError, quote
from ...model.tables.headers import aggregate, names_an_amount
from ...model.tables.scales import header_scale, stated_scale
from ..missing import MISSING_MARKS
from ..options import Reading
from .amounts import is_number
from .cells import is_failed_formula
from .columns import ColumnLayout, TableSchema, describe_layout
from .gaps import check_cells
from .grid import CellGrid, Row, is_note, says_total
from .notes import footnotes
from .scales import StatedScale, is_shown_at, scale_to_apply


class DataRows(NamedTuple):
    rows: list[Row]
    """Each has its required cells filled."""
    scales: dict[str, int]
    """By role, what the numbers are to be multiplied by, unless that is 1."""


def is_comment(row: Row) -> bool:
    return row.cells[0].startswith(("# ", "% ")) or (
        row.cells[0].startswith("#") and len(row.filled) == 1
    )


def data_rows(
    grid: CellGrid,
    layout: ColumnLayout,
    schema: TableSchema,
    is_vertex: Callable[[str], bool],
    reading: Reading,
) -> DataRows:
    """Notices say what else there was."""
    header, ends = layout.header, [layout.columns[role] for role in schema.ends]
    amounts = [column for role, column in layout.columns.items() if role in schema.amounts]

    def names_a_vertex(row: Row) -> bool:
        """A failed or uncalculated formula may stand for one."""
        cells = list(map(row.at, ends))
        return any(map(is_vertex, cells)) or all(map(is_failed_formula, cells))

    def is_units(row: Row) -> bool:
        if not schema.amounts:
            first, second = (row.at(column) for column in ends)
            is_merged = (
                not grid.separator and header and [header.at(c) for c in ends] == [first, second]
            )
            return bool(is_merged) or (first == second and first[:1] in ("", "(", "["))
        return not names_a_vertex(row) and not any(map(is_number, row.cells))

    def is_total(row: Row) -> bool:
        return says_total(row.filled[0]) and (
            bool(schema.amounts) or not all(row.at(column) for column in ends)
        )

    def is_footer(row: Row) -> bool:
        note, *rest = row.filled
        words = re.split(r"\s*[,;|\t]\s*|(?<=\S) (?=\S+$)", note[:1000])
        is_data_split_otherwise = any(map(is_vertex, words[:2]))
        is_prose = schema.amounts and not any(is_number(row.at(c)) for c in amounts) and " " in note
        return is_total(row) or not (
            (rest and not is_prose) or is_number(note) or is_data_split_otherwise
        )

    is_chosen = any(end in reading.columns for end in schema.ends)
    rows, aside, units = [], [], None
    for row in grid.rows[layout.start :]:
        repeats_header = schema.amounts and header and row.cells == header.cells
        is_remark = (is_comment(row) or is_note(row)) and not is_vertex(row.cells[0])
        is_blank = is_chosen and not any(map(row.at, layout.columns.values()))
        if repeats_header or is_remark or is_blank:
            aside.append(row)
        else:
            rows.append(row)
    if header and len(rows) > 1 and is_units(rows[0]):
        aside.insert(0, units := rows.pop(0))
    end = len(rows) - (0 if schema.amounts else len(footnotes(rows, *ends)))
    while end > 1 and is_footer(rows[end - 1]) and not names_a_vertex(rows[end - 1]):
        end -= 1
    above, below, rows = grid.rows[: layout.start - bool(header)], rows[end:], rows[:end]

    notices = reading.notices
    notices += filter(None, (describe_layout(grid, layout, schema), layout.remark))
    if header and any(aggregate(header.at(column))[0] for column in amounts):
        rows = _without_grouping(grid, rows, ends, is_vertex, notices)
    notices += grid.skipped(above, "above the table") + grid.skipped(aside, "without data")
    notices += grid.skipped(below, "below the table")
    if not layout.columns.keys().isdisjoint(("budget", "count")):
        rows = _without_empty_trips(grid, layout, rows, ends, notices)
    check_cells(grid, layout, schema, rows)
    remarks = [row for row in (*above, *aside, *below) if row is not units]
    return DataRows(rows, _scales(grid, layout, schema, rows, units, remarks, notices))


def _without_grouping(
    grid: CellGrid,
    rows: list[Row],
    ends: list[int],
    is_vertex: Callable[[str], bool],
    notices: list[str],
) -> list[Row]:
    """A pivot table names the outer vertex once for its group, and ends the group with a total."""
    (outer, inner), name = sorted(ends), ""
    kept, others, filled = [], [], 0
    for row in rows:
        label = row.at(outer)
        if not row.at(inner) and (says_total(label) or is_vertex(label)):
            others.append(row)
        elif label:
            kept.append(row)
        else:
            kept.append(Row(row.number, [*row.cells[:outer], name, *row.cells[outer + 1 :]]))
            filled += 1
        name = label if is_vertex(label) else name if not label else ""
    notices += grid.skipped(others, "of a pivot table's subtotals")
    if filled:
        notices.append(
            f"{grid.name}: as in a pivot table, an empty cell in column {outer + 1} repeats "
            f"the one above, in {plural(filled, 'row')}"
        )
    return kept


def _without_empty_trips(
    grid: CellGrid, layout: ColumnLayout, rows: list[Row], ends: list[int], notices: list[str]
) -> list[Row]:
    """A matrix that was turned into a list has gaps on its diagonal, and where none travel."""
    budget, count = layout.columns.get("budget"), layout.columns.get("count")
    first, second = ends

    def is_empty(row: Row) -> bool:
        trips = "" if count is None else row.at(count)
        if budget is None:
            return trips in MISSING_MARKS
        stays = row.at(first) == row.at(second) != ""
        if (fare := row.at(budget)) and fare not in MISSING_MARKS:
            return stays and trips in MISSING_MARKS
        return stays or trips in ("0", "0.0") or trips in MISSING_MARKS

    empty = {row.number: row for row in rows if is_empty(row)}
    what = "with a mark for no count" if budget is None else "with neither a trip nor a budget"
    notices += grid.skipped(list(empty.values()), what)
    return [row for row in rows if row.number not in empty] if empty else rows


def _scales(
    grid: CellGrid,
    layout: ColumnLayout,
    schema: TableSchema,
    rows: list[Row],
    units: Row | None,
    remarks: list[Row],
    notices: list[str],
) -> dict[str, int]:
    """From a column's header or its unit. A title does not say which column it speaks of."""
    numeric = {
        r: c for r, c in layout.columns.items() if r not in (*schema.ends, "one_way", "edge")
    }

    def cells(role: str) -> Iterator[tuple[Row, str]]:
        return zip(rows, map(Row.at, rows, repeat(numeric[role])), strict=True)

    stated: dict[str, StatedScale] = {}
    for (role, column), row in product(numeric.items(), filter(None, (layout.header, units))):
        place, text = grid.place(row), row.at(column)
        if role not in stated and (factor := header_scale(text, role, place)) != 1:
            stated[role] = StatedScale(factor, text, place)
    texts = ((cell, grid.place(row)) for row in remarks for cell in row.filled)
    if numeric and not stated and (found := stated_scale(texts, names_an_amount)):
        title = StatedScale(*found)
        stated = {role: title for role in numeric if is_shown_at(title.factor, cells(role))}
        if not stated:
            raise InputError(
                f"{title.place}: {quote(title.text)} gives a scale, but not for which column. "
                'Move it to that column\'s header, as in "Trips (thousands)", or else remove it.'
            )
    scales = {r: scale_to_apply(grid, cells(r), stated.get(r), r, notices) for r in numeric}
    return {role: scale for role, scale in scales.items() if scale != 1}
