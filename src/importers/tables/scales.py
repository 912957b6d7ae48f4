"""The factor for a table's amounts, where both its words and its number formats may give one."""

from collections.abc import Iterable
from typing import NamedTuple

from ...model.errors import InputError, quote
from .amounts import is_number
from .cells import Stored
from .grid import CellGrid, Row


class StatedScale(NamedTuple):
    factor: int
    text: str
    """The header, unit, title or note that gives it."""
    place: str


def scale_to_apply(
    grid: CellGrid,
    cells: Iterable[tuple[Row, str]],
    stated: StatedScale | None,
    noun: str,
    notices: list[str],
) -> int:
    """What to multiply each of `cells` by. `noun` names one of them, for the notice.

    A header such as "Trips (thousands)" speaks of what a sheet shows. If a number format already
    shows 40000 as 40, the stored number is the amount.
    """
    formatted = _by_scale(cells) if grid.may_show_scaled else {}
    scaled = [(r, c) for r, c in formatted.values() if isinstance(c, Stored) and c.style.scale != 1]
    if not scaled:
        if stated:
            factor, text, place = stated
            notices.append(f"{place}: multiplied each {noun} by {factor:,}, for {quote(text)}")
        return stated.factor if stated else 1
    row, cell = scaled[0]
    place, code = grid.place(row), quote(cell.style.code)
    if stated is None:
        notices.append(
            f"{place}: read each {noun} as it is stored, such as {cell.number}, though the number "
            f"format {code} shows it at another scale"
        )
    elif list(formatted) == [stated.factor]:
        notices.append(
            f"{place}: read each {noun} as it is stored, such as {cell.number}, since the number "
            f"format {code} already shows it as {quote(stated.text)} says"
        )
    else:
        raise InputError(
            f"{place}: the number format {code} scales what this {noun} shows, and not every "
            f"{noun} is shown as {quote(stated.text)} says. Give them all a format without a scale."
        )
    return 1


def is_shown_at(factor: int, cells: Iterable[tuple[Row, str]]) -> bool:
    """Whether the number formats of these cells all have this scale."""
    return list(_by_scale(cells)) == [factor]


def _by_scale(cells: Iterable[tuple[Row, str]]) -> dict[object, tuple[Row, str]]:
    """The first number that is shown at each scale. A zero is the same at all."""
    found: dict[object, tuple[Row, str]] = {}
    last = None
    for row, cell in cells:
        if not isinstance(cell, Stored):
            if 1 not in found and cell.strip("0") and is_number(cell):
                found[1] = row, cell
        elif cell.style is not last and cell.number != "0":
            last = cell.style
            found.setdefault(last.scale, (row, cell))
    return found
