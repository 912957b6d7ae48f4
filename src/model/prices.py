"""Prices as callers give them."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from .builder import suggestion
from .errors import InputError, quote
from .instance import Instance, Prices
from .numbers import Number, format_number, parse_amount, require_summable

PricesLike: TypeAlias = Iterable[Number] | Mapping[Any, Number]
"""Numbers in the order of the edges, a mapping from `Instance.edge_keys` to numbers, or a data
frame such as `Result.to_frame` gives."""


def as_prices(instance: Instance, prices: PricesLike, place: str = "prices") -> Prices:
    """Exactly one exact, non-negative price for each edge."""
    if hasattr(prices, "itertuples"):
        return _from_frame(instance, prices, place)
    if isinstance(prices, Mapping):
        known = {key: edge for edge, key in enumerate(instance.edge_keys)}
        rows, numbers = [], []
        for key, price in prices.items():
            if not isinstance(key, tuple) or (len(key) != 2 and key not in known):
                raise InputError(f"{place}: the key {quote(key)} is not a pair of vertices")
            rows.append((key[0], key[1], price, f"{place}[{quote(key)}]"))
            numbers.append(known.get(key))
        return prices_by_ends(instance, instance.labels, rows, place, numbers)
    if isinstance(prices, str | bytes) or not isinstance(prices, Iterable):
        raise InputError(f"{place}: expected one price per edge, found {quote(prices)}")
    listed = list(prices)
    if len(listed) != len(instance.edges):
        raise InputError(
            f"{place}: expected {len(instance.edges):,}, one for each distinct edge, "
            f"but found {len(listed):,}"
        )
    exact = tuple(parse_amount(price, f"{place}[{e}]") for e, price in enumerate(listed))
    require_summable(exact, place)
    return exact


def _from_frame(instance: Instance, frame: Any, place: str) -> Prices:
    """A row from a station to itself is its access charge. `edge` tells parallel edges apart."""
    from .tables.frame_headers import is_missing, rows_by_role

    labels, cells = instance.labels, frame.itertuples(index=False, name=None)
    gates = {
        labels[u]: labels[v] for u, v in map(instance.edges.__getitem__, instance.access_edges)
    }
    rows = []
    for n, row in enumerate(rows_by_role(frame.columns, cells, ("u", "v", "price"), place, [])):
        u, v = row["u"], row["v"]
        rows.append((u, gates.get(v, v) if u == v else v, row["price"], f"{place}[{n}]"))
    numbers = None
    if instance.has_parallel_edges and "edge" in frame.columns:
        numbers = [None if is_missing(edge) else edge for edge in frame["edge"]]
    return prices_by_ends(instance, labels, rows, place, numbers)


def prices_by_ends(
    instance: Instance,
    labels: tuple[Hashable, ...],
    rows: Iterable[tuple[Hashable, Hashable, object, str]],
    place: str,
    numbers: Sequence[int | None] | None = None,
) -> Prices:
    """Order rows of (u, v, price, place) by edge. They spell the vertices as `labels` does.

    `numbers` may give each row's edge. A row without one must leave no doubt which edge it means.
    A free road needs no row.
    """
    leading: dict[tuple[Hashable, Hashable], list[int]] = {}
    for a, b, edge in instance.arcs():
        leading.setdefault((labels[a], labels[b]), []).append(edge)
    found: dict[int, Fraction] = {}
    for row, (u, v, value, where) in enumerate(rows):
        edges, ends = leading.get((u, v), []), f"{quote(u)} - {quote(v)}"
        if not edges:
            unknown = [str(end) for end in (u, v) if end not in labels]
            hint = suggestion(unknown[0], map(str, labels)) if unknown else ""
            hint = " There is a one-way edge in the other direction." if (v, u) in leading else hint
            raise InputError(f"{where}: the network has no edge {ends}.{hint}")
        number = numbers[row] if numbers else None
        if number is not None and number not in edges:
            raise InputError(f"{where}: edge number {number} is not {ends}")
        if number is None and len(edges) > 1:
            raise InputError(
                f"{where}: {len(edges)} edges join {ends}, with the numbers "
                f'{", ".join(map(str, edges))}. Say which, under "edge".'
            )
        edge, price = edges[0] if number is None else int(number), parse_amount(value, where)
        if found.setdefault(edge, price) != price:
            raise InputError(
                f"{where}: edge {ends} already has the price {format_number(found[edge])}"
            )
    for edge, (a, b) in enumerate(instance.edges):
        if edge not in found and instance.terms_of(edge).max_price != 0:
            raise InputError(f"{place}: no price for edge {quote(labels[a])} - {quote(labels[b])}")
    require_summable(found.values(), place)
    return tuple(found.get(edge, Fraction(0)) for edge in range(len(instance.edges)))


def require_allowed(instance: Instance, prices: Prices, place: str = "prices") -> None:
    """Refuse a price outside its edge's limits."""
    for edge, terms in enumerate(instance.terms):
        if not terms.allows(price := prices[edge]):
            side, name = (
                ("below", "min_price") if price < terms.min_price else ("above", "max_price")
            )
            u, v = (quote(instance.labels[end]) for end in instance.edges[edge])
            raise InputError(
                f"{place}[{edge}]: {format_number(price)} is {side} the {name} of edge {u} - {v}, "
                f"which is {format_number(getattr(terms, name))}"
            )
