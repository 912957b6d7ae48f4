"""Matching the rows of any file of prices to an instance's edges."""

from collections.abc import Iterable
from typing import NamedTuple

from ..model.errors import InputError, quote
from ..model.instance import Instance, Prices
from ..model.prices import prices_by_ends
from .names import whole_text


class PriceRow(NamedTuple):
    u: str
    v: str
    price: object
    place: str
    edge: object = None
    """What the row has under "edge", which matters only among parallel edges."""


def matched_prices(instance: Instance, rows: Iterable[PriceRow], place: str) -> Prices:
    """Parallel edges are told apart by their numbers, or else by rows in the instance's order."""
    listed = list(rows)
    numbers: list[int | None] | None = None
    if instance.has_parallel_edges:
        numbers = [_edge_number(row) for row in listed]
        if set(numbers) == {None} and _are_in_order(instance, listed):
            numbers = list(range(len(listed)))
    return prices_by_ends(instance, instance.names, (row[:4] for row in listed), place, numbers)


def _edge_number(row: PriceRow) -> int | None:
    if row.edge is None or row.edge == "":
        return None
    digits = whole_text(str(row.edge))
    if not (digits.isascii() and digits.isdigit() and len(digits) < 19):
        raise InputError(f"{row.place}, edge: expected a number from 0, found {quote(row.edge)}")
    return int(digits)


def _are_in_order(instance: Instance, rows: list[PriceRow]) -> bool:
    names = instance.names
    arcs = {(names[u], names[v], edge) for u, v, edge in instance.arcs()}
    return len(rows) == len(instance.edges) and all(
        (row.u, row.v, edge) in arcs for edge, row in enumerate(rows)
    )
