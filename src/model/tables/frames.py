"""The tables that we hand over, as columns and as pandas frames."""

import itertools
import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from fractions import Fraction
from importlib import import_module
from typing import Any, TypeAlias

from ..demand.places import places
from ..instance import Instance, Prices

Columns: TypeAlias = dict[str, list[object]]
"""Cells under their headers. An amount is a `Fraction`, and an empty cell is None."""

_AMOUNTS = ("price", "budget", "count", "cost", "revenue")


def price_columns(instance: Instance, labels: Sequence[Hashable], prices: Prices) -> Columns:
    """A row for each edge. An access charge leads from its station to itself."""
    access, edges = set(instance.access_edges), list(enumerate(instance.edges))
    columns: Columns = {
        "u": [labels[u] for _, (u, _) in edges],
        "v": [labels[u if edge in access else v] for edge, (u, v) in edges],
        "price": list(prices),
    }
    if instance.has_parallel_edges:
        columns["edge"] = [None if edge in access else edge for edge, _ in edges]
    if access:
        columns["kind"] = ["access charge" if edge in access else "edge" for edge, _ in edges]
    return columns


def path_columns(
    instance: Instance, path: Callable[[int], Sequence[int] | None]
) -> Mapping[str, list[object]]:
    """The places that each row passes, and its edges' numbers if those leave a doubt."""
    place, names = places(instance), instance.names
    has_twins = any(len(key) > 2 for key in instance.edge_keys)
    paths: list[object] = []
    numbers: list[object] = []
    for row, buyer in enumerate(instance.buyers):
        edges, vertices = path(row), [buyer.source]
        for edge in edges or ():
            vertices.append(sum(instance.edges[edge]) - vertices[-1])
        passed = (names[each] for each, _ in itertools.groupby(place[v] for v in vertices))
        paths.append(None if edges is None else " > ".join(passed))
        if has_twins:
            numbers.append(" ".join(map(str, edges)) if edges else None)
    return {"path": paths, "edges": numbers} if has_twins else {"path": paths}


def data_frame(columns: Columns, exact: bool) -> Any:
    """Amounts become floats unless they are to be `exact`."""
    try:
        pandas = import_module("pandas")
    except ImportError:
        raise ImportError("to_frame needs pandas: pip install pandas", name="pandas") from None
    floats = {} if exact else {n: list(map(_float, columns[n])) for n in _AMOUNTS if n in columns}
    return pandas.DataFrame({**columns, **floats})


def _float(amount: object) -> float:
    if isinstance(amount, Fraction):
        return float(amount) if amount < 1e308 else math.inf
    return math.inf if amount == "unlimited" else math.nan
