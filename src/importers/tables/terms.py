"""The terms in a table of edges: in columns, or in braces as networkx writes attributes."""

import ast
import re
import warnings

from ...model.errors import InputError, quote
from ...model.numbers import parse_amount
from ...model.terms import TERM_NAMES
from ..attributes import TermReader
from ..missing import MISSING_MARKS, NOT_A_NUMBER
from ..options import Reading
from .amounts import plain_numbers
from .cells import Unusable
from .columns import ColumnLayout
from .grid import CellGrid, Row
from .records import DataRows

_MAX_BRACES = 100_000
_KEY = re.compile(r"""['"]([^'"]++)['"]:""")
_BARE_FLOAT = re.compile(r"(?<=['\"]: )(nan|inf)(?=[,}])")
"""Python writes these two, but reads neither as a literal."""


def table_terms(
    grid: CellGrid, layout: ColumnLayout, data: DataRows, reading: Reading
) -> list[dict[str, object]]:
    """Each row's fields for `InstanceBuilder.add_edge`."""
    rows, scales = data
    names = {term: reading.columns.get(term, term) for term in TERM_NAMES}
    columns = {term: column for term, column in layout.columns.items() if term in names}
    amounts = [column for term, column in columns.items() if term != "one_way"]
    plain = plain_numbers(grid, ((row, row.at(c)) for row in rows for c in amounts), reading)
    reader, found = TermReader(reading, MISSING_MARKS | NOT_A_NUMBER), []
    if header := layout.header:
        taken = layout.columns.values()
        unused = (cell for column, cell in enumerate(header.cells) if column not in taken)
        reader.mention(unused, grid.place(header))
    wanted = [name.casefold() for name in names.values() if name]
    for row in rows:
        place = grid.place(row)
        attributes = {} if layout.header else _in_braces(grid, row, wanted, reader)
        for term, column in columns.items():
            if isinstance(cell := row.at(column), Unusable):
                raise grid.refusal(row, cell)
            text = cell if term == "one_way" else plain(cell)
            if term == "max_price" and cell and not text:
                raise InputError(
                    f"{place}, max_price: a dash could mean a free road or no limit. "
                    "Write 0, or leave the cell empty."
                )
            attributes[names[term]] = text
        terms = reader.read(attributes, place)
        for term in terms.keys() & scales.keys():
            terms[term] = parse_amount(terms[term], f"{place}, {term}") * scales[term]
        found.append(terms)
    reader.finish(grid.name)
    return found


def _in_braces(
    grid: CellGrid, row: Row, wanted: list[str], reader: TermReader
) -> dict[str, object]:
    """The attributes after an edge, if any of them is wanted."""
    if not row.at(2).startswith("{"):
        return {}
    text = (grid.separator or "").join(row.cells[2:])
    if not any(f"{name}'" in text.casefold().replace('"', "'") for name in wanted):
        reader.mention(_KEY.findall(text), grid.place(row))
        return {}
    literal = _BARE_FLOAT.sub(r"'\1'", text[:_MAX_BRACES])
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About escapes in the text.
            return {str(key): value for key, value in ast.literal_eval(literal).items()}
    except (ValueError, TypeError, SyntaxError, AttributeError, MemoryError, RecursionError):
        raise InputError(
            f"{grid.place(row)}: the attributes {quote(text)} must be plain numbers and text"
        ) from None
