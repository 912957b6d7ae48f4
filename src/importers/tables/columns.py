"""Finding the header of a table, and the column that holds each thing."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ...model.errors import InputError, quote
from ...model.tables.headers import amount_columns, end_columns, is_sum_of, term_of
from ...model.terms import TERM_NAMES, parse_flag
from ..missing import MISSING_MARKS
from ..options import Reading
from .amounts import is_number
from .grid import HEADER_DEPTH, CellGrid, Row
from .numbering import is_serial


@dataclass(frozen=True)
class TableSchema:
    """What a kind of table holds, in the order of a table that has no header."""

    kind: str
    ends: tuple[str, str]
    amounts: tuple[str, ...] = ()
    needed: int = 1
    """How many of the amounts are required."""
    extras: tuple[str, ...] = ()
    """Read only under these names, or where the user says. Their cells may be empty."""

    @property
    def roles(self) -> tuple[str, ...]:
        return self.ends + self.amounts

    @property
    def required(self) -> tuple[str, ...]:
        return self.ends + self.amounts[: self.needed]


EDGES = TableSchema("edges", ("u", "v"), extras=TERM_NAMES)
BUYERS = TableSchema("buyers", ("source", "target"), ("budget", "count"))
TRAVELLERS = TableSchema("buyers", ("source", "target"), ("count",), needed=0)
FARES = TableSchema("budgets", ("source", "target"), ("budget",))
PRICES = TableSchema("prices", ("u", "v"), ("price",))


def buyer_schema(reading: Reading) -> TableSchema:
    return TRAVELLERS if reading.has_unlimited_budgets else BUYERS


@dataclass(frozen=True)
class ColumnLayout:
    """The column of each role, counted from 0, and the index of the first row of data."""

    columns: dict[str, int]
    header: Row | None
    start: int
    remark: str = ""
    """What is in doubt, for a notice."""


def position(choice: str) -> int | None:
    """The column, if the user gave its number and not its name."""
    is_position = choice.isascii() and choice.isdigit() and len(choice) <= 3
    return int(choice) - 1 if is_position else None


def find_header(rows: list[Row], schema: TableSchema, chosen: Mapping[str, str]) -> int | None:
    """The index of the first row that names every required column."""
    named = {role: name for role, name in chosen.items() if position(name) is None}
    unplaced = [role for role in schema.required if role in named or role not in chosen]
    for index, row in enumerate(rows[:HEADER_DEPTH]):
        if len(row.cells) >= len(schema.required):
            candidates = _candidates(row, schema, named)
            if all(candidates[role] for role in unplaced or schema.required):
                return index
    return None


def end_candidates(
    header: Row, schema: TableSchema, chosen: Mapping[str, str]
) -> tuple[list[int], list[int]]:
    """The columns that could hold the first vertex under this header, and the second."""
    first, second = map(_candidates(header, schema, chosen).__getitem__, schema.ends)
    return first, second


def _candidates(
    header: Row, schema: TableSchema, chosen: Mapping[str, str]
) -> dict[str, list[int]]:
    found, names = {}, {**{role: role for role in schema.extras}, **chosen}
    for role in filter(names.__contains__, schema.roles + schema.extras):
        name, column = names[role].casefold(), position(names[role])
        named = [c for c, cell in enumerate(header.cells) if name and cell.casefold() == name]
        found[role] = named if column is None else [column]
    taken = {column for columns in found.values() for column in columns}
    free = ["" if column in taken else cell for column, cell in enumerate(header.cells)]
    for role in schema.extras:
        if role not in chosen and not found[role]:
            found[role] = [column for column, cell in enumerate(free) if term_of(cell) == role]
    usual = dict(zip(schema.ends, end_columns(free, schema.ends), strict=True))
    return usual | {role: amount_columns(free, role) for role in schema.amounts} | found


def layout_under(
    grid: CellGrid, index: int, schema: TableSchema, chosen: Mapping[str, str]
) -> ColumnLayout:
    """The layout that has the row at `index` as its header."""
    header = grid.rows[index]
    place, candidates = grid.place(header), _candidates(header, schema, chosen)
    numbers_rows = False
    if candidates.get("count") == [0] and "count" not in chosen:
        cells = [row.cells[0] for row in grid.rows[index + 1 :]]
        numbers_rows = header.cells[0].casefold() in ("n", "num", "number") and is_serial(cells)
    unplaced = [role for role in schema.ends if not candidates[role] and role not in chosen]
    taken = {column for columns in candidates.values() for column in columns}
    rest = [column for column, cell in enumerate(header.cells) if cell and column not in taken]
    if len(unplaced) == len(rest):  # The first is then where an edge or a trip starts.
        candidates |= {role: [column] for role, column in zip(unplaced, rest, strict=True)}
    if numbers_rows:
        candidates["count"] = []
    if "one_way" in candidates and "one_way" not in chosen:  # "One way" may head a single fare.
        candidates["one_way"] = [
            column
            for column in candidates["one_way"]
            if header.at(column).casefold() == "one_way"
            or _holds_flags(grid.rows[index + 1 :], column)
        ]
    for role in reversed(schema.roles + schema.extras):
        if len(candidates[role]) > 1:
            first, second, *_ = candidates[role]
            raise InputError(
                f"{place}: {quote(header.cells[first])} and {quote(header.cells[second])} could "
                f"both be the {role} column. Choose one, as in --columns {role}={first + 1}."
            )
        if not candidates[role] and chosen.get(role):
            raise InputError(f"{place}: no column {quote(chosen[role])} among {header}")
    if missing := [role for role in schema.required if not candidates[role]]:
        choices = ",".join(f"{role}=NAME" for role in missing)
        for column, cell in enumerate(header.cells):
            if missing[0] in schema.amounts and is_sum_of(cell, missing[0]):
                raise InputError(
                    f"{place}: {quote(cell)} is a {missing[0]} only if no row adds up several. "
                    f"Use the average, or else give --columns {missing[0]}={column + 1}."
                )
        raise InputError(
            f"{place}: no {' or '.join(missing)} column among {header}. "
            f"If these are the {schema.kind}, give --columns {choices}."
        )
    columns = {
        role: candidates[role][0] for role in schema.roles + schema.extras if candidates[role]
    }
    return ColumnLayout(_distinct(columns, place), header, index + 1)


def _holds_flags(rows: list[Row], column: int) -> bool:
    cells = {row.at(column) for row in rows} - {""} - MISSING_MARKS
    try:
        return bool([parse_flag(cell, "") for cell in cells])
    except InputError:
        return False


def layout_by_position(
    grid: CellGrid, start: int, schema: TableSchema, chosen: Mapping[str, str]
) -> ColumnLayout:
    """The layout of a table that has no header."""
    place = grid.place(grid.rows[start])
    width = max(c + 1 for row in grid.rows[start:] for c, cell in enumerate(row.cells) if cell)
    margin = min(next(c for c, cell in enumerate(r.cells) if cell) for r in grid.rows[start:])
    margin, remark = _after_row_numbers(grid.rows[start:], margin, width, schema, chosen)
    columns = dict(
        zip(schema.roles, range(margin, max(width, margin + len(schema.required))), strict=False)
    )
    given = {position(column) for role, column in chosen.items() if role in columns}
    for role in schema.amounts[schema.needed :]:  # Its usual place may now be another's.
        if role not in chosen and columns.get(role, -1) in given:
            del columns[role]
    for role in filter(chosen.__contains__, schema.roles + schema.extras):
        if not chosen[role]:
            columns.pop(role, None)
        elif (column := position(chosen[role])) is not None:
            columns[role] = column
        elif role not in schema.extras:  # Those may be among attributes in braces.
            raise InputError(f"{grid.name}: no header has a column {quote(chosen[role])}")
    if schema.amounts and width - margin > len(schema.roles) and schema.amounts[0] not in chosen:
        example = ",".join(f"{role}={column + 1}" for role, column in columns.items())
        raise InputError(
            f"{place}: there is no header, and {width - margin} columns where the {schema.kind} "
            f"need {len(schema.roles)}. Say which is which, as in --columns {example}."
        )
    return ColumnLayout(_distinct(columns, place), None, start, remark and f"{place}: {remark}")


def _after_row_numbers(
    rows: list[Row], first: int, width: int, schema: TableSchema, chosen: Mapping[str, str]
) -> tuple[int, str]:
    """The column where a table without a header starts, and a remark if the first counts up."""
    if (
        width - first <= len(schema.required)
        or schema.ends[0] in chosen
        or not is_serial([row.at(first) for row in rows])
    ):
        return first, ""
    if not any(is_number(row.at(first + step)) for row in rows for step in (1, 2)) and not any(
        row.at(first + 2).startswith("{") for row in rows
    ):
        return first + 1, f"skipped column {first + 1}, which only numbers the rows"
    if not all(row.at(first + 2).isalnum() for row in rows):
        return first, ""
    roles = zip(schema.roles, range(first + 2, width + 1), strict=False)
    return first, (
        f"read column {first + 1} as vertices, but it may be row numbers. "
        f"If so, give --columns {','.join(f'{role}={column}' for role, column in roles)}."
    )


def _distinct(columns: dict[str, int], place: str) -> dict[str, int]:
    owners: dict[int, str] = {}
    for role, column in columns.items():
        if (owner := owners.setdefault(column, role)) != role:
            raise InputError(
                f"{place}: column {column + 1} cannot be both {owner} and {role}. "
                "Give each its own with --columns."
            )
    return columns


def layout_with_amounts(
    grid: CellGrid, schema: TableSchema, chosen: Mapping[str, str], is_vertex: Callable[[str], bool]
) -> ColumnLayout:
    """The layout of buyers or prices. Their data shows where it starts, by numbers and vertices."""
    rows = grid.rows
    if (index := find_header(rows, schema, chosen)) is not None:
        return layout_under(grid, index, schema, chosen)

    given = [c for role in schema.required if (c := position(chosen.get(role, ""))) is not None]

    def is_data(row: Row) -> bool:
        cells = row.filled
        if len(given) == len(schema.required):
            cells = list(filter(None, map(row.at, given)))
        return sum(map(is_vertex, cells)) >= 2 or (
            len(cells) >= 3 and (any(map(is_vertex, cells)) or is_number(cells[2]))
        )

    start = next((index for index, row in enumerate(rows) if is_data(row)), len(rows))
    if start == len(rows) or (start and len(rows[start - 1].filled) >= len(rows[start].filled)):
        return layout_under(grid, 0 if start == len(rows) else start - 1, schema, chosen)
    return layout_by_position(grid, start, schema, chosen)


def describe_layout(grid: CellGrid, layout: ColumnLayout, schema: TableSchema) -> str:
    """The notice that says which columns were used."""
    cells = layout.header.cells if layout.header else []
    used = []
    for role, column in layout.columns.items():
        title = layout.header.at(column) if layout.header else ""
        used.append(role if title == role else f"{quote(title) if title else column + 1} as {role}")
    taken = layout.columns.values()
    rest = [quote(cell) for column, cell in enumerate(cells) if cell and column not in taken]
    notice = f"{grid.name}: {'' if layout.header else 'no header; '}used columns {', '.join(used)}"
    if rest:
        notice += f"; ignored {', '.join(rest[:5])}{' and more' if len(rest) > 5 else ''}"
        if "count" in schema.roles and "count" not in layout.columns:
            notice += ". Each row is one buyer, unless you give --columns count=NAME."
    return notice
