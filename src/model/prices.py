"""Prices as callers give them."""

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias

from .builder import suggestion
from .errors import InputError, quote
from .instance import Instance, Prices
from .numbers import Number, format_number, parse_amount, require_summable

PricesLike: TypeAlias = Iterable[Number] | Mapping[Any, Number]
"""Numbers in the order of the edges, or a mapping from pairs of labels to numbers."""


def as_prices(instance: Instance, prices: PricesLike, place: str = "prices") -> Prices:
    """Exactly one exact, non-negative price for each edge."""
    if isinstance(prices, Mapping):
        rows = []
        for pair, price in prices.items():
            if not isinstance(pair, tuple) or len(pair) != 2:
                raise InputError(f"{place}: the key {quote(pair)} is not a pair of vertices")
            rows.append((pair[0], pair[1], price, f"{place}[{quote(pair)}]"))
        return prices_by_ends(instance, instance.labels, rows, place)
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


def prices_by_ends(
    instance: Instance,
    labels: tuple[Hashable, ...],
    rows: Iterable[tuple[Hashable, Hashable, object, str]],
    place: str,
) -> Prices:
    """Order rows of (u, v, price, place) by edge. They spell the vertices as `labels` does."""
    numbers = {frozenset((labels[u], labels[v])): e for e, (u, v) in enumerate(instance.edges)}
    found: dict[int, Fraction] = {}
    for u, v, value, where in rows:
        edge = numbers.get(frozenset((u, v)))
        if edge is None:
            unknown = [str(end) for end in (u, v) if end not in labels]
            hint = suggestion(unknown[0], map(str, labels)) if unknown else ""
            raise InputError(f"{where}: the network has no edge {quote(u)} - {quote(v)}.{hint}")
        price = parse_amount(value, where)
        if found.setdefault(edge, price) != price:
            raise InputError(
                f"{where}: edge {quote(u)} - {quote(v)} already has the price "
                f"{format_number(found[edge])}"
            )
    for edge, (a, b) in enumerate(instance.edges):
        if edge not in found:
            raise InputError(f"{place}: no price for edge {quote(labels[a])} - {quote(labels[b])}")
    require_summable(found.values(), place)
    return tuple(found[edge] for edge in range(len(instance.edges)))
