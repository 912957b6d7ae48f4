"""Matching the rows of any file of prices to an instance's edges."""

from collections.abc import Iterable
from typing import NamedTuple

from ..model.demand.places import arrival_name
from ..model.errors import InputError, quote
from ..model.instance import Instance, Prices
from ..model.prices import prices_by_ends
from .naming.lookup import Lookup
from .naming.spelling import whole_text


class PriceRow(NamedTuple):
    u: str
    v: str
    price: object
    place: str
    edge: object = None
    """What the row has under "edge", which matters only among parallel edges."""


def matched_prices(instance: Instance, rows: Iterable[PriceRow], place: str) -> Prices:
    """Parallel edges are told apart by their numbers, or else by rows in the instance's order."""
    listed = _at_arrivals(instance, _at_gates(instance, list(rows), place))
    known = set(instance.names)
    if len({end for row in listed for end in row[:2]} - known) > 1:
        lookup = Lookup({name: name for name in instance.names}, (), "the network")
        lookup.require_known((end, row.place) for row in listed for end in (row.u, row.v))
    numbers: list[int | None] | None = None
    if instance.has_parallel_edges:
        numbers = [_edge_number(row) for row in listed]
        if set(numbers) == {None} and _are_in_order(instance, listed):
            numbers = list(range(len(listed)))
    return prices_by_ends(instance, instance.names, (row[:4] for row in listed), place, numbers)


def _at_gates(instance: Instance, rows: list[PriceRow], place: str) -> list[PriceRow]:
    """A row from a station to itself is that station's access charge."""
    names = instance.names
    gates = {names[u]: names[v] for u, v in map(instance.edges.__getitem__, instance.access_edges)}
    for row in rows:
        if row.u == row.v and row.u not in gates and row.u in names:
            cure = "No trip starts or ends there." if gates else "Give --access-charges to read it."
            raise InputError(
                f"{row.place}: an access charge at {quote(row.u)}, and no edge. {cure}"
            )
    rows = [row._replace(v=gates.get(row.v, row.v)) if row.u == row.v else row for row in rows]
    priced = {end for row in rows for end in (row.u, row.v)}
    for station, gate in gates.items():
        if gate not in priced:
            raise InputError(f"{place}: no access charge at {quote(station)}")
    return rows


def _at_arrivals(instance: Instance, rows: list[PriceRow]) -> list[PriceRow]:
    """A link into a zone may go by the zone's own name."""
    names = instance.names
    arcs = {(names[u], names[v]) for u, v, _ in instance.arcs()}
    return [
        row._replace(v=arrival_name(row.v))
        if (row.u, row.v) not in arcs and (row.u, arrival_name(row.v)) in arcs
        else row
        for row in rows
    ]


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
