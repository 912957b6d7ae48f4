"""The columns of a data frame, found under the same headers as those of a CSV file."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from ..errors import InputError, quote
from ..numbers import parse_amount
from ..terms import TERM_NAMES
from .headers import amount_columns, end_columns, term_of
from .scales import header_scale

EDGE_ROLES = ("u", "v", *TERM_NAMES)
BUYER_ROLES = ("source", "target", "budget", "count")
_EMPTY = ("nan", "<NA>", "NaT", "None")


def rows_by_role(
    headers: Sequence[object],
    rows: Iterable[Sequence[object]],
    roles: tuple[str, ...],
    place: str,
    notices: list[str],
) -> list[dict[str, object]]:
    """Each row as a mapping from the roles that have a column. The first two are the ends."""
    texts = [str(header).strip() for header in headers]
    columns = _columns(texts, roles, place)
    if renamed := [f"{quote(texts[c])} as {r}" for r, c in columns.items() if texts[c] != r]:
        notices.append(f"{place}: used the columns {', '.join(renamed)}")
    amounts = (role for role in columns if role not in (*roles[:2], "one_way"))
    scales = {role: header_scale(texts[columns[role]], role, place) for role in amounts}

    def cell(row: Sequence[object], role: str, number: int) -> object:
        value = row[columns[role]]
        if scales.get(role, 1) == 1 or is_missing(value) or value == "unlimited":
            return value
        return parse_amount(value, f"{place}[{number}], {role}") * scales[role]

    return [{role: cell(row, role, number) for role in columns} for number, row in enumerate(rows)]


def is_missing(value: object) -> bool:
    """None, or a data frame's mark for an empty cell."""
    return not isinstance(value, str | int | Fraction) and str(value) in _EMPTY


def _columns(headers: list[str], roles: tuple[str, ...], place: str) -> dict[str, int]:
    ends = roles[0], roles[1]
    usual = ends if set(ends) <= set(headers) else ("source", "target")
    found = dict(zip(ends, end_columns(headers, usual), strict=True))
    for role in roles[2:]:
        terms = [column for column, header in enumerate(headers) if term_of(header) == role]
        found[role] = terms if role in TERM_NAMES else amount_columns(headers, role)
    for role, columns in found.items():
        if len(exact := [column for column in columns if headers[column] == role]) == 1:
            found[role] = exact
        elif len(columns) > 1:
            raise InputError(
                f"{place}: {quote(headers[columns[0]])} and {quote(headers[columns[1]])} could "
                f'both be the {role} column. Rename the one that is meant to "{role}".'
            )
    taken = {columns[0] for columns in found.values() if columns}
    rest = [column for column in range(len(headers)) if column not in taken]
    if len(unplaced := [role for role in ends if not found[role]]) == len(rest):
        found |= {role: [column] for role, column in zip(unplaced, rest, strict=True)}
    for role in roles:
        if role in (*ends, "budget", "price") and not found[role]:
            raise InputError(
                f'{place}: "{role}" is missing from the columns {quote(", ".join(headers))}. '
                "Rename the one that holds it."
            )
    return {role: columns[0] for role, columns in found.items() if columns}
